import { packBits, setBit } from '../../base/bits';
import { driveVolts, isSafeStep } from '../../model/contrast';
import { portsOf, type PortSpec, type RateSettings } from '../../model/facts';
import type { ChipOutputs, Circuit } from '../../model/simulated';
import { SHORT_TRANSFER_BYTES } from '../../model/wires';
import { PinLevelChip, powerOnNoise, type Random } from '../serial/pin-level-chip';
import type { SerialWindow } from '../serial/serial-decoder';
import type { FieldValues } from '../fields';
import { type Command, isRegister, unpackWindow } from './codec';
import { fromOperands, LEVEL_BYTES, registerBits, SIX_BITS, unpackRegister } from './registers';
import type {
  CommandBehaviour,
  CommandChipSpec,
  PixelCommand,
  RegisterLayout,
  RegisterName,
} from './spec';

const PIXEL_MODES: readonly PixelCommand[] = ['NORON', 'APON', 'APOFF'];
const COM0_BIT = 8;

/** A simulated chip of the command protocol. */
export class CommandChip extends PinLevelChip {
  readonly keys = undefined;
  readonly answer = 1;
  /** Each register under the name of the command that sets it. */
  readonly registers = {} as Record<RegisterName, number>;
  private pixelMode: PixelCommand = 'NORON';
  private readonly displayRam: number[] = [];
  private readonly blinkRam: number[] = [];
  /** Repairing noise is no fault of the driver's, though it changes the regulator with the display on. */
  private hasRegulatorNoise = false;
  /** Display off takes effect only at the end of the frame. */
  private drivenUntilNs = -Infinity;

  constructor(
    private readonly spec: CommandChipSpec,
    circuit: Circuit,
  ) {
    super(circuit, 0);
    this.brownOut();
  }

  brownOut(): void {
    this.scramble(powerOnNoise());
    this.reset();
    this.changed.emit();
  }

  scramble(random: Random): void {
    const below = (limit: number): number => Math.floor(random() * limit);
    for (let address = 0; address < this.spec.ramNibbles; address++) {
      this.displayRam[address] = below(16);
      this.blinkRam[address] = below(16);
    }
    for (const [name, layout] of this.layouts)
      this.registers[name] = below(2 ** registerBits(layout));
    this.pixelMode = PIXEL_MODES[below(PIXEL_MODES.length)];
    this.hasRegulatorNoise = true;
    this.changed.emit();
  }

  outputs(): ChipOutputs {
    const { model, circuit, behaviour } = this;
    const ports = portsOf(model).filter((port) => behaviour.dutyOf(port) !== undefined);
    const segmentPins = model.segmentPins.filter((pin) => !ports.some((port) => port.pin === pin));
    const isDriven = this.isDisplayOn && !this.isInhibited && this.pixelMode !== 'APOFF';
    const ram = this.pixelMode === 'APON' ? this.displayRam.map(() => 0x0f) : this.displayRam;
    const lit = this.pictureOf(ram, isDriven ? segmentPins : []);
    const blinkRateHz = this.pixelMode === 'NORON' ? behaviour.blinkRateHz : 0;
    const marked = this.pictureOf(this.blinkRam, blinkRateHz > 0 ? segmentPins : []);
    const dutyOfPort = (port: PortSpec): number =>
      this.isInhibited ? 0 : (behaviour.dutyOf(port) ?? 0);
    return {
      lit,
      blinking: marked.map((byte, index) => byte & lit[index]),
      blinkRateHz,
      ports: Object.fromEntries(ports.map((port) => [port.name, dutyOfPort(port)])),
      driveVolts: driveVolts(model, circuit.vdd, this.registers.REGSET),
      frameRateHz: this.frameRateHz,
      pwmRateHz: model.pwm?.ratesHz(this.rateSettings)[0],
    };
  }

  protected receive(window: SerialWindow, closedNs: number): void {
    const { bits, openedNs, lastRiseNs, shortestCycleNs } = window;
    const spareBits = bits.length % 8;
    if (bits.length <= 8 * SHORT_TRANSFER_BYTES)
      this.requireTime(
        'the hold of CSB after a short transfer',
        closedNs - lastRiseNs,
        shortestCycleNs,
      );
    if (spareBits > 0) this.violate(`CSB rose after ${bits.length} bits, in the middle of a byte`);
    if (this.serial.clock === 1)
      this.violate('CSB rose before the falling clock edge that takes in the last byte');
    const { commands, problem } = unpackWindow(
      this.spec,
      packBits(bits.slice(0, bits.length - spareBits)),
    );
    for (const command of commands) {
      this.execute(command, openedNs);
      if (command.name === 'MODESET') this.noteDisplayState(closedNs);
      this.changed.emit();
    }
    if (problem) this.violate(problem);
  }

  private get layouts(): [RegisterName, RegisterLayout][] {
    return Object.entries(this.spec.registers) as [RegisterName, RegisterLayout][];
  }

  private get behaviour(): CommandBehaviour {
    return this.spec.behaviourOf((name) => this.read(name));
  }

  private get isDisplayOn(): boolean {
    return this.read('MODESET').on === 1;
  }

  private get rateSettings(): RateSettings {
    const { commons, pwmBits, usesExternalClock } = this.behaviour;
    return {
      commons,
      pwmBits,
      externalClockHz: usesExternalClock ? this.circuit.externalClockHz : undefined,
    };
  }

  private get frameRateHz(): number | undefined {
    return this.model.frameRatesHz?.(this.rateSettings)[this.behaviour.frameRateCode];
  }

  private read(name: RegisterName): FieldValues {
    return unpackRegister(this.spec.registers[name], this.registers[name]);
  }

  private pictureOf(ram: readonly number[], pins: readonly number[]): Uint8Array {
    const wired = this.circuit.space.addresses;
    const commons = Math.min(this.behaviour.commons, wired.commons);
    const picture = wired.blankPicture();
    for (const pin of pins) {
      for (let common = 0; common < commons; common++)
        setBit(picture, wired.indexOf(pin, common), (ram[pin] & (COM0_BIT >> common)) !== 0);
    }
    return picture;
  }

  private noteDisplayState(nowNs: number): void {
    const frameEndNs = nowNs + 1e9 / (this.frameRateHz ?? Infinity);
    this.drivenUntilNs = this.isDisplayOn ? Infinity : Math.min(this.drivenUntilNs, frameEndNs);
  }

  private reset(): void {
    for (const [name, { resetValue = 0 }] of this.layouts) this.registers[name] = resetValue;
    this.pixelMode = 'NORON';
    this.drivenUntilNs = -Infinity;
  }

  private execute({ name, operands }: Command, nowNs: number): void {
    if (isRegister(this.spec, name)) return this.setRegister(name, operands, nowNs);
    if (name === 'RAMWR') return this.writeRam(this.displayRam, 'ADSET', operands);
    if (name === 'BLKWR') return this.writeRam(this.blinkRam, 'BLKADSET', operands);
    if (name === 'SWRST') {
      this.requireTime(
        'the wait between the rise of CSB and SWRST',
        nowNs - this.latchedNs,
        this.spec.resetDelayMs * 1e6,
      );
      return this.reset();
    }
    this.pixelMode = name;
  }

  private setRegister(name: RegisterName, operands: readonly number[], nowNs: number): void {
    const layout = this.spec.registers[name];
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

  private writeRam(ram: number[], pointer: RegisterName, bytes: readonly number[]): void {
    for (const nibble of bytes.flatMap((byte) => [byte >> 4, byte & 0x0f])) {
      ram[this.registers[pointer]] = nibble;
      this.registers[pointer] = (this.registers[pointer] + 1) % this.spec.ramNibbles;
    }
  }
}
