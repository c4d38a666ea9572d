import type { KeyMatrixSpec } from '../../model/facts';
import type { Key } from '../../model/key-settings';
import { range } from '../../values/basic';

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
