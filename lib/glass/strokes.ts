/*
 *   a1   a2          a
 *  f h j k b       f   b       A glyph is a bit mask over the sixteen strokes on the left and
 *   g1   g2          g         three marks. A whole a, d or g is both of its halves, so one
 *  e l m n c       e   c       mask serves cells of 7, 14 and 16 segments.
 *   d1   d2          d
 */
const FINEST = [
  'a1',
  'a2',
  'b',
  'c',
  'd1',
  'd2',
  'e',
  'f',
  'g1',
  'g2',
  'h',
  'j',
  'k',
  'l',
  'm',
  'n',
  'dp',
  'colon',
  'apostrophe',
] as const;

export type Stroke = (typeof FINEST)[number] | 'a' | 'd' | 'g';
export type CellKind = 7 | 14 | 16;

const bitOf = (stroke: (typeof FINEST)[number]): number => 1 << FINEST.indexOf(stroke);

export const STROKE_MASKS: ReadonlyMap<string, number> = new Map<Stroke, number>([
  ['a', bitOf('a1') | bitOf('a2')],
  ['d', bitOf('d1') | bitOf('d2')],
  ['g', bitOf('g1') | bitOf('g2')],
  ...FINEST.map((stroke): [Stroke, number] => [stroke, bitOf(stroke)]),
]);

export const STROKE_NAMES = [...STROKE_MASKS.keys()] as Stroke[];

export const DP = bitOf('dp');
export const COLON = bitOf('colon');
export const APOSTROPHE = bitOf('apostrophe');

export const MARKS: readonly Stroke[] = ['dp', 'colon', 'apostrophe'];
export const INNER_STROKES: readonly Stroke[] = ['g1', 'g2', 'h', 'j', 'k', 'l', 'm', 'n'];

export const STROKES_BY_KIND: Record<CellKind, readonly Stroke[]> = {
  7: ['a', 'b', 'c', 'd', 'e', 'f', 'g'],
  14: ['a', 'b', 'c', 'd', 'e', 'f', ...INNER_STROKES],
  16: ['a1', 'a2', 'b', 'c', 'd1', 'd2', 'e', 'f', ...INNER_STROKES],
};

export function kindOf(strokes: readonly string[]): CellKind {
  if (strokes.some((stroke) => /^[ad][12]$/.test(stroke))) return 16;
  return INNER_STROKES.some((stroke) => strokes.includes(stroke)) ? 14 : 7;
}

/** The mask of stroke names run together, like "abcdg" or "a1 g2 dp". Undefined if one is no stroke. */
export function parseGlyph(names: string): number | undefined {
  let mask = 0;
  for (const name of names.toLowerCase().match(/apostrophe|colon|dp|[adg][12]|[^\s,]/g) ?? []) {
    const strokeMask = STROKE_MASKS.get(name);
    if (strokeMask === undefined) return undefined;
    mask |= strokeMask;
  }
  return mask;
}

export function isMark(stroke: string): boolean {
  return MARKS.some((mark) => mark === stroke);
}
