import type { Stroke } from '../strokes';
import { chooseLettering, type Lettering } from './lettering';
import { groupBy } from './table';
import { plain } from './words';

export type Mark = 'dp' | 'colon' | 'apostrophe';

/** What a name in the table stands for. Digits are numbered as the table numbers them. */
export type Meaning =
  | { kind: 'strokes'; digit: number; strokes: Stroke[] }
  | { kind: 'mark'; mark: Mark; number: number | undefined; isNumberFirst: boolean }
  | { kind: 'icon' };

const NUMBER_FIRST = /^(\d{1,2})[-_. ]?([A-U]|[ADG][12])$/;
const LETTER_FIRST = /^(?:([ADG][12])[-_. ]|([A-U])[-_ ]?)(\d{1,2})$/;
/** Several strokes on one segment, as on a half digit: 1BC, 1B/C or 1B,1C. */
const SHARED = /^(\d{1,2})([A-G](?:[,/+&. ]*(?:\1)?[A-G])+)$/;
const MARK_WORDS: readonly [Mark, RegExp][] = [
  ['dp', /^(?:D\.?P\.?|DOT|DEC|POINT|PT|P|\.)$/],
  ['colon', /^(?:COL(?:ON)?|CLN|::?)$/],
  ['apostrophe', /^(?:CA|AP(?:OS(?:TROPHE)?)?|['’])$/],
];

/** A digit's name and then its stroke or dot: A0-a, DIG1_F, D1F. */
const PREFIXED = /^(?:([A-Z]{1,5})_?(\d{1,2})[-_.]|(D|DIG|DIGIT)(\d{1,2}))([A-U]|[ADG][12]|DP)$/;
/** A digit has seven strokes, and a row of icons like CH1-A and CH1-B seldom has five letters. */
const FEWEST_PREFIXED_STROKES = 5;
/** More than a row of digits has, so that A1 and B1 get different numbers and the rows stay apart. */
const DIGITS_PER_PREFIX = 20;

/** Rewrites the prefixed names of digits as 1A is written. */
function withoutDigitPrefixes(names: readonly string[]): string[] {
  const parts = names.map((name) => {
    const [, prefix = '', digit = '', shortPrefix = '', shortDigit = '', letter = ''] =
      PREFIXED.exec(name) ?? [];
    return { name, prefix: prefix + shortPrefix, digit: Number(digit + shortDigit), letter };
  });
  const prefixes = [...groupBy(parts, ({ prefix }) => prefix)]
    .filter(([, group]) => groupBy(group, ({ letter }) => letter).size >= FEWEST_PREFIXED_STROKES)
    .map(([prefix]) => prefix)
    .sort();
  return parts.map(({ name, prefix, digit, letter }) =>
    prefixes.includes(prefix)
      ? `${DIGITS_PER_PREFIX * prefixes.indexOf(prefix) + digit}${letter}`
      : name,
  );
}

interface Lettered {
  digit: number;
  letter: string;
}

function numberFirst(name: string): Lettered | undefined {
  const match = NUMBER_FIRST.exec(name);
  return match ? { digit: Number(match[1]), letter: match[2] } : undefined;
}

function letterFirst(name: string): Lettered | undefined {
  const match = LETTER_FIRST.exec(name);
  return match ? { digit: Number(match[3]), letter: match[1] ?? match[2] } : undefined;
}

function markIn(name: string, isSevenSegment: boolean): Meaning | undefined {
  const [, before, word, after] = /^(\d{1,2})?[-_ ]?(\D+?)[-_ ]?(\d{1,2})?$/.exec(name) ?? [];
  if (word === undefined || (before && after)) return undefined;
  // Some tables carry on past G and call the dot H.
  const mark =
    MARK_WORDS.find(([, pattern]) => pattern.test(word))?.[0] ??
    (isSevenSegment && word === 'H' && (before ?? after) ? 'dp' : undefined);
  const number = (before ?? after) ? Number(before ?? after) : undefined;
  return mark && { kind: 'mark', mark, number, isNumberFirst: before !== undefined };
}

/** Reads all the names together, since "A1" is a stroke in one table and an icon in another. */
export function readNames(
  texts: readonly string[],
  askedLettering: unknown,
  warnings: string[],
): { meanings: Meaning[]; lettering: Lettering; letters: string[] } {
  const names = withoutDigitPrefixes(texts.map(plain));
  const outerCount = (read: typeof numberFirst): number =>
    names.filter((name) => /^[A-G]/.test(read(name)?.letter ?? '')).length;
  const read = outerCount(letterFirst) > outerCount(numberFirst) ? letterFirst : numberFirst;
  const lettered = names.map(read);
  const letters = new Set(lettered.flatMap((each) => each?.letter ?? []));
  const lettering = chooseLettering(letters, askedLettering, warnings);

  const meanings = names.map((name, index): Meaning => {
    const { digit = 0, letter = '' } = lettered[index] ?? {};
    const stroke = lettering.strokes.get(letter);
    if (stroke) return { kind: 'strokes', digit, strokes: [stroke] };
    const shared = SHARED.exec(name);
    const sharedLetters = shared?.[2].match(/[A-G]/g) ?? [];
    // "1DEG" could be strokes d, e and g, but in a table that also has "1D" it is a degree sign.
    const isOwn = (each: string): boolean =>
      lettered.some((other) => other?.digit === Number(shared?.[1]) && other.letter === each);
    const strokes = sharedLetters.map((each) => each.toLowerCase() as Stroke);
    if (shared && !sharedLetters.some(isOwn))
      return { kind: 'strokes', digit: Number(shared[1]), strokes };
    return markIn(name, lettering.name === undefined) ?? { kind: 'icon' };
  });
  return { meanings, lettering, letters: [...letters].sort() };
}
