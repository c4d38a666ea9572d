// The spellings that pin tables use for the things that are not segments.

const EMPTY = /^(?:[-–—_*/\\]+|:?-+:?|n[./]?[ca]\.?|none|null)$/i;
const COMMON = /^(?:(?:com(?:mon)?|bp)[\s_.-]*(\d{1,2})|(\d{1,2})[\s_-]*com):?$/i;
const BARE_COMMON = /^(?:com(?:mon)?s?|bp|backplane)$/i;
const HEADING =
  /^(?:(?:lcd|glass)[\s_]*)?(?:pins?|pads?|seg(?:ment)?s?|no\.?|#)(?:[\s_]*(?:name|no\.?|number|#))?:?$/i;
const STROKE_LIKE =
  /^(?:\d{1,2}[-_ ]?[a-g]|[a-g][-_ ]?\d{1,2}|[a-z]{1,5}_?\d{1,2}[-_.][a-g]|d(?:ig(?:it)?)?\d{1,2}[a-g])$/i;
const PIN_LABEL = /^(?:(?:lcd[ _]?)?(?:seg(?:ment)?|pin|s)[ _#]*)?\d+$/i;

/** Longer than any name that the importer accepts. */
const MAX_FOLDED_CHARACTERS = 200;

/** Turns full-width letters into plain ones. ASCII is skipped, since this is slow and runs often. */
const narrow = (text: string): string =>
  text.length <= MAX_FOLDED_CHARACTERS && /[^ -~]/.test(text) ? text.normalize('NFKC') : text;

/** The form in which names are compared: full-width letters and case make no difference. */
export const plain = (text: string): string => narrow(text).toUpperCase();

export const isEmptyMark = (text: string): boolean => text === '' || EMPTY.test(narrow(text));
export const isBareCommon = (text: string): boolean => BARE_COMMON.test(narrow(text));
export const isHeading = (text: string): boolean => HEADING.test(narrow(text));
export const isStrokeLike = (text: string): boolean => STROKE_LIKE.test(narrow(text));
export const isWholeNumber = (text: string): boolean => /^\d+$/.test(narrow(text));

export const isPinLabel = (text: string): boolean => PIN_LABEL.test(narrow(text));

/** A name with # for each of its numbers. */
export const patternOf = (text: string): string => plain(text).replace(/\d+/g, '#');

/** Names that differ only in their numbers, like the cells of a header: "bit0 bit1 bit2". */
export function isNumberedRun(texts: readonly string[]): boolean {
  return (
    texts.length > 1 && new Set(texts.map(patternOf)).size === 1 && /^\D*\d+\W?$/.test(texts[0])
  );
}

export const isCommon = (text: string): boolean => COMMON.test(narrow(text));

export const holdsStroke = (cells: readonly { text: string }[]): boolean =>
  cells.some(({ text }) => isStrokeLike(text));

export function commonNumber(text: string): number | undefined {
  const match = COMMON.exec(narrow(text));
  return match ? Number(match[1] ?? match[2]) : undefined;
}
