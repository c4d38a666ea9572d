import { markedTable, type Role } from '../../../../lib/glass/import/grid';
import { range } from '../../../../lib/values/basic';
import { type Choice, hint, html, plainChoices, select } from '../../../editor/dom';
import { choicesOf } from '../../../editor/form-spec';
import { t } from '../../../editor/red';
import type { StringKey } from '../../../shared/strings';

const MAX_COMMONS = 5;

function roleChoices(): Choice[] {
  return [
    ...choicesOf('role', ['', 'pins', 'skip']).with(0, { value: '', label: '' }),
    ...plainChoices(range(1, MAX_COMMONS).map((common) => `COM${common}`)),
  ];
}

/** Shows a table that could not be read, with a list on each row and column to say what it is. */
export function gridView(
  grid: readonly (readonly string[])[],
  onTable: (table: string) => void,
): HTMLElement {
  const marking = { rows: grid.map((): Role => ''), columns: grid[0].map((): Role => '') };
  const roleList = (roles: Role[], label: StringKey, index: number): HTMLElement => {
    const mark = (role: string): void => {
      roles[index] = role as Role;
      const table = markedTable(grid, marking);
      if (table !== undefined) onTable(table);
    };
    const name = t(label, { number: index + 1 });
    return html('th', {}, select(roleChoices(), '', mark, { 'aria-label': name }));
  };
  const columnLists = grid[0].map((_, column) => roleList(marking.columns, 'gridColumn', column));
  const head = html('tr', {}, html('th'), ...columnLists);
  const rows = grid.map((texts, index) => {
    const cells = texts.map((text) => html('td', {}, text));
    return html('tr', {}, roleList(marking.rows, 'gridRow', index), ...cells);
  });
  const table = html('table', { class: 'rohm-grid' }, head, ...rows);
  return html('div', {}, hint(t('gridHint')), html('div', { class: 'rohm-scroll' }, table));
}
