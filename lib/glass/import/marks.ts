import { quote } from '../../base/errors';
import { checkNumber } from '../../values/basic';
import { checkChosenNames } from './choices';
import type { Digits, Named } from './digits';
import type { Meaning } from './names';
import { plain } from './words';

// Which digit each dot, colon and apostrophe stands after. Positions count from 1 at the left, and
// 0 makes the mark an icon.

type MarkMeaning = Extract<Meaning, { kind: 'mark' }>;

interface Placing {
  position: number;
  isGuess: boolean;
}

/** H is the dot in some tables, and something else in others. */
const LETTER_H = /^[\d\W_]*H[\d\W_]*$/i;

/** A clock has its colons after digits 2 and 4, whatever they are called. Undefined if these are no clock's. */
function clockColonPosition(
  named: Named,
  number: number | undefined,
  all: readonly Named[],
  digitCount: number,
): number | undefined {
  const colons = all
    .filter(({ meaning }) => meaning.kind === 'mark' && meaning.mark === 'colon')
    .sort((left, right) => left.text.localeCompare(right.text));
  if (colons.length === 1 && (number ?? 1) <= 1)
    return digitCount > 2 ? Math.min(2, digitCount - 2) : Math.min(1, digitCount);
  const fitBetweenPairs = colons.length * 2 < digitCount && (number ?? 0) <= colons.length;
  return fitBetweenPairs ? 2 * (colons.indexOf(named) + 1) : undefined;
}

function digitsOnSamePin(named: Named, all: readonly Named[]): number[] {
  return all.flatMap(({ pinLabel, meaning }) =>
    pinLabel === named.pinLabel && meaning.kind === 'strokes' ? meaning.digit : [],
  );
}

function likeliestPlacing(
  named: Named,
  { mark, number, isNumberFirst }: MarkMeaning,
  all: readonly Named[],
  digits: Digits,
): Placing {
  const mayBeClockColon = mark === 'colon' && !isNumberFirst;
  const clockPosition = mayBeClockColon
    ? clockColonPosition(named, number, all, digits.numbers.length)
    : undefined;
  const pinDigits = digitsOnSamePin(named, all);
  const position = clockPosition ?? digits.numbers.indexOf(number ?? pinDigits[0]) + 1;
  const isGuess =
    position === 0 || number === undefined || mayBeClockColon || LETTER_H.test(named.text);
  const isTaken = isGuess && digits.ownerOf(position - 1, mark) !== undefined;
  // Some glasses number their dots apart from their digits, so DP2 on a pin of digit 3 may follow either.
  const disagreesWithPin =
    mark === 'dp' && pinDigits.length > 0 && !pinDigits.some((digit) => digit === number);
  return { position: isTaken ? 0 : position, isGuess: isGuess || disagreesWithPin };
}

function askedPlacing(named: Named, asked: unknown, digits: Digits): Placing {
  const allowed = { min: 0, max: digits.cells.length, whole: true };
  const what = `The digit that ${named.text} stands after`;
  return { position: checkNumber('BAD_SETTING', what, asked, allowed), isGuess: false };
}

function warningOfGuess({ text }: Named, position: number): string {
  if (position === 0)
    return `${quote(text)} belongs to no digit that can be told, so it is an icon.`;
  return `${quote(text)} was put after digit ${position} from the left. Check that against the glass.`;
}

/** Puts the marks on their digits, and returns where each went. `chosen` is by plain name. */
export function placeMarks(
  all: readonly Named[],
  digits: Digits,
  chosen: ReadonlyMap<string, unknown>,
  warnings: string[],
): Map<Named, number> {
  const positions = new Map<Named, number>();
  for (const named of all) {
    if (named.meaning.kind !== 'mark') continue;
    const asked = chosen.get(plain(named.text));
    const { position, isGuess } =
      asked === undefined
        ? likeliestPlacing(named, named.meaning, all, digits)
        : askedPlacing(named, asked, digits);
    if (isGuess) warnings.push(warningOfGuess(named, position));
    if (position > 0) digits.put(position - 1, named.meaning.mark, named);
    positions.set(named, position);
  }
  const names = [...positions.keys()].map(({ text }) => text);
  checkChosenNames('A name in marks', chosen, names);
  return positions;
}
