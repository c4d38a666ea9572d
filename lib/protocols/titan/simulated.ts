import type { Bit } from '../../base/bits';
import type { Clock } from '../../base/clock';
import { keysInUse } from '../../model/key-settings';
import type { Circuit, SimulatedPin } from '../../model/simulated';
import { Switches } from '../../simulator/switches';
import type { SerialWindow } from '../serial/serial-decoder';
import { READ_KEYS, reverseEach, TitanChip } from './commands';
import { KEY_MATRIX, keyMask, REPLY_BYTES, STROBE_NS, TURN_ROUND_NS } from './strobe-wires';

const CLOCK_PULSE_NS = 400;
const REPLY_BITS = 8 * REPLY_BYTES;
const SCAN_MS = 4.7;

/** The switches, and what the chip's last scan found of them. Nothing is kept of a press that has ended. */
class ScannedKeys {
  private readonly switches = new Switches(KEY_MATRIX.columns);
  private scannedBits = 0;
  /** When the scan ends that will find a change. */
  private scanEndMs: number | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly circuit: () => Circuit,
  ) {}

  /** Closes or opens the switch with this number, which on a board is the printed one. */
  set(number: number, isClosed: boolean): void {
    const key = this.circuit().keys.find((each) => each.number === number);
    if (!key) return;
    this.finishScan();
    this.switches.set((key.row - 1) * KEY_MATRIX.columns + key.column, isClosed);
    this.scanEndMs ??= this.clock.monotonicMs() + SCAN_MS;
  }

  read(): number {
    this.finishScan();
    return this.scannedBits;
  }

  stop(): void {
    this.switches.openAll();
    this.scannedBits = 0;
  }

  private finishScan(): void {
    if (this.scanEndMs === undefined || this.clock.monotonicMs() < this.scanEndMs) return;
    const { space, keyDiodes } = this.circuit();
    const sensed = this.switches.sense(KEY_MATRIX.rowsInUse(KEY_MATRIX.rows), keyDiodes);
    this.scanEndMs = undefined;
    this.scannedBits = keysInUse(space.addresses.model, KEY_MATRIX.rows)
      .filter(({ number }) => sensed.includes(number))
      .reduce((bits, key) => bits | keyMask(key), 0);
  }
}

function firstByteOf({ bits }: SerialWindow): number {
  let byte = 0;
  for (let bit = 0; bit < 8; bit++) byte |= bits[bit] << bit;
  return byte;
}

/** A simulated chip on STB, CLK and DIO, with its keys. */
export class StrobedChip extends TitanChip {
  override readonly keys: ScannedKeys;
  private hostData: Bit = 1;
  /** From the first clock of a key reply until STB rises. */
  private reply: { keyBits: number; bit: number; isContested: boolean } | undefined;

  constructor(circuit: Circuit, allOn: Uint8Array, clock: Clock) {
    super(circuit, allOn);
    this.keys = new ScannedKeys(clock, () => this.circuit);
  }

  /** The board's resistor pulls DIO up. */
  override get answer(): Bit {
    const { reply } = this;
    if (!reply || reply.bit >= REPLY_BITS) return 1;
    return ((reply.keyBits >> reply.bit) & 1) as Bit;
  }

  override setPin(pin: SimulatedPin, level: Bit, timeNs: number): void {
    const { window, clock } = this.serial;
    const isClockFall = pin === 'clock' && level < clock;
    if (pin === 'data') this.noteHostData(level);
    if (isClockFall && window && this.isPluggedIn) this.clockFell(window, timeNs);
    super.setPin(pin, level, timeNs);
  }

  /** A key read changes no output, so nobody is told of it. */
  protected override receive(window: SerialWindow, closedNs: number): void {
    if (this.reply) this.read(window, closedNs);
    else super.receive(window, closedNs);
  }

  protected read(window: SerialWindow, closedNs: number): void {
    const { openedNs, lastRiseNs, shortestLowNs } = window;
    const { reply } = this;
    this.reply = undefined;
    this.requireTime('a clock pulse', shortestLowNs, CLOCK_PULSE_NS);
    this.requireTime('the high pulse of STB', openedNs - this.latchedNs, STROBE_NS);
    this.requireTime('the wait before STB rose', closedNs - lastRiseNs, STROBE_NS);
    const bytes = this.bytesOf(window, 'STB');
    if (reply?.isContested) this.violate('the host drove DIO while the chip was answering');
    if (reply && reply.bit >= REPLY_BITS) this.violate('more than four bytes of keys were read');
    if (!reply && bytes.length > 0) this.execute(reverseEach(bytes));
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
    this.registers.mode = READ_KEYS;
    // The command ends on a 0, so a host that has not let go still holds DIO low.
    this.reply = { keyBits: this.keys.read(), bit: 0, isContested: this.hostData === 0 };
  }
}
