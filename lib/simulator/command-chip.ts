import { type Level, packBits, setBit } from '../bits';
import { RAM_NIBBLES, RESET_DELAY_MS } from '../chips/bu9798';
import { type Command, unpackWindow } from '../chips/command-codec';
import { driveVolts, isSafeStep } from '../chips/contrast';
import type { CommandModel, PortSpec } from '../chips/model';
import type { SerialWindow } from './serial-decoder';
import {
  type ChipOutputs,
  type Circuit,
  powerOnNoise,
  type Random,
  SimulatedChip,
} from './simulated-chip';

/** Each register's value after reset, and its width. */
const REGISTERS = {
  MODESET: [0, 4],
  DISCTL: [2, 4],
  ADSET: [0, 5],
  BLKSET: [0, 3],
  BLKADSET: [0, 5],
  OUTSET1: [0, 5],
  OUTSET2: [0, 3],
  PWM1SET: [0, 12],
  PWM2SET: [0, 12],
  OSCSET: [0, 2],
  REGSET: [0, 3],
  GPOSET: [0, 31],
} as const;

type RegisterName = keyof typeof REGISTERS;
const REGISTER_NAMES = Object.keys(REGISTERS) as RegisterName[];
const PIXEL_MODES = ['NORON', 'APON', 'APOFF'] as const;
const LAST_ADDRESS = 0x30;
/** A host may raise CSB too early after one or two bytes, unless it waits a clock period. */
const SHORT_WINDOW_BITS = 16;

/** A BU9798. */
export class CommandChip extends SimulatedChip {
  readonly keys = undefined;
  /** Each register under the name of the command that sets it. */
  readonly registers = {} as Record<RegisterName, number>;
  pixelMode: (typeof PIXEL_MODES)[number] = 'NORON';
  private readonly displayRam: number[] = [];
  private readonly blinkRam: number[] = [];
  /** Repairing noise is no fault of the driver's, though it changes the regulator with the display on. */
  private hasRegulatorNoise = false;
  private drivenUntilNs = -Infinity;

  constructor(
    private readonly model: CommandModel,
    circuit: Circuit,
  ) {
    super(circuit, 0, 0);
    this.brownOut();
  }

  get sdo(): Level {
    return 1;
  }

  brownOut(): void {
    this.scramble(powerOnNoise());
    this.reset();
    this.changed.emit();
  }

  scramble(random: Random): void {
    const below = (limit: number): number => Math.floor(random() * limit);
    for (let address = 0; address < RAM_NIBBLES; address++)
      [this.displayRam[address], this.blinkRam[address]] = [below(16), below(16)];
    for (const name of REGISTER_NAMES) this.registers[name] = below(2 ** REGISTERS[name][1]);
    this.pixelMode = PIXEL_MODES[below(PIXEL_MODES.length)];
    this.hasRegulatorNoise = true;
    this.changed.emit();
  }

  outputs(): ChipOutputs {
    const { model, registers, commons } = this;
    const wired = this.circuit.space.addresses;
    const ports = model.ports.filter((port) => this.isPort(port));
    const [lit, blinking] = [wired.blankPicture(), wired.blankPicture()];
    const blinks = registers.BLKSET >= 4 && this.pixelMode === 'NORON';
    if (this.isDisplayOn && !this.isInhibited && this.pixelMode !== 'APOFF') {
      for (const pin of wired.pins.filter((each) => !ports.some((port) => port.pin === each))) {
        for (let common = 0; common < Math.min(commons, wired.commons); common++) {
          const isLit = this.pixelMode === 'APON' || (this.displayRam[pin] & (8 >> common)) !== 0;
          setBit(lit, wired.indexOf(pin, common), isLit);
          setBit(
            blinking,
            wired.indexOf(pin, common),
            isLit && blinks && (this.blinkRam[pin] & (8 >> common)) !== 0,
          );
        }
      }
    }
    const pwmClockHz =
      (registers.OSCSET & 1 ? this.circuit.externalClockHz : undefined) ?? model.oscillatorHz;
    return {
      lit,
      blinking,
      blinkRateHz: blinks ? model.blinkRatesHz[registers.BLKSET - 4] : 0,
      ports: Object.fromEntries(ports.map((port) => [port.name, this.portDuty(port)])),
      driveVolts: driveVolts(model, this.circuit.vdd, registers.REGSET),
      frameRateHz: this.frameRateHz,
      pwmRateHz: pwmClockHz / this.maxWidth,
    };
  }

  protected receive(
    { bits, openedNs, lastRiseNs, shortestCycleNs }: SerialWindow,
    closedNs: number,
  ): void {
    if (bits.length <= SHORT_WINDOW_BITS) {
      this.requireTime(
        'the hold of CSB after a short transfer',
        closedNs - lastRiseNs,
        shortestCycleNs,
      );
    }
    if (bits.length % 8 !== 0)
      this.violate(`CSB rose after ${bits.length} bits, in the middle of a byte`);
    if (this.serial.clock === 1)
      this.violate('CSB rose before the falling clock edge that takes in the last byte');
    const { commands, problem } = unpackWindow(
      packBits(bits.slice(0, bits.length - (bits.length % 8))),
    );
    for (const command of commands) {
      this.checkTiming(command, openedNs);
      this.execute(command);
      this.noteDisplayState(closedNs);
      this.changed.emit();
    }
    if (problem) this.violate(problem);
  }

  private checkTiming({ name, operands }: Command, openedNs: number): void {
    if (name === 'SWRST') {
      this.requireTime(
        'the wait between the rise of CSB and SWRST',
        openedNs - this.latchedNs,
        RESET_DELAY_MS * 1e6,
      );
      this.drivenUntilNs = -Infinity;
    }
    const movesRegulator =
      name === 'REGSET' && operands[0] !== this.registers.REGSET && !this.hasRegulatorNoise;
    if (movesRegulator && !this.isDisplayOn && openedNs < this.drivenUntilNs) {
      this.violate('the regulator changed less than a frame after the display went off');
    }
  }

  /** Display off takes effect only at the end of the frame. */
  private noteDisplayState(nowNs: number): void {
    if (this.isDisplayOn) this.drivenUntilNs = Infinity;
    else this.drivenUntilNs = Math.min(this.drivenUntilNs, nowNs + 1e9 / this.frameRateHz);
  }

  private get commons(): number {
    return this.model.dutyCodes[Math.min(2, this.registers.DISCTL >> 2)];
  }

  private get frameRateHz(): number {
    return (
      this.model.oscillatorHz / this.model.frameDivisors[this.commons][this.registers.DISCTL & 3]
    );
  }

  private get isDisplayOn(): boolean {
    return (this.registers.MODESET & 8) !== 0;
  }

  private get maxWidth(): number {
    return this.registers.OUTSET2 & 4 ? 0xff : 0xfff;
  }

  private reset(): void {
    for (const name of REGISTER_NAMES) this.registers[name] = REGISTERS[name][0];
    this.pixelMode = 'NORON';
  }

  private execute({ name, operands }: Command): void {
    const { registers } = this;
    const [value] = operands;
    switch (name) {
      case 'SWRST':
        return this.reset();
      case 'NORON':
      case 'APON':
      case 'APOFF':
        this.pixelMode = name;
        return;
      case 'RAMWR':
        return this.writeRam(this.displayRam, 'ADSET', operands);
      case 'BLKWR':
        return this.writeRam(this.blinkRam, 'BLKADSET', operands);
      case 'GPOSET':
        if (operands.length > 4) this.violate(`GPOSET had ${operands.length} bytes, not 4`);
        operands.slice(0, 4).forEach((byte, index) => {
          registers.GPOSET = (registers.GPOSET & ~(0xff << (8 * index))) | (byte << (8 * index));
        });
        return;
      case 'PWM1SET':
      case 'PWM2SET':
        if (operands.some((byte) => byte > 0x3f))
          return this.violate(`${name} had a byte above 3Fh`);
        registers[name] = (value << 6) | operands[1];
        return;
      default:
        return this.setRegister(name, value);
    }
  }

  private setRegister(name: RegisterName, value: number): void {
    const highest =
      name === 'ADSET' || name === 'BLKADSET' ? LAST_ADDRESS : 2 ** REGISTERS[name][1] - 1;
    if (value > highest) return this.violate(`${name} ${value.toString(16)}h is reserved`);
    if (name === 'REGSET') {
      if (!isSafeStep(this.model, this.circuit.vdd, value))
        this.violate(`regulator step ${value} is unsafe at ${this.circuit.vdd} V`);
      if (this.isDisplayOn && value !== this.registers.REGSET && !this.hasRegulatorNoise)
        this.violate('the regulator changed with the display on');
      this.hasRegulatorNoise = false;
    }
    this.registers[name] = value;
  }

  private writeRam(ram: number[], pointer: 'ADSET' | 'BLKADSET', bytes: readonly number[]): void {
    for (const nibble of bytes.flatMap((byte) => [byte >> 4, byte & 0x0f])) {
      ram[this.registers[pointer]] = nibble;
      this.registers[pointer] = (this.registers[pointer] + 1) % RAM_NIBBLES;
    }
  }

  private isPort({ bank, number }: PortSpec): boolean {
    return (
      bank === 'PWMOUT' ||
      number <= (bank === 'GPO' ? this.registers.OUTSET1 : this.registers.OUTSET2 & 3)
    );
  }

  private portDuty({ generator, number }: PortSpec): number {
    const { registers, maxWidth } = this;
    if (this.isInhibited) return 0;
    if (!generator) return (registers.GPOSET >> (number - 1)) & 1;
    return registers.OSCSET & 2 ? (registers[`PWM${generator}SET`] & maxWidth) / maxWidth : 0;
  }
}
