const PLAIN = /^[ -~°]*$/;
/** Marks that take no room: accents, joiners and variation selectors. */
const DROPPED = /[\p{M}\p{Cf}]/u;
const LINE_ENDS = /[\n\r\u0085\u2028\u2029]+/;

/** What Unicode's own decomposition does not fold, or folds the wrong way for a display. */
const STAND_INS: Readonly<Record<string, string>> = {
  '°': 'º˚∘ᵒ',
  '-': '−–—‐‑‒―﹣',
  "'": '‘’′´ʼ',
  '"': '“”„″',
  ' ': '\t',
  '.': '·',
  ':': '∶',
  '/': '⁄∕÷',
  '<': '‹«',
  '>': '›»',
  u: 'µμ',
  x: '×х',
  ss: 'ß',
  ae: 'æ',
  AE: 'Æ',
  oe: 'œ',
  OE: 'Œ',
  o: 'øοо',
  O: 'ØΟО',
  d: 'đð',
  D: 'ĐÐ',
  l: 'ł',
  L: 'Ł',
  i: 'ı',
  A: 'ΑА',
  B: 'ΒВ',
  C: 'С',
  E: 'ΕЕ€',
  H: 'ΗН',
  K: 'ΚК',
  M: 'ΜМ',
  P: 'ΡР',
  T: 'ΤТ',
  X: 'ΧХ',
  a: 'а',
  c: 'с',
  e: 'е',
  p: 'р',
  y: 'у',
};

const STAND_IN_FOR = new Map(
  Object.entries(STAND_INS).flatMap(([plain, others]) =>
    [...others].map((other) => [other, plain] as const),
  ),
);

function foldOne(character: string, followsDigit: boolean): string {
  const standIn = STAND_IN_FOR.get(character);
  if (standIn !== undefined) return standIn;
  const decomposed = [...character.normalize('NFKD')]
    .filter((part) => !DROPPED.test(part))
    .join('');
  // "m²" may read "m2", but "10²" must never read "102".
  if (/\p{No}/u.test(character) && (followsDigit || decomposed.length > 1)) return character;
  return PLAIN.test(decomposed) ? decomposed : character;
}

/** Splits text into characters, folding what the fonts lack onto what they have. Custom glyphs are kept. */
export function foldText(text: string, customGlyphs: ReadonlyMap<string, unknown>): string[] {
  if (PLAIN.test(text)) return text.split('');
  const characters: string[] = [];
  // A blank stands for each line end inside the text, or "12" above "34" would read 1234.
  const lines = text
    .normalize('NFC')
    .split(LINE_ENDS)
    .filter((line) => line !== '');
  for (const character of lines.join(' ')) {
    if (customGlyphs.has(character)) characters.push(character);
    else characters.push(...foldOne(character, /\d/.test(characters.at(-1) ?? '')));
  }
  return characters;
}
