import { quote } from '../../errors';
import { inPinOrder } from './pin-order';
import {
  ascending,
  best,
  groupBy,
  placeOf,
  type Splitting,
  type TableCell,
  tableError,
} from './table';
import {
  commonNumber,
  isBareCommon,
  isHeading,
  isNumberedRun,
  isPinLabel,
  isStrokeLike,
  isWholeNumber,
  plain,
} from './words';

/** A cell that names a segment, with the number of its common as the table counts them. */
export interface Entry extends TableCell {
  common: number;
}

export interface GlassPin {
  label: string;
  entries: Entry[];
}

export interface PinMatrix {
  pins: GlassPin[];
  /** The cell that names each common. */
  commons: Map<number, TableCell>;
  /** The glass's pin for each common, where the table has a line for it. */
  commonPins: Map<number, string>;
}

/** A table seen with one pin to a line and one common to a lane, whichever way round it is printed. */
interface View {
  cells: readonly TableCell[];
  lineOf: (cell: TableCell) => number;
  laneOf: (cell: TableCell) => number;
  commonsByLane: Map<number, Entry>;
  entries: Entry[];
  warning?: string;
  isLastResort?: boolean;
}

const MAX_QUOTED_CELLS = 6;
const LAST_RESORT_WEIGHT = 0.8;
const MAX_NAME_CHARACTERS = 100;
/** One block for each segment pin of the largest chip. */
const MAX_BLOCKS = 90;

const keyOf = ({ row, column }: TableCell): number => row * 2 ** 20 + column;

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
  const places = new Set(entries.map(keyOf));
  const labelled = new Set(
    cells.filter((cell) => !places.has(keyOf(cell)) && /\d/.test(cell.text)).map(lineOf),
  );
  const lines = [...groupBy(entries, lineOf)];
  if (lines.filter(([line]) => labelled.has(line)).length <= lines.length / 2) return new Set();
  const isRun = (inLine: readonly Entry[]): boolean =>
    inLine.length === commonCount && isNumberedRun(inLine.map(({ text }) => text));
  return new Set(
    lines.filter(([line, inLine]) => !labelled.has(line) && isRun(inLine)).map(([line]) => line),
  );
}

function viewOf({ cells: given, warning, isLastResort }: Splitting, pinsAreRows: boolean): View {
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

function plausibility(view: View): number {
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

/** Long tables are printed in blocks, side by side or one under another. A block ends where a common comes round again. */
function blocksOf({ commonsByLane }: View): number[][] {
  const blocks: number[][] = [];
  for (const lane of ascending(commonsByLane.keys())) {
    const label = commonsByLane.get(lane) as Entry;
    const block = blocks.at(-1);
    const twin = block?.find((other) => commonsByLane.get(other)?.common === label.common);
    if (twin !== undefined && block?.at(-1) === lane - 1)
      throw tableError(
        `${label.text} heads two sets of segments. Each common needs a number of its own.`,
        label,
      );
    if (block && twin === undefined) block.push(lane);
    else if (blocks.push([lane]) > MAX_BLOCKS)
      throw tableError(
        `the commons are listed over ${MAX_BLOCKS} times, more than any chip has pins.`,
        label,
      );
  }
  return blocks;
}

/** The pins of one block, named by its best label lane: one with a different label on every line, numbers first. */
function pinsOf(
  view: View,
  lanes: readonly number[],
  labelCells: readonly TableCell[],
  used: Set<TableCell>,
): GlassPin[] {
  const lines = groupBy(
    view.entries.filter((entry) => lanes.includes(view.laneOf(entry))),
    view.lineOf,
  );
  const candidates = [
    ...groupBy(
      labelCells.filter((cell) => lines.has(view.lineOf(cell))),
      view.laneOf,
    ).values(),
  ].sort((left, right) => view.laneOf(left[0]) - view.laneOf(right[0]));
  const headed = new Set(
    labelCells.filter(({ text }) => /pin|pad/i.test(text) && isHeading(text)).map(view.laneOf),
  );
  const isLabelLane = (cells: readonly TableCell[]): boolean =>
    cells.length > lines.size / 2 &&
    cells.every(({ text }) => /\d/.test(text) && !isStrokeLike(text));
  const labelLanes = candidates.filter(isLabelLane);
  const labels =
    best(
      labelLanes,
      (cells) =>
        Number(cells.every(({ text }) => isWholeNumber(text))) +
        Number(headed.has(view.laneOf(cells[0]))),
    ) ?? [];
  for (const cell of labelLanes
    .filter((cells) => cells === labels || view.laneOf(cells[0]) < lanes[0])
    .flat())
    used.add(cell);
  const labelsByLine = new Map(labels.map((cell) => [view.lineOf(cell), cell.text]));
  return ascending(lines.keys()).map((line) => ({
    label: labelsByLine.get(line) ?? '',
    entries: lines.get(line) ?? [],
  }));
}

function checkPins(pins: readonly GlassPin[]): void {
  const entries = pins.flatMap((pin) => pin.entries);
  const overlong = entries.find(({ text }) => text.length > MAX_NAME_CHARACTERS);
  if (overlong)
    throw tableError(
      `${quote(overlong.text)} is too long for a segment's name. The limit is ${MAX_NAME_CHARACTERS} characters.`,
      overlong,
    );
  const adrift = entries.find(({ isAdrift }) => isAdrift);
  if (adrift)
    throw tableError(
      'this row has a different number of entries from the others, so its commons cannot be told. Write -- in empty cells.',
      adrift,
    );
  for (const [first, second] of groupBy(pins, ({ label }) => plain(label)).values()) {
    if (second)
      throw tableError(
        `pin ${quote(second.label)} is listed twice; it is also in ${placeOf(first.entries[0])}.`,
        second.entries[0],
      );
  }
}

/** Names all that was neither a segment, a pin, a common nor a heading, so that nothing is dropped silently. */
function reportLeftOut(view: View, used: ReadonlySet<TableCell>, warnings: string[]): void {
  const taken = new Set(view.entries.map(keyOf));
  const commonLines = new Set(
    view.cells.filter(({ text }) => commonNumber(text) !== undefined).map(view.lineOf),
  );
  const leftOut = view.cells.filter(
    (cell) =>
      !used.has(cell) &&
      !taken.has(keyOf(cell)) &&
      !isHeading(cell.text) &&
      commonNumber(cell.text) === undefined &&
      !(commonLines.has(view.lineOf(cell)) && isWholeNumber(cell.text)),
  );
  const segment = leftOut.find(({ text }) => isStrokeLike(text) && /^\d/.test(text));
  if (segment)
    throw tableError(
      `${quote(segment.text)} looks like a segment, but stands under no common. Check the header, and that no cell has slipped.`,
      segment,
    );
  if (leftOut.length === 0) return;
  const listed = leftOut
    .slice(0, MAX_QUOTED_CELLS)
    .map((cell) => `${quote(cell.text)} (${placeOf(cell)})`)
    .join(', ');
  const more =
    leftOut.length > MAX_QUOTED_CELLS ? ` and ${leftOut.length - MAX_QUOTED_CELLS} more` : '';
  warnings.push(`Left out, as they name no segment under a common: ${listed}${more}.`);
}

/** From lines that hold only a number and a common. */
function commonPinsOf({ cells, lineOf }: View): Map<number, string> {
  const pairs = [...groupBy(cells, lineOf).values()].flatMap(([pin, ...rest]) => {
    const [common, ...others] = new Set(rest.map(({ text }) => commonNumber(text)));
    return common !== undefined && others.length === 0 && isWholeNumber(pin.text)
      ? [[common, pin.text] as const]
      : [];
  });
  return new Map(pairs);
}

/** Finds the pins and commons in whichever splitting and direction gives the most segments. */
export function findMatrix(splittings: readonly Splitting[], warnings: string[]): PinMatrix {
  const view = best(
    splittings.flatMap((splitting) => [viewOf(splitting, true), viewOf(splitting, false)]),
    plausibility,
  );
  if (!view || plausibility(view) <= 0) {
    throw tableError(
      'No pin table was found. It needs a header that names the commons (COM0 or COM1 and so on), with segment names such as 1A under them.',
    );
  }
  if (view.warning) warnings.push(view.warning);

  const used = new Set<TableCell>();
  const blocks = blocksOf(view);
  const pins = blocks
    .flatMap((lanes, block) => {
      const [after, upTo] = [
        blocks[block - 1]?.at(-1) ?? -1,
        block === blocks.length - 1 ? Infinity : lanes[lanes.length - 1],
      ];
      const labelCells = view.cells.filter(
        (cell) =>
          view.laneOf(cell) > after &&
          view.laneOf(cell) < upTo &&
          !view.commonsByLane.has(view.laneOf(cell)),
      );
      return pinsOf(view, lanes, labelCells, used);
    })
    .map((pin, index) => (pin.label === '' ? { ...pin, label: `#${index + 1}` } : pin));
  checkPins(pins);
  reportLeftOut(view, used, warnings);
  return {
    pins: inPinOrder(pins, warnings),
    commonPins: commonPinsOf(view),
    commons: new Map([...view.commonsByLane.values()].map((label) => [label.common, label])),
  };
}
