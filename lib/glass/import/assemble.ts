import { quote } from '../../base/errors';
import type { FieldLayout } from '../format';
import { Digits, type Named, refuseTwice } from './digits';
import { iconsAndBars } from './icons';
import { placeMarks } from './marks';
import { ascending, groupBy } from './table';
import { plain } from './words';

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

/** The table's digit numbers, in rising order. A lone "4G" or "2A" is a legend, not a digit. */
function digitNumbers(all: readonly Named[]): number[] {
  const onePerStroke = all.flatMap(({ meaning }) =>
    meaning.kind === 'strokes' ? meaning.strokes.map(() => meaning.digit) : [],
  );
  return ascending(onePerStroke).filter(
    (digit) => onePerStroke.indexOf(digit) !== onePerStroke.lastIndexOf(digit),
  );
}

/** Returns the names that found a place on a digit. */
function placeStrokes(all: readonly Named[], digits: Digits, warnings: string[]): Set<Named> {
  const placed = new Set<Named>();
  for (const named of all) {
    if (named.meaning.kind !== 'strokes') continue;
    const cell = digits.numbers.indexOf(named.meaning.digit);
    if (cell < 0) {
      warnings.push(`${quote(named.text)} is the only stroke of its digit, so it is an icon.`);
      continue;
    }
    for (const stroke of named.meaning.strokes) digits.put(cell, stroke, named);
    placed.add(named);
  }
  return placed;
}

/** An icon may be called "main", or BAT beside the bar BAT1 to BAT3. The other field then gets a _. */
function makeNamesUnique(fields: [string, FieldLayout][]): void {
  for (const field of fields.filter(([, { type }]) => type !== 'icon')) {
    while (fields.some((other) => other !== field && other[0] === field[0])) field[0] += '_';
  }
}

/** Digits become one text field, and the other names icons or bars. */
export function assemble(
  all: readonly Named[],
  choices: AssemblyChoices,
  warnings: string[],
): Assembly {
  for (const [first, second] of groupBy(all, ({ text }) => plain(text)).values()) {
    if (second) refuseTwice(second, first);
  }
  const numbers = digitNumbers(all);
  const digits = new Digits(choices.isRightToLeft ? numbers.toReversed() : numbers);
  const onDigits = placeStrokes(all, digits, warnings);
  warnings.push(...digits.warningsOfGaps());
  const positions = placeMarks(all, digits, choices.marks, warnings);
  const icons = all.filter((named) => !onDigits.has(named) && !positions.get(named));
  const { fields, runs } = iconsAndBars(icons, choices.bars);
  if (numbers.length > 0) fields.unshift(['main', { type: 'text', cells: digits.sortedCells() }]);
  makeNamesUnique(fields);
  const marks = new Map([...positions].map(([{ text }, position]) => [text, position]));
  return { fields, runs, digitCount: numbers.length, marks };
}
