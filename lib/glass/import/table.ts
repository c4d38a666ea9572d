import { LcdError } from '../../base/errors';

/** A cell that has text. Rows and columns count from 1, as a spreadsheet's do. */
export interface TableCell {
  text: string;
  row: number;
  column: number;
  /** Its row has too few or too many cells, and nothing to align them by, so its column is a guess. */
  isAdrift?: boolean;
}

export function cellsOf(rows: readonly (readonly string[])[]): TableCell[] {
  return rows.flatMap((texts, row) =>
    texts.map((text, column) => ({ text, row: row + 1, column: column + 1 })),
  );
}

export function placeOf({ row, column }: TableCell): string {
  // Row 0 is the header made up for a list that has none.
  return `row ${Math.max(1, row)}, column ${column}`;
}

export function tableError(cause: string, cell?: TableCell): LcdError {
  return new LcdError('BAD_TABLE', cell ? `In ${placeOf(cell)}: ${cause}` : cause);
}

export function groupBy<Item, Key>(
  items: readonly Item[],
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The first of the items with the highest score. */
export function best<Item>(
  items: readonly Item[],
  score: (item: Item) => number,
): Item | undefined {
  const scores = items.map(score);
  return items.at(
    scores.indexOf(scores.reduce((highest, each) => Math.max(highest, each), -Infinity)),
  );
}

export const longest = <Item>(lists: readonly Item[][]): Item[] =>
  best(lists, ({ length }) => length) ?? [];

export const ascending = (numbers: Iterable<number>): number[] =>
  [...new Set(numbers)].sort((left, right) => left - right);

/** One way of cutting a text into cells. */
export interface Splitting {
  cells: TableCell[];
  warning?: string;
  /** It is used only if it makes far more sense than the plain ways. */
  isLastResort?: boolean;
}

export const NO_COMMONS_WARNING =
  'The list names no commons, so each line was read from the first common to the last.';
