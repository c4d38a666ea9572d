import { listChoices, quote, refusal } from '../../errors';
import { checkNumber } from '../../values';
import type { CellLayout, FieldLayout } from '../format';
import { kindOf, STROKE_MASKS, STROKES_BY_KIND } from '../strokes';
import type { Entry } from './matrix';
import type { Meaning } from './names';
import { ascending, groupBy, placeOf, tableError } from './table';
import { plain } from './words';

/** A name of the table, once it has an address and a meaning. */
export interface Named extends Entry {
  address: string;
  pinLabel: string;
  meaning: Meaning;
}

export interface AssemblyChoices {
  isRightToLeft: boolean;
  /** By plain name: the digit that a mark stands after, from 1 at the left, or 0 for an icon. */
  marks: ReadonlyMap<string, unknown>;
  bars: readonly string[] | true;
}

export interface Assembly {
  fields: [string, FieldLayout][];
  digitCount: number;
  /** Where each dot, colon and apostrophe went, as in `marks`. */
  marks: Map<string, number>;
  /** The stems of numbered icons, which could be bars. */
  runs: string[];
}

const NUMBERED = /^(.*\D)(\d{1,2})$/;

const digitOf = ({ meaning }: Named): number[] =>
  meaning.kind === 'strokes' ? [meaning.digit] : [];

function refuseTwice(second: Named, first: Named): never {
  const problem =
    plain(second.text) === plain(first.text)
      ? 'is used twice; it is also'
      : `is the same segment as ${quote(first.text)}`;
  throw tableError(`${quote(second.text)} ${problem} in ${placeOf(first)}.`, second);
}

class Digits {
  readonly cells: CellLayout[];
  private readonly owners = new Map<string, Named>();

  /** `numbers` are the table's, from left to right. */
  constructor(readonly numbers: readonly number[]) {
    this.cells = numbers.map(() => ({}));
  }

  ownerOf(cell: number, stroke: string): Named | undefined {
    return this.owners.get(`${cell} ${stroke}`);
  }

  put(cell: number, stroke: keyof CellLayout, named: Named): void {
    const owner = this.ownerOf(cell, stroke);
    if (owner) refuseTwice(named, owner);
    this.owners.set(`${cell} ${stroke}`, named);
    this.cells[cell][stroke] = named.address;
  }

  /** The cells with their strokes in a fixed order, whatever the table's was. */
  sortedCells(): CellLayout[] {
    const order = [...STROKE_MASKS.keys()].sort(
      (left, right) =>
        Number(left.length > 2 || left === 'dp') - Number(right.length > 2 || right === 'dp') ||
        left.localeCompare(right),
    );
    return this.cells.map((cell) =>
      Object.fromEntries(
        Object.entries(cell).sort(([left], [right]) => order.indexOf(left) - order.indexOf(right)),
      ),
    );
  }
}

/** The likeliest digit for a mark to stand after, from 1 at the left, or 0 if there is none; and whether that is a guess. */
function guessPosition(
  named: Named,
  all: readonly Named[],
  digits: Digits,
): [position: number, isGuess: boolean] {
  const { meaning } = named;
  if (meaning.kind !== 'mark') return [0, false];
  const count = digits.numbers.length;
  if (meaning.mark === 'colon' && !meaning.isNumberFirst) {
    // COL, or COL1 and COL2, are a clock's: between pairs of digits. More of them go by their digits.
    const colons = all
      .filter((other) => other.meaning.kind === 'mark' && other.meaning.mark === 'colon')
      .sort((left, right) => left.text.localeCompare(right.text));
    if (colons.length === 1 && (meaning.number ?? 1) <= 1)
      return [count > 2 ? Math.min(2, count - 2) : Math.min(1, count), true];
    if (colons.length * 2 < count && (meaning.number ?? 0) <= colons.length)
      return [2 * (colons.indexOf(named) + 1), true];
  }
  const neighbour = all.find(
    (other) => other.pinLabel === named.pinLabel && other.meaning.kind === 'strokes',
  );
  const position =
    digits.numbers.indexOf(meaning.number ?? (neighbour ? digitOf(neighbour)[0] : NaN)) + 1;
  return [
    position,
    position === 0 ||
      meaning.number === undefined ||
      (meaning.mark === 'colon' && !meaning.isNumberFirst) ||
      /^[\d\W_]*H[\d\W_]*$/i.test(named.text),
  ];
}

function placeMarks(
  all: readonly Named[],
  digits: Digits,
  chosen: AssemblyChoices['marks'],
  warnings: string[],
): Map<Named, number> {
  const positions = new Map<Named, number>();
  for (const named of all) {
    if (named.meaning.kind !== 'mark') continue;
    const asked = chosen.get(plain(named.text));
    const [guess, isGuess] = guessPosition(named, all, digits);
    const isTaken = isGuess && digits.ownerOf(guess - 1, named.meaning.mark) !== undefined;
    const position =
      asked === undefined
        ? isTaken
          ? 0
          : guess
        : checkNumber('BAD_SETTING', `The digit that ${named.text} stands after`, asked, {
            min: 0,
            max: digits.cells.length,
            whole: true,
          });
    if (asked === undefined && isGuess) {
      warnings.push(
        position > 0
          ? `${quote(named.text)} was put after digit ${position} from the left. Check that against the glass.`
          : `${quote(named.text)} belongs to no digit that can be told, so it is an icon.`,
      );
    }
    if (position > 0) digits.put(position - 1, named.meaning.mark, named);
    positions.set(named, position);
  }
  const stray = [...chosen.keys()].find(
    (name) => ![...positions.keys()].some(({ text }) => plain(text) === name),
  );
  if (stray !== undefined)
    throw refusal(
      'BAD_SETTING',
      'A name in marks',
      stray,
      listChoices([...positions.keys()].map(({ text }) => text)),
    );
  return positions;
}

function iconsAndBars(
  icons: readonly Named[],
  bars: AssemblyChoices['bars'],
): Pick<Assembly, 'fields' | 'runs'> {
  const stemOf = ({ text }: Named): string => NUMBERED.exec(text)?.[1].replace(/[-_ ]+$/, '') ?? '';
  const numberOf = ({ text }: Named): number => Number(NUMBERED.exec(text)?.[2]);
  const runs = [
    ...groupBy(
      icons.filter((icon) => stemOf(icon) !== ''),
      (icon) => plain(stemOf(icon)),
    ).values(),
  ].filter(({ length }) => length > 1);
  const stems = runs.map(([first]) => stemOf(first));
  const stray =
    bars === true ? undefined : bars.find((bar) => !stems.map(plain).includes(plain(bar)));
  if (stray !== undefined)
    throw refusal('BAD_SETTING', 'A name in bars', stray, listChoices(stems));
  const chosen = runs.filter(
    ([first]) => bars === true || bars.map(plain).includes(plain(stemOf(first))),
  );
  const singles = icons
    .filter((icon) => !chosen.some((run) => run.includes(icon)))
    .sort((left, right) =>
      plain(left.text).localeCompare(plain(right.text), 'en', { numeric: true }),
    );
  return {
    runs: stems,
    fields: [
      ...singles.map(({ text, address }): [string, FieldLayout] => [
        text,
        { type: 'icon', segments: [address] },
      ]),
      ...chosen.map((run): [string, FieldLayout] => [
        stemOf(run[0]),
        {
          type: 'bar',
          segments: [...run]
            .sort((left, right) => numberOf(left) - numberOf(right))
            .map(({ address }) => address),
        },
      ]),
    ],
  };
}

function warnOfGaps(digits: Digits, warnings: string[]): void {
  digits.cells.forEach((cell, index) => {
    const strokes = Object.keys(cell);
    const lacking = STROKES_BY_KIND[kindOf(strokes)].filter(
      (stroke) => !strokes.includes(stroke) && !strokes.includes(stroke[0]),
    );
    if (lacking.length > 0)
      warnings.push(
        `Digit ${digits.numbers[index]} has no ${lacking.join(', ')}. That is right only for a part digit.`,
      );
  });
}

/** Digits become one text field, and the other names icons or bars. */
export function assemble(
  all: readonly Named[],
  choices: AssemblyChoices,
  warnings: string[],
): Assembly {
  for (const [first, second] of groupBy(all, ({ text }) => plain(text)).values())
    if (second) refuseTwice(second, first);
  const strokeCount = (digit: number): number =>
    all.reduce(
      (count, { meaning }) =>
        count +
        (meaning.kind === 'strokes' && meaning.digit === digit ? meaning.strokes.length : 0),
      0,
    );
  // A lone "4G" or "2A" is a legend, not a digit.
  const numbers = ascending(all.flatMap(digitOf)).filter((digit) => strokeCount(digit) > 1);
  const digits = new Digits(choices.isRightToLeft ? numbers.reverse() : numbers);
  const isOnDigit = (named: Named): boolean =>
    digitOf(named).some((digit) => numbers.includes(digit));
  for (const named of all) {
    if (named.meaning.kind !== 'strokes') continue;
    if (!isOnDigit(named))
      warnings.push(`${quote(named.text)} is the only stroke of its digit, so it is an icon.`);
    else
      for (const stroke of named.meaning.strokes)
        digits.put(numbers.indexOf(named.meaning.digit), stroke, named);
  }
  warnOfGaps(digits, warnings);
  const positions = placeMarks(all, digits, choices.marks, warnings);
  const { fields, runs } = iconsAndBars(
    all.filter((named) => !isOnDigit(named) && !positions.get(named)),
    choices.bars,
  );
  if (numbers.length > 0) fields.unshift(['main', { type: 'text', cells: digits.sortedCells() }]);
  // A bar's stem, or "main", may be the name of an icon too. Icons keep theirs.
  for (const field of fields.filter(([, { type }]) => type !== 'icon')) {
    while (fields.some((other) => other !== field && other[0] === field[0])) field[0] += '_';
  }
  return {
    fields,
    runs,
    digitCount: numbers.length,
    marks: new Map([...positions].map(([{ text }, position]) => [text, position])),
  };
}
