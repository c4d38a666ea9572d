import { html } from '../../../editor/dom';
import { t } from '../../../editor/red';
import type { StringKey } from '../../../shared/strings';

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
