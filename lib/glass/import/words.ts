// The spellings that pin tables use for the things that are not segments.

const EMPTY = /^(?:[-–—_*/\\]+|:?-+:?|n[./]?[ca]\.?|none|null)$/i;
const COMMON = /^(?:(?:com(?:mon)?|bp)[\s_.-]*(\d{1,2})|(\d{1,2})[\s_-]*com)$/i;
const BARE_COMMON = /^(?:com(?:mon)?s?|bp|backplane)$/i;
const HEADING =
  /^(?:(?:lcd|glass)[\s_]*)?(?:pins?|pads?|seg(?:ment)?s?|no\.?|#)(?:[\s_]*(?:name|no\.?|number|#))?$/i;
const STROKE_LIKE = /^(?:\d{1,2}[-_ ]?[a-g]|[a-g][-_ ]?\d{1,2})$/i;

/** The form in which names are compared: full-width letters and case make no difference. */
export const plain = (text: string): string => text.normalize('NFKC').toUpperCase();

export const isEmptyMark = (text: string): boolean => text === '' || EMPTY.test(plain(text));
export const isBareCommon = (text: string): boolean => BARE_COMMON.test(plain(text));
export const isHeading = (text: string): boolean => HEADING.test(plain(text));
export const isStrokeLike = (text: string): boolean => STROKE_LIKE.test(plain(text));
export const isWholeNumber = (text: string): boolean => /^\d+$/.test(plain(text));

export function commonNumber(text: string): number | undefined {
  const match = COMMON.exec(plain(text));
  return match ? Number(match[1] ?? match[2]) : undefined;
}
