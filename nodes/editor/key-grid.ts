import type { Board } from '../../lib/model/board';
import type { Key } from '../../lib/model/key-settings';
import { html } from './dom';

/** What a board prints beside a key. */
export function printedName({ number }: Key): string {
  return `S${number}`;
}

/** A control for each key: where the board prints it and under its number, or else in the order of the matrix. */
export function keyGrid(
  keys: readonly Key[],
  board: Board | undefined,
  drawKey: (key: Key) => HTMLElement,
): HTMLElement {
  const placeOf = (key: Key): { row: number; column: number } | undefined =>
    board?.keys?.find(({ number }) => number === key.number)?.printedAt;
  const cells = keys.map((key) => {
    const place = placeOf(key);
    if (!place) return drawKey(key);
    const style = `grid-area: ${place.row} / ${place.column}`;
    const caption = html('small', {}, printedName(key));
    return html('div', { class: 'rohm-printed-key', style }, caption, drawKey(key));
  });
  const columns = Math.max(...keys.map((key) => (placeOf(key) ?? key).column));
  return html('div', { class: 'rohm-key-grid', style: `--columns: ${columns}` }, ...cells);
}
