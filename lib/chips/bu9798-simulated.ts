import { driveVolts, isSafeStep } from '../model/contrast';
import { portsOf, type PortSpec, type RateSettings } from '../model/facts';
import { BLINK_RATES_HZ } from '../model/rates';
import type { Circuit } from '../model/simulated';
import { SHORT_TRANSFER_BYTES } from '../model/wires';
import { type FieldValues, unpackFields } from '../protocols/fields';
import { nibblesOf } from '../protocols/ram/nibbles';
import { RamChip, type RandomBelow, type Shown } from '../protocols/ram/simulated';
import type { SerialWindow } from '../protocols/serial/serial-decoder';
import {
  type Command,
  COMMONS_BY_CODE,
  FIRST_BLINK_CODE,
  fromOperands,
  isRegister,
  LEVEL_BYTES,
  type PixelCommand,
  RAM_NIBBLES,
  registerBits,
  type RegisterLayout,
  type RegisterName,
  REGISTERS,
  RESET_DELAY_MS,
  SIX_BITS,
  unpackWindow,
} from './bu9798-commands';

const PIXEL_MODES: readonly PixelCommand[] = ['NORON', 'APON', 'APOFF'];

/** Each register under the name of the command that sets it. */
type Registers = Record<RegisterName, number>;

function registersFrom(valueOf: (layout: RegisterLayout) => number): Registers {
  const entries = Object.entries(REGISTERS).map(([name, layout]) => [name, valueOf(layout)]);
  return Object.fromEntries(entries) as Registers;
}

/** Its `ram` is the display RAM, and then the blink RAM. */
export class SimulatedBu9798 extends RamChip<Registers> {
  private pixelMode: PixelCommand = 'NORON';
  /** Repairing noise is no fault of the driver's, though it changes the regulator with the display on. */
  private hasRegulatorNoise = true;
  /** Display off takes effect only at the end of the frame. */
  private drivenUntilNs = -Infinity;

  constructor(circuit: Circuit) {
    const afterReset = registersFrom(({ resetValue = 0 }) => resetValue);
    super(circuit, { addressCount: 2 * RAM_NIBBLES, addressBits: 4 }, afterReset);
  }

  override brownOut(): void {
    this.hasRegulatorNoise = true;
    super.brownOut();
  }

  protected scrambleRegisters(below: RandomBelow): void {
    this.registers = registersFrom((layout) => below(2 ** registerBits(layout)));
    this.pixelMode = PIXEL_MODES[below(PIXEL_MODES.length)];
    this.hasRegulatorNoise = true;
  }

  protected override reset(): void {
    super.reset();
    this.pixelMode = 'NORON';
    this.drivenUntilNs = -Infinity;
  }

  protected shown(): Shown {
    const { model, pixelMode, rateSettings } = this;
    const { commons } = rateSettings;
    const ports = this.portsInUse;
    const segmentPins = model.segmentPins.filter((pin) => !ports.some((port) => port.pin === pin));
    const isDriven = this.isDisplayOn && !this.isInhibited && pixelMode !== 'APOFF';
    const nibbles = pixelMode === 'APON' ? this.ram.map(() => 0x0f) : this.ram;
    const lit = this.pictureOf(nibbles, isDriven ? commons : 0, segmentPins);
    const { blinkRateHz } = this;
    const blinkRam = this.ram.subarray(RAM_NIBBLES);
    const marked = this.pictureOf(blinkRam, blinkRateHz > 0 ? commons : 0, segmentPins);
    return {
      lit,
      blinking: marked.map((byte, index) => byte & lit[index]),
      blinkRateHz,
      ports: Object.fromEntries(ports.map((port) => [port.name, this.dutyOf(port)])),
      driveVolts: driveVolts(model, this.circuit.vdd, this.registers.REGSET),
      frameRateHz: this.frameRateHz,
      pwmRateHz: model.pwm?.ratesHz(rateSettings)[0],
    };
  }

  protected read(window: SerialWindow, closedNs: number): void {
    const { bits, openedNs, lastRiseNs, shortestCycleNs } = window;
    const heldNs = closedNs - lastRiseNs;
    if (bits.length <= 8 * SHORT_TRANSFER_BYTES)
      this.requireTime('the hold of CSB after a short transfer', heldNs, shortestCycleNs);
    const { commands, problem } = unpackWindow(this.bytesOf(window, 'CSB'));
    if (this.serial.clock === 1)
      this.violate('CSB rose before the falling clock edge that takes in the last byte');
    for (const command of commands) {
      this.execute(command, openedNs);
      if (command.name === 'MODESET') this.noteDisplayState(closedNs);
      this.changed.emit();
    }
    if (problem) this.violate(problem);
  }

  private fieldsOf(name: RegisterName): FieldValues {
    return unpackFields(REGISTERS[name].fields, this.registers[name]);
  }

  private get isDisplayOn(): boolean {
    return this.fieldsOf('MODESET').on === 1;
  }

  private get blinkRateHz(): number {
    if (this.pixelMode !== 'NORON') return 0;
    return BLINK_RATES_HZ[this.registers.BLKSET - FIRST_BLINK_CODE] ?? 0;
  }

  private get rateSettings(): RateSettings {
    return {
      commons: COMMONS_BY_CODE[this.fieldsOf('DISCTL').duty] ?? 1,
      pwmBits: this.fieldsOf('OUTSET2').eightBits ? 8 : 12,
      externalClockHz: this.fieldsOf('OSCSET').external ? this.circuit.externalClockHz : undefined,
    };
  }

  private get frameRateHz(): number | undefined {
    return this.model.frameRatesHz?.(this.rateSettings)[this.fieldsOf('DISCTL').rate];
  }

  private get portsInUse(): PortSpec[] {
    const { ledCount } = this.fieldsOf('OUTSET2');
    const counts: Record<string, number> = {
      GPO: this.registers.OUTSET1,
      LED: ledCount,
      PWMOUT: 1,
    };
    return portsOf(this.model).filter(({ bank, number }) => number <= counts[bank]);
  }

  private dutyOf({ number, generator }: PortSpec): number {
    const { GPOSET, PWM1SET, PWM2SET } = this.registers;
    if (this.isInhibited) return 0;
    if (!generator) return (GPOSET >> (number - 1)) & 1;
    if (!this.fieldsOf('OSCSET').generates) return 0;
    const maxWidth = 2 ** this.rateSettings.pwmBits - 1;
    return ((generator === 1 ? PWM1SET : PWM2SET) & maxWidth) / maxWidth;
  }

  private noteDisplayState(nowNs: number): void {
    const frameEndNs = nowNs + 1e9 / (this.frameRateHz ?? Infinity);
    this.drivenUntilNs = this.isDisplayOn ? Infinity : Math.min(this.drivenUntilNs, frameEndNs);
  }

  private execute({ name, operands }: Command, nowNs: number): void {
    if (isRegister(name)) return this.setRegister(name, operands, nowNs);
    if (name === 'RAMWR') return this.writeRam(0, 'ADSET', operands);
    if (name === 'BLKWR') return this.writeRam(RAM_NIBBLES, 'BLKADSET', operands);
    if (name === 'SWRST') {
      this.requireTime(
        'the wait between the rise of CSB and SWRST',
        nowNs - this.latchedNs,
        RESET_DELAY_MS * 1e6,
      );
      return this.reset();
    }
    this.pixelMode = name;
  }

  private setRegister(name: RegisterName, operands: readonly number[], nowNs: number): void {
    const layout = REGISTERS[name];
    if (layout.format === 'sixes' && operands.some((byte) => byte > SIX_BITS))
      return this.violate(`${name} had a byte above 3Fh`);
    if (operands.length > LEVEL_BYTES)
      this.violate(`${name} had ${operands.length} bytes, not ${LEVEL_BYTES}`);
    const value = fromOperands(layout, operands, this.registers[name]);
    const isPointer = name === 'ADSET' || name === 'BLKADSET';
    const highest = isPointer ? Math.max(...this.model.segmentPins) : 2 ** registerBits(layout) - 1;
    if (value > highest) return this.violate(`${name} ${value.toString(16)}h is reserved`);
    if (name === 'REGSET') this.checkRegulator(value, nowNs);
    this.registers[name] = value;
  }

  private checkRegulator(step: number, nowNs: number): void {
    const { vdd } = this.circuit;
    const changes = step !== this.registers.REGSET && !this.hasRegulatorNoise;
    this.hasRegulatorNoise = false;
    if (!isSafeStep(this.model, vdd, step))
      this.violate(`regulator step ${step} is unsafe at ${vdd} V`);
    if (!changes) return;
    if (this.isDisplayOn) this.violate('the regulator changed with the display on');
    else if (nowNs < this.drivenUntilNs)
      this.violate('the regulator changed less than a frame after the display went off');
  }

  private writeRam(offset: number, pointer: RegisterName, bytes: readonly number[]): void {
    for (const nibble of nibblesOf(bytes)) {
      this.store(offset + this.registers[pointer], nibble);
      this.registers[pointer] = (this.registers[pointer] + 1) % RAM_NIBBLES;
    }
  }
}
