import type { Key } from '../model/key-settings';

/** Without diodes, any corner of a rectangle of keys may be an echo of the other three. */
export function isAmbiguous(key: Key, reported: readonly Key[]): boolean {
  const has = (row: number, column: number): boolean =>
    reported.some((other) => other.row === row && other.column === column);
  return reported.some(
    ({ row, column }) =>
      row !== key.row && column !== key.column && has(key.row, column) && has(row, key.column),
  );
}
