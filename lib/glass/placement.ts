import type { Alignment } from './options';

export function blankCells(count: number): number[] {
  // Sized at once and filled by hand: growing it, or fill(), costs several times as much on a few cells.
  const masks = new Array<number>(count);
  for (let cell = 0; cell < count; cell++) masks[cell] = 0;
  return masks;
}

/**
 * The first cell to use on the `attempt`th try (from 0 to `spare`), with `spare` cells left over.
 * Tries move away from the aligned position, for when the glass lacks a dot or a stroke there.
 */
export function offsetAt(
  align: Exclude<Alignment, 'auto'>,
  spare: number,
  attempt: number,
): number {
  if (align === 'left') return attempt;
  if (align === 'right') return spare - attempt;
  return (spare >> 1) + (attempt % 2 === 1 ? (attempt + 1) / 2 : -attempt / 2);
}
