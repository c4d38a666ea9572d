import { hexByte, reverseByte } from '../../base/bits';
import type { KeyMatrixSpec } from '../../model/facts';
import type { Key } from '../../model/key-settings';
import type { Description, Timing, Wires } from '../../model/wires';
import { range } from '../../values/basic';
import { READ_KEYS, reverseEach, windowEnd } from './commands';

// Titan's three wires: each window has STB low, and the keys' reply comes on the data line.

/** The least time that STB stays high, and the least from the last clock to its rise. */
export const STROBE_NS = 1000;
/** The least time between the key command and the first clock of the reply. */
export const TURN_ROUND_NS = 2000;

const READ_KEYS_ON_WIRE = Uint8Array.of(reverseByte(READ_KEYS));

/** CLK may only just have come to rest, and STB needs time to discharge the board's capacitor. */
function beginWindow(wires: Wires, speedHz: number): void {
  wires.setLine('enablePin', 0);
  wires.wait(5e8 / speedHz);
}

function endWindow(wires: Wires): void {
  wires.wait(STROBE_NS);
  wires.setLine('enablePin', 1);
  wires.wait(STROBE_NS);
}

export function sendWindows(wires: Wires, bytes: Uint8Array, { speedHz }: Timing): void {
  wires.idleClock(1);
  for (let start = 0; start < bytes.length; start = windowEnd(bytes, start)) {
    const window = bytes.slice(start, windowEnd(bytes, start));
    try {
      beginWindow(wires, speedHz);
      wires.write(reverseEach(window), speedHz);
    } finally {
      endWindow(wires);
    }
  }
}

export function readKeyReply(wires: Wires, { speedHz }: Timing): Uint8Array {
  wires.idleClock(1);
  try {
    beginWindow(wires, speedHz);
    wires.write(READ_KEYS_ON_WIRE, speedHz);
    wires.releaseData();
    wires.wait(TURN_ROUND_NS);
    return reverseEach(wires.read(REPLY_BYTES, speedHz, 'data'));
  } finally {
    endWindow(wires);
  }
}

// A key reply is four bytes. As one number, with the first byte lowest, it has four bits for each
// of KS1 to KS8: K3, K2, K1, and one that the chip never sets.

export const REPLY_BYTES = 4;
const NEVER_SET = 0x88888888;
const ROWS = 8;

/** The chip always scans every row, on pins that go on driving segments. */
export const KEY_MATRIX: KeyMatrixSpec = {
  rows: ROWS,
  columns: 3,
  fewestRows: ROWS,
  mostWakeRows: 0,
  rowPin: () => undefined,
  columnPin: () => undefined,
  rowsInUse: (count) => range(1, count),
};

export function keyMask({ row, column }: Pick<Key, 'row' | 'column'>): number {
  return 1 << (4 * (row - 1) + KEY_MATRIX.columns - column);
}

export function keyBitsOf(reply: Uint8Array): number {
  return reply[0] | (reply[1] << 8) | (reply[2] << 16) | (reply[3] << 24);
}

/** With no chip to pull it down, DIO reads as ones. */
export function isFromChip(keyBits: number): boolean {
  return (keyBits & NEVER_SET) === 0;
}

export function describeKeyReply(reply: Uint8Array): Description {
  const title = `Key read ${hexByte(READ_KEYS)}`;
  const keyBits = keyBitsOf(reply);
  if (!isFromChip(keyBits)) return { title, fields: [['DIO', 'no answer']] };
  const down = range(1, KEY_MATRIX.rows).flatMap((row) =>
    range(1, KEY_MATRIX.columns)
      .filter((column) => keyBits & keyMask({ row, column }))
      .map((column) => `KS${row}/K${column}`),
  );
  return { title, fields: [['Keys', down.join(' ') || 'none']] };
}
