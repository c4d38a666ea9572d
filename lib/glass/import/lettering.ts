import { listChoices, refusal } from '../../base/errors';
import { checkChoice, isRecord } from '../../values/basic';
import { INNER_STROKES, type Stroke, STROKE_NAMES } from '../strokes';
import { best } from './table';

/** The letters that each convention gives to the inner strokes, in the order of INNER_STROKES. Of two with the same letters, the likelier is first. */
const LETTERINGS = {
  adafruit: 'G1 G2 H J K L M N',
  tm16xx: 'G1 G2 H J K N M L',
  linux: 'G1 G2 H I J K L M',
  'vim-878': 'G K H I J N M L',
  'g-k-from-left': 'G K H I J L M N',
  'st-discovery': 'G M H J K Q P N',
} as const;

export type LetteringName = keyof typeof LETTERINGS;
export const LETTERING_NAMES = Object.keys(LETTERINGS) as LetteringName[];

const OUTER_LETTERS = ['A', 'B', 'C', 'D', 'E', 'F', 'G', 'A1', 'A2', 'D1', 'D2', 'G1', 'G2'];
/** A 14-segment digit has six letters or more beyond G. Up to three can be icons, such as H1 and K1. */
const FEWEST_INNER_LETTERS = 4;

export interface Lettering {
  /** Undefined for seven segments. */
  name: LetteringName | undefined;
  strokes: Map<string, Stroke>;
}

const lettersOf = (name: LetteringName): string[] => LETTERINGS[name].split(' ');

/** What the letters on this table's digits mean. `asked` is a convention's name, or strokes by letter. */
export function chooseLettering(
  letters: ReadonlySet<string>,
  asked: unknown,
  warnings: string[],
): Lettering {
  const strokes = new Map(OUTER_LETTERS.map((letter) => [letter, letter.toLowerCase() as Stroke]));
  const isInner = (letter: string): boolean => !OUTER_LETTERS.includes(letter);
  const fit = (name: LetteringName): number =>
    lettersOf(name).filter((letter) => letters.has(letter)).length;
  const likeliest = best(LETTERING_NAMES, fit) ?? 'adafruit';
  const hasDiagonals =
    lettersOf(likeliest).filter((letter) => isInner(letter) && letters.has(letter)).length >=
    FEWEST_INNER_LETTERS;
  if (asked !== undefined && typeof asked !== 'string' && !isRecord(asked)) {
    throw refusal(
      'BAD_SETTING',
      'lettering',
      asked,
      `${listChoices(LETTERING_NAMES)}, or strokes by letter like {"H": "j"}`,
    );
  }
  const guessed = hasDiagonals ? likeliest : undefined;
  const name =
    typeof asked === 'string'
      ? checkChoice('BAD_SETTING', 'lettering', asked, LETTERING_NAMES)
      : guessed;
  if (name) lettersOf(name).forEach((letter, index) => strokes.set(letter, INNER_STROKES[index]));
  for (const [letter, stroke] of Object.entries(isRecord(asked) ? asked : {})) {
    const checked = checkChoice('BAD_SETTING', `The stroke for ${letter}`, stroke, STROKE_NAMES);
    strokes.set(letter.toUpperCase(), checked);
  }
  if (name && asked === undefined) {
    const rivals = LETTERING_NAMES.filter((other) => other !== name && fit(other) === fit(name));
    warnings.push(
      `The letters of the diagonals were read as in the "${name}" lettering${rivals.length > 0 ? `, though ${listChoices(rivals)} fits as well` : ''}. ` +
        'Check K, M, N and X on the glass.',
    );
  }
  return { name, strokes };
}
