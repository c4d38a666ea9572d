import { type Bit, hexByte, packBits } from '../../base/bits';
import type { Clock } from '../../base/clock';
import type { ChipOutputs, Circuit, SimulatedPin } from '../../model/simulated';
import { PinLevelChip, powerOnNoise, type Random } from '../serial/pin-level-chip';
import type { SerialWindow } from '../serial/serial-decoder';
import {
  BRIGHTNESS_PORT,
  DISPLAY_OFF,
  DISPLAY_ON,
  RAM_BYTES,
  READ_KEYS,
  SET_ADDRESS,
  STEP_DUTIES,
  WRITE_FIXED,
  WRITE_RUN,
} from './commands';
import { REPLY_BYTES } from './key-data';
import { reverseEach, STROBE_NS, TURN_ROUND_NS } from './send';
import { ScannedKeys } from './simulated-keys';

const CLOCK_PULSE_NS = 400;
const REPLY_BITS = 8 * REPLY_BYTES;
const MODES = [WRITE_RUN, WRITE_FIXED, READ_KEYS];
/** The second byte of a GRID has only SEG9 and SEG10. */
const SEGMENT_BITS = [0xff, 0x03];

function firstByteOf({ bits }: SerialWindow): number {
  let byte = 0;
  for (let bit = 0; bit < 8; bit++) byte |= bits[bit] << bit;
  return byte;
}

/** A simulated TM1638. */
export class LedChip extends PinLevelChip {
  readonly keys: ScannedKeys;
  readonly ram = new Uint8Array(RAM_BYTES);
  private readonly noisyAddresses = new Set<number>();
  private mode = WRITE_RUN;
  private displayCommand = DISPLAY_OFF;
  private isPluggedIn = true;
  private hostData: Bit = 1;
  /** From the first clock of a key reply until STB rises. */
  private reply: { keyBits: number; bit: number; isContested: boolean } | undefined;

  constructor(circuit: Circuit, clock: Clock) {
    super(circuit, 0);
    this.keys = new ScannedKeys(clock, () => this.circuit);
    this.brownOut();
  }

  /** The board's resistor pulls DIO up. */
  get answer(): Bit {
    const { reply } = this;
    if (!reply || reply.bit >= REPLY_BITS) return 1;
    return ((reply.keyBits >> reply.bit) & 1) as Bit;
  }

  unplug(): void {
    this.isPluggedIn = false;
    this.brownOut();
  }

  plugIn(): void {
    this.isPluggedIn = true;
  }

  brownOut(): void {
    this.scramble(powerOnNoise());
    for (const address of this.ram.keys()) this.noisyAddresses.add(address);
    this.mode = WRITE_RUN;
    this.displayCommand = DISPLAY_OFF;
    this.changed.emit();
  }

  scramble(random: Random): void {
    const below = (limit: number): number => Math.floor(random() * limit);
    for (const address of this.ram.keys()) this.ram[address] = below(256);
    this.mode = MODES[below(MODES.length)];
    this.displayCommand = DISPLAY_OFF + below(16);
    this.changed.emit();
  }

  outputs(): ChipOutputs {
    const { addresses } = this.circuit.space;
    const step = this.displayCommand - DISPLAY_ON;
    const lit = addresses.blankPicture();
    if (step >= 0) lit.set(this.ram.map((byte, address) => byte & SEGMENT_BITS[address % 2]));
    // The chip has no step 0%. The nearest that it comes is its dimmest with nothing lit.
    const isDark = step <= 0 && lit.every((byte) => byte === 0);
    return {
      lit,
      blinking: addresses.blankPicture(),
      blinkRateHz: 0,
      ports: { [BRIGHTNESS_PORT]: isDark ? 0 : STEP_DUTIES[step] },
      driveVolts: this.circuit.vdd,
      frameRateHz: undefined,
      pwmRateHz: undefined,
    };
  }

  override setPin(pin: SimulatedPin, level: Bit, timeNs: number): void {
    const { window, clock } = this.serial;
    const isClockFall = pin === 'clock' && level < clock;
    if (pin === 'data') this.noteHostData(level);
    if (isClockFall && window && this.isPluggedIn) this.clockFell(window, timeNs);
    super.setPin(pin, level, timeNs);
  }

  protected receive(window: SerialWindow, closedNs: number): void {
    const { bits, openedNs, lastRiseNs, shortestLowNs } = window;
    const { reply } = this;
    this.reply = undefined;
    if (!this.isPluggedIn) return;
    this.requireTime('a clock pulse', shortestLowNs, CLOCK_PULSE_NS);
    this.requireTime('the high pulse of STB', openedNs - this.latchedNs, STROBE_NS);
    this.requireTime('the wait before STB rose', closedNs - lastRiseNs, STROBE_NS);
    const spareBits = bits.length % 8;
    if (spareBits > 0) this.violate(`STB rose after ${bits.length} bits, in the middle of a byte`);
    if (reply?.isContested) this.violate('the host drove DIO while the chip was answering');
    if (reply && reply.bit >= REPLY_BITS) this.violate('more than four bytes of keys were read');
    if (reply || bits.length < 8) return;
    const [command, ...data] = reverseEach(packBits(bits.slice(0, bits.length - spareBits)));
    this.execute(command, data);
    this.changed.emit();
  }

  private noteHostData(level: Bit): void {
    this.hostData = level;
    if (this.reply) this.reply.isContested = true;
  }

  /** The chip puts out each bit of its reply as the clock falls. */
  private clockFell(window: SerialWindow, timeNs: number): void {
    if (this.reply) {
      this.reply.bit++;
      return;
    }
    if (window.bits.length !== 8 || firstByteOf(window) !== READ_KEYS) return;
    this.requireTime('the wait before the key reply', timeNs - window.lastRiseNs, TURN_ROUND_NS);
    this.mode = READ_KEYS;
    // The command ends on a 0, so a host that has not let go still holds DIO low.
    this.reply = { keyBits: this.keys.read(), bit: 0, isContested: this.hostData === 0 };
  }

  private execute(command: number, data: readonly number[]): void {
    const kind = command & 0xf0;
    if (kind === SET_ADDRESS) return this.write(command - SET_ADDRESS, data);
    if (data.length > 0) this.violate(`${hexByte(command)} was followed by data`);
    if (kind === DISPLAY_OFF) this.setDisplay(command);
    else if (MODES.includes(command)) this.mode = command;
    else this.violate(`${hexByte(command)} is a test mode or no command`);
  }

  private setDisplay(command: number): void {
    if (command >= DISPLAY_ON && this.noisyAddresses.size > 0)
      this.violate('the display went on before all of the RAM was written');
    this.displayCommand = command;
  }

  private write(first: number, data: readonly number[]): void {
    if (this.mode === READ_KEYS) return this.violate('data was written in the key reading mode');
    const room = this.mode === WRITE_FIXED ? 1 : RAM_BYTES - first;
    if (data.length > room) this.violate(`${data.length} bytes were written where ${room} fit`);
    data.slice(0, room).forEach((byte, offset) => {
      this.ram[first + offset] = byte;
      this.noisyAddresses.delete(first + offset);
    });
  }
}
