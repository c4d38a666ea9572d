import { ascending, groupBy, type Splitting, type TableCell } from './table';
import {
  commonNumber,
  holdsStroke,
  isBareCommon,
  isCommon,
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

/** Pins may be printed as rows or as columns. Either way, a pin's cells are a line, and a common's a lane. */
export interface View {
  cells: readonly TableCell[];
  lineOf: (cell: TableCell) => number;
  laneOf: (cell: TableCell) => number;
  commonsByLane: Map<number, Entry>;
  entries: Entry[];
  warning?: string;
  isLastResort?: boolean;
}

// The weights by which the ways of reading a table compete. Only their order of size matters.
/** Any text can pass for an icon's name, but only the right reading gives many names like 1A. */
const STROKE_SCORE = 1000;
const OTHER_NAME_SCORE = 1;
/** Settles it between readings with the same strokes: a pin's number is worth more as that than as a name. */
const PIN_LABEL_SCORE = 2;
/** Less than a name, so a slipped row still counts, but a reading that can place it wins. */
const ADRIFT_PENALTY = 0.5;
/** Taking all separators for spaces loses empty cells, so it has to find a quarter more to win. */
const LAST_RESORT_FACTOR = 0.8;

/** One number for a cell's place. No table within the size limit has 2 ** 20 columns. */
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
  if (!heading || cells.some(({ text }) => isCommon(text))) return cells;
  const nextLine = ascending(cells.map(lineOf)).find((line) => line > lineOf(heading));
  const below = cells.filter((cell) => lineOf(cell) === nextLine);
  const candidates = holdsStroke(below)
    ? below.filter((cell) => laneOf(cell) >= laneOf(heading))
    : below;
  const numbers = new Set(candidates.filter(({ text }) => /^\d$/.test(text)));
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
      .filter(({ text }) => isCommon(text))
      .map((cell) => entryOf(cell, commonNumber(cell.text) ?? 0));
    if (labels.length === 0) continue;
    // Several commons in a lane with no strokes are the names of pins, and no header.
    const namesSeveral = labels.some(({ common }) => common !== labels[0].common);
    if (namesSeveral && !holdsStroke(inLane)) continue;
    commonsByLane.set(lane, labels[0]);
    const names = inLane.filter(
      ({ text }) => !isCommon(text) && !isHeading(text) && !isBareCommon(text),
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
  const inTable = segments.filter((entry) => !hasHeader || lineOf(entry) > headerLines[0]);
  return { cells, lineOf, laneOf, commonsByLane, warning, isLastResort, entries: inTable };
}

/** How many of the lines that hold a stroke also have a pin's label. */
function labelledLineCount({ cells, entries, lineOf, laneOf, commonsByLane }: View): number {
  const labelled = new Set(
    cells.filter((cell) => !commonsByLane.has(laneOf(cell)) && isPinLabel(cell.text)).map(lineOf),
  );
  const placedStrokes = entries.filter(({ text, isAdrift }) => isStrokeLike(text) && !isAdrift);
  const strokeLines = ascending(placedStrokes.map(lineOf));
  return strokeLines.filter((line) => labelled.has(line)).length;
}

/** A bare number is no name, and a separator left in a cell shows that the text was cut wrongly. */
function entryScore({ text, isAdrift }: Entry): number {
  if (isWholeNumber(text) || /[;|\t]|,.*,/.test(text)) return 0;
  return (isStrokeLike(text) ? STROKE_SCORE : OTHER_NAME_SCORE) - (isAdrift ? ADRIFT_PENALTY : 0);
}

export function plausibility(view: View): number {
  const nameScore = view.entries.reduce((sum, entry) => sum + entryScore(entry), 0);
  const score = nameScore + PIN_LABEL_SCORE * labelledLineCount(view);
  return view.isLastResort ? score * LAST_RESORT_FACTOR : score;
}
