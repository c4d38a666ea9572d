import { quote } from '../../base/errors';
import {
  ascending,
  best,
  groupBy,
  placeOf,
  type Splitting,
  type TableCell,
  tableError,
} from './table';
import { cellKeyOf, type Entry, plausibility, type View, viewOf } from './view';
import {
  commonNumber,
  isCommon,
  isHeading,
  isStrokeLike,
  isWholeNumber,
  patternOf,
  plain,
} from './words';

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

const MAX_QUOTED_CELLS = 6;
const MAX_NAME_CHARACTERS = 100;
/** One block for each segment pin of the largest chip. */
const MAX_BLOCKS = 90;
const GUESSED_ORDER =
  'The table does not number all its pins in one series, so their order is a guess. Check it against the glass.';

/** Long tables are printed in blocks, side by side or one under another. A new block begins where a common is named again. */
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

/** The pins of one block. Their labels come from a row or column that has a label beside most of the pins. */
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
  const besideEntries = labelCells.filter((cell) => lines.has(view.lineOf(cell)));
  const candidates = [...groupBy(besideEntries, view.laneOf).values()];
  candidates.sort((left, right) => view.laneOf(left[0]) - view.laneOf(right[0]));
  const headed = new Set(
    labelCells.filter(({ text }) => /pin|pad/i.test(text) && isHeading(text)).map(view.laneOf),
  );
  const isLabelLane = (cells: readonly TableCell[]): boolean =>
    cells.length > lines.size / 2 &&
    cells.every(({ text }) => /\d/.test(text) && !isStrokeLike(text));
  const labelLanes = candidates.filter(isLabelLane);
  // Bare numbers and a heading like "Pin" each suggest the glass's pins, as against a driver's SEG names.
  const signsOfPins = (cells: readonly TableCell[]): number =>
    Number(cells.every(({ text }) => isWholeNumber(text))) +
    Number(headed.has(view.laneOf(cells[0])));
  const labels = best(labelLanes, signsOfPins) ?? [];
  const lanesBefore = labelLanes.filter(([first]) => view.laneOf(first) < lanes[0]);
  for (const cell of [labels, ...lanesBefore].flat()) used.add(cell);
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

/** Warns of each cell that is not a segment, a pin, a common or a heading, so that nothing is dropped silently. */
function reportLeftOut(view: View, used: ReadonlySet<TableCell>, warnings: string[]): void {
  const taken = new Set(view.entries.map(cellKeyOf));
  const commonLines = new Set(view.cells.filter(({ text }) => isCommon(text)).map(view.lineOf));
  const leftOut = view.cells.filter(
    (cell) =>
      !used.has(cell) &&
      !taken.has(cellKeyOf(cell)) &&
      !isHeading(cell.text) &&
      !isCommon(cell.text) &&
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

/** The glass's pin for each common, from lines like "1 COM1". */
function commonPinsOf({ cells, lineOf }: View): Map<number, string> {
  const pairs = [...groupBy(cells, lineOf).values()].flatMap(([pin, ...rest]) => {
    const [common, ...others] = new Set(rest.map(({ text }) => commonNumber(text)));
    return common !== undefined && others.length === 0 && isWholeNumber(pin.text)
      ? [[common, pin.text] as const]
      : [];
  });
  return new Map(pairs);
}

function pinNumberOf(label: string): number {
  return Number(/^[^\d#]*(\d+)\D*$/.exec(plain(label))?.[1]);
}

/** Sorts the pins by their numbers. If any has no number, they keep the table's order. */
function inPinOrder(pins: readonly GlassPin[], warnings: string[]): GlassPin[] {
  const areNumbered = pins.every(({ label }) => !Number.isNaN(pinNumberOf(label)));
  const isOneSeries =
    new Set(pins.map(({ label }) => patternOf(label).replace(/[ _]/g, ''))).size === 1;
  if (pins.length > 1 && !(areNumbered && isOneSeries)) warnings.push(GUESSED_ORDER);
  return areNumbered
    ? pins.toSorted((left, right) => pinNumberOf(left.label) - pinNumberOf(right.label))
    : [...pins];
}

/** Reads each way of splitting the text, by rows and by columns, and takes the one that gives the most segments. */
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
      const after = blocks[block - 1]?.at(-1) ?? -1;
      const upTo = block === blocks.length - 1 ? Infinity : lanes[lanes.length - 1];
      const mayHoldLabels = (lane: number): boolean =>
        lane > after && lane < upTo && !view.commonsByLane.has(lane);
      const labelCells = view.cells.filter((cell) => mayHoldLabels(view.laneOf(cell)));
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
