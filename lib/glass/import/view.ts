import { ascending, groupBy, type Splitting, type TableCell } from './table';
import {
  commonNumber,
  isBareCommon,
  isHeading,
  isNumberedRun,
  isPinLabel,
  isStrokeLike,
  isWholeNumber,
} from './words';

/** A cell that names a segment, with the number of its common as the table counts them. */
export interface Entry extends TableCell {
  common: number;
}

/** A table seen with one pin to a line and one common to a lane, whichever way round it is printed. */
export interface View {
  cells: readonly TableCell[];
  lineOf: (cell: TableCell) => number;
  laneOf: (cell: TableCell) => number;
  commonsByLane: Map<number, Entry>;
  entries: Entry[];
  warning?: string;
  isLastResort?: boolean;
}

const LAST_RESORT_WEIGHT = 0.8;

export const cellKeyOf = ({ row, column }: TableCell): number => row * 2 ** 20 + column;

function entryOf({ text, row, column, isAdrift }: TableCell, common: number): Entry {
  return { text, row, column, isAdrift, common };
}

/** Spells out the commons of a header in two rows ("COM" over "1 2 3 4"), and of a static glass's lone "COM". */
function spellOutCommons(
  cells: readonly TableCell[],
  lineOf: View['lineOf'],
  laneOf: View['laneOf'],
): readonly TableCell[] {
  const heading = cells.find(({ text }) => isBareCommon(text));
  if (!heading || cells.some(({ text }) => commonNumber(text) !== undefined)) return cells;
  const nextLine = ascending(cells.map(lineOf)).find((line) => line > lineOf(heading));
  const isRowOfNumbers = cells
    .filter((cell) => lineOf(cell) === nextLine)
    .every(({ text }) => !isStrokeLike(text));
  const numbers = new Set(
    cells.filter(
      (cell) =>
        lineOf(cell) === nextLine &&
        (isRowOfNumbers || laneOf(cell) >= laneOf(heading)) &&
        /^\d$/.test(cell.text),
    ),
  );
  if (numbers.size < 2)
    return cells.map((cell) => (isBareCommon(cell.text) ? { ...cell, text: 'COM1' } : cell));
  return cells
    .filter((cell) => cell !== heading)
    .map((cell) => (numbers.has(cell) ? { ...cell, text: `COM${cell.text}` } : cell));
}

/** Further header lines, such as "bit0 bit1 bit2 bit3": a numbered run with no pin, in a table whose other lines have one. */
function subheaderLines(
  cells: readonly TableCell[],
  entries: readonly Entry[],
  lineOf: View['lineOf'],
  commonCount: number,
): Set<number> {
  const places = new Set(entries.map(cellKeyOf));
  const labelled = new Set(
    cells.filter((cell) => !places.has(cellKeyOf(cell)) && /\d/.test(cell.text)).map(lineOf),
  );
  const lines = [...groupBy(entries, lineOf)];
  if (lines.filter(([line]) => labelled.has(line)).length <= lines.length / 2) return new Set();
  const isRun = (inLine: readonly Entry[]): boolean =>
    inLine.length === commonCount && isNumberedRun(inLine.map(({ text }) => text));
  return new Set(
    lines.filter(([line, inLine]) => !labelled.has(line) && isRun(inLine)).map(([line]) => line),
  );
}

export function viewOf(
  { cells: given, warning, isLastResort }: Splitting,
  pinsAreRows: boolean,
): View {
  const lineOf = (cell: TableCell): number => (pinsAreRows ? cell.row : cell.column);
  const laneOf = (cell: TableCell): number => (pinsAreRows ? cell.column : cell.row);
  const cells = spellOutCommons(given, lineOf, laneOf);
  const commonsByLane = new Map<number, Entry>();
  const entries: Entry[] = [];
  for (const [lane, inLane] of groupBy(cells, laneOf)) {
    const labels = inLane
      .filter(({ text }) => commonNumber(text) !== undefined)
      .map((cell) => entryOf(cell, commonNumber(cell.text) ?? 0));
    const holdsSegments = inLane.some(({ text }) => isStrokeLike(text));
    // A lane that names several commons is a list of pin names, unless it is full of segments: then its header counts.
    if (
      labels.length === 0 ||
      (!holdsSegments && labels.some(({ common }) => common !== labels[0].common))
    )
      continue;
    commonsByLane.set(lane, labels[0]);
    const names = inLane.filter(
      ({ text }) => commonNumber(text) === undefined && !isHeading(text) && !isBareCommon(text),
    );
    for (const cell of names) entries.push(entryOf(cell, labels[0].common));
  }
  const subheaders = subheaderLines(cells, entries, lineOf, commonsByLane.size);
  const segments = entries.filter((entry) => !subheaders.has(lineOf(entry)));
  // What stands above a header that names every common is a title.
  const headerLines = ascending([...commonsByLane.values()].map(lineOf));
  const hasHeader =
    headerLines.length === 1 &&
    !segments.some((entry) => lineOf(entry) < headerLines[0] && isStrokeLike(entry.text));
  return {
    cells,
    lineOf,
    laneOf,
    commonsByLane,
    warning,
    isLastResort,
    entries: segments.filter((entry) => !hasHeader || lineOf(entry) > headerLines[0]),
  };
}

/** Of two ways that find the same segments, the one that also finds their pins' numbers is right. */
function labelledLineCount({ cells, entries, lineOf, laneOf, commonsByLane }: View): number {
  const labelled = new Set(
    cells.filter((cell) => !commonsByLane.has(laneOf(cell)) && isPinLabel(cell.text)).map(lineOf),
  );
  return ascending(entries.filter(({ text }) => isStrokeLike(text)).map(lineOf)).filter((line) =>
    labelled.has(line),
  ).length;
}

export function plausibility(view: View): number {
  const score = entryScore(view);
  if (score <= 0) return score;
  return (score + 2 * labelledLineCount(view)) * (view.isLastResort ? LAST_RESORT_WEIGHT : 1);
}

/** Strokes count most, and cells that still hold a separator show a wrong way of splitting. */
function entryScore({ entries }: View): number {
  return entries.reduce((score, { text, isAdrift }) => {
    if (isWholeNumber(text) || /[;|\t]|,.*,/.test(text)) return score;
    return score + (isStrokeLike(text) ? 1000 : 1) - (isAdrift ? 0.5 : 0);
  }, 0);
}
