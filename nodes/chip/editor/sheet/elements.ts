import type { Note } from '../../../../lib/boards/sheet/notes';
import { html } from '../../../editor/dom';
import { t } from '../../../editor/red';
import type { StringKey } from '../../../shared/strings';

// What the sections of a wiring sheet are made of.

export type Cell = string | number | undefined;

export function table(
  name: string,
  headings: readonly string[],
  rows: readonly (readonly Cell[])[],
): HTMLElement {
  const rowOf = (tag: 'th' | 'td', cells: readonly Cell[]): HTMLElement =>
    html('tr', {}, ...cells.map((cell) => html(tag, {}, String(cell ?? ''))));
  return html(
    'table',
    { 'data-sheet': name },
    rowOf('th', headings),
    ...rows.map((cells) => rowOf('td', cells)),
  );
}

export const heading = (key: StringKey): HTMLElement => html('h2', {}, t(key));

/** A rule of the circuit has the same words here as in the chip's form. */
export function noteText(note: Note): string {
  if ('rule' in note) return t(`circuit_${note.rule}`, note.values);
  return t(`sheetNote_${note.kind}`, note.values);
}
