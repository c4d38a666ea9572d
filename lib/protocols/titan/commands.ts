import { hexByte, reverseByte, toHex } from '../../base/bits';
import type { Circuit } from '../../model/simulated';
import type { Description } from '../../model/wires';
import type { RamPart } from '../ram';
import { brightnessStep, ledPorts, ledRamFor } from '../ram/leds';
import type { Changes } from '../ram/sent-ram';
import { RamChip, type RandomBelow, type Shown } from '../ram/simulated';

// The commands of Titan's LED drivers, whatever wires carry them. Bytes here are the datasheet's
// values, which go out low bit first.

const WRITE_RUN = 0x40;
const WRITE_FIXED = 0x44;
export const READ_KEYS = 0x42;
const MODES = [WRITE_RUN, WRITE_FIXED, READ_KEYS];
const DISPLAY_OFF = 0x80;
/** Plus the brightness step. */
const DISPLAY_ON = 0x88;
/** Plus the address. */
const SET_ADDRESS = 0xc0;

/** How long the LEDs are on at each brightness step. */
const PULSE_SIXTEENTHS = [1, 2, 4, 10, 11, 12, 13, 14];
/** The same as parts of the brightest. */
const STEP_DUTIES = PULSE_SIXTEENTHS.map((pulse) => pulse / Math.max(...PULSE_SIXTEENTHS));

/** The wires take the top bit first, and this chip the low bit. */
export function reverseEach(bytes: Uint8Array): Uint8Array {
  const reversed = new Uint8Array(bytes.length);
  for (let index = 0; index < bytes.length; index++) reversed[index] = reverseByte(bytes[index]);
  return reversed;
}

/**
 * Where the window ends that begins at `start` in a transaction. A write is one transaction of
 * several windows, since a key read between its mode and its data would undo the mode.
 */
export function windowEnd(transaction: Uint8Array, start: number): number {
  if (start === 0) return 1;
  return transaction[0] === WRITE_FIXED ? start + 2 : transaction.length;
}

function writeRun(ram: Uint8Array, first: number, last: number): Uint8Array {
  const bytes = new Uint8Array(2 + (last - first + 1));
  bytes[0] = WRITE_RUN;
  bytes[1] = SET_ADDRESS + first;
  for (let address = first; address <= last; address++) bytes[2 + address - first] = ram[address];
  return bytes;
}

/** Each changed byte with its own address. */
function writePairs(ram: Uint8Array, { addresses, count }: Changes): Uint8Array {
  const bytes = new Uint8Array(1 + 2 * count);
  bytes[0] = WRITE_FIXED;
  for (let index = 0; index < count; index++) {
    bytes[1 + 2 * index] = SET_ADDRESS + addresses[index];
    bytes[2 + 2 * index] = ram[addresses[index]];
  }
  return bytes;
}

function write(ram: Uint8Array, first: number, last: number, changes: Changes): Uint8Array[] {
  const runBytes = 1 + (last - first + 1);
  const pairBytes = 2 * changes.count;
  return [runBytes <= pairBytes ? writeRun(ram, first, last) : writePairs(ram, changes)];
}

function describeWrite(bytes: Uint8Array): Description {
  const [command] = bytes;
  if (command >= DISPLAY_ON)
    return {
      title: `Display on ${hexByte(command)}`,
      fields: [['Pulse width', `${PULSE_SIXTEENTHS[command - DISPLAY_ON]}/16`]],
    };
  const fields: Description['fields'] = [];
  for (let start = 1; start < bytes.length; start = windowEnd(bytes, start)) {
    const data = bytes.subarray(start + 1, windowEnd(bytes, start));
    fields.push([`Address ${hexByte(bytes[start] - SET_ADDRESS)}`, toHex(data)]);
  }
  return { title: `Write ${hexByte(command)}`, fields };
}

/** All of a part but its wires. `allOn` is its RAM with every segment lit. */
export function titanCommands(
  allOn: Uint8Array,
): Pick<RamPart<number>, 'ram' | 'registersFor' | 'ramFor' | 'setUp' | 'describe'> {
  return {
    // All changes go in one transaction, as a run or as pairs.
    ram: { addressCount: allOn.length, addressBits: 8, widestGapToBridge: Infinity, write },
    // The display is never switched off, since the datasheet does not say that keys are scanned then.
    registersFor: (_settings, controls) => DISPLAY_ON + brightnessStep(STEP_DUTIES, controls),
    ramFor: ledRamFor(allOn),
    setUp: ({ ramWrites, registers: displayCommand }) => [
      ...ramWrites,
      Uint8Array.of(displayCommand),
    ],
    describe: describeWrite,
  };
}

/** A simulated chip that obeys these commands. A part reads them off its wires. */
export abstract class TitanChip extends RamChip<{ mode: number; displayCommand: number }> {
  constructor(
    circuit: Circuit,
    private readonly allOn: Uint8Array,
  ) {
    const afterReset = { mode: WRITE_RUN, displayCommand: DISPLAY_OFF };
    super(circuit, { addressCount: allOn.length, addressBits: 8 }, afterReset);
  }

  protected shown(): Shown {
    const { displayCommand } = this.registers;
    const step = displayCommand >= DISPLAY_ON ? displayCommand - DISPLAY_ON : undefined;
    const lit = this.circuit.space.addresses.blankPicture();
    if (step !== undefined) lit.set(this.ram.map((byte, address) => byte & this.allOn[address]));
    return { lit, ports: ledPorts(STEP_DUTIES, step, lit) };
  }

  protected scrambleRegisters(below: RandomBelow): void {
    this.registers = { mode: MODES[below(MODES.length)], displayCommand: DISPLAY_OFF + below(16) };
  }

  /** Obeys the bytes of one window. */
  protected execute([command, ...data]: Uint8Array): void {
    const kind = command & 0xf0;
    if (kind === SET_ADDRESS) return this.writeRam(command - SET_ADDRESS, data);
    if (data.length > 0) this.violate(`${hexByte(command)} was followed by data`);
    if (kind === DISPLAY_OFF) this.setDisplay(command);
    else if (MODES.includes(command)) this.registers.mode = command;
    else this.violate(`${hexByte(command)} is a test mode or no command`);
  }

  private setDisplay(command: number): void {
    if (command >= DISPLAY_ON) this.requireRamWritten();
    this.registers.displayCommand = command;
  }

  private writeRam(first: number, data: readonly number[]): void {
    const { mode } = this.registers;
    if (mode === READ_KEYS) return this.violate('data was written in the key reading mode');
    const room = mode === WRITE_FIXED ? 1 : this.ram.length - first;
    if (data.length > room) this.violate(`${data.length} bytes were written where ${room} fit`);
    data.slice(0, room).forEach((byte, offset) => this.store(first + offset, byte));
  }
}
