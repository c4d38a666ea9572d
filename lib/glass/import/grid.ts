import { splitTable } from './formats';
import { ascending, best, groupBy, type Splitting, type TableCell } from './table';
import { isStrokeLike } from './words';

// For a table that cannot be read: its cells, so that the user can say what each row and column is.

/** What the user says a row or column holds. Empty if it has not been marked. */
export type Role = '' | 'pins' | 'skip' | `COM${number}`;

export interface Marking {
  rows: readonly Role[];
  columns: readonly Role[];
}

const MAX_SIDE = 100;
/** Cutting at every space gives the most single words, so a name like 1A has to count for far more. */
const STROKE_SCORE = 100;

const cellScore = ({ text }: TableCell): number =>
  (isStrokeLike(text) ? STROKE_SCORE : 0) + Number(!/[\s,;|]/.test(text));
const namesIn = ({ cells }: Splitting): number =>
  cells.reduce((sum, cell) => sum + cellScore(cell), 0);

/** The text's rows that have anything in them, cut in the way that finds the most names. */
export function gridOf(text: string): string[][] {
  const cells = best(splitTable(text), namesIn)?.cells.filter(({ row }) => row > 0) ?? [];
  const columns = ascending(cells.map(({ column }) => column)).slice(0, MAX_SIDE);
  return [...groupBy(cells, ({ row }) => row).values()]
    .slice(0, MAX_SIDE)
    .map((row) => columns.map((column) => row.find((cell) => cell.column === column)?.text ?? ''));
}

const isCommon = (role: Role | undefined): boolean => role?.startsWith('COM') === true;

/** The grid as a plain table that the importer can read. Undefined until a common has been marked. */
export function markedTable(
  grid: readonly (readonly string[])[],
  { rows, columns }: Marking,
): string | undefined {
  const pinsAreColumns = rows.some(isCommon);
  const [lineRoles, laneRoles] = pinsAreColumns ? [columns, rows] : [rows, columns];
  const lines = pinsAreColumns ? grid[0].map((_, column) => grid.map((row) => row[column])) : grid;
  const commonLanes = [...laneRoles.keys()].filter((lane) => isCommon(laneRoles[lane]));
  if (commonLanes.length === 0) return undefined;
  const pinLane = laneRoles.indexOf('pins');
  const body = lines
    .filter((_, line) => !lineRoles[line])
    .map((cells) => [cells[pinLane] ?? '', ...commonLanes.map((lane) => cells[lane])]);
  return [['PIN', ...commonLanes.map((lane) => laneRoles[lane])], ...body]
    .map((cells) => cells.join('\t'))
    .join('\n');
}
