import type { TimeOfDay } from '../values/time';
import { type Cell, NO_GLYPH } from './cell';
import type { Alignment, FormatSettings } from './options';
import { blankCells, offsetAt } from './placement';
import { COLON, DP } from './strokes';

export interface TimeLayout {
  masks: number[];
  text: string;
}

/** The mark that follows a pair of digits: 0 for none, and undefined if this cell lacks it. */
function markAfterPair(cell: Cell, pair: number, firstMark: number): number | undefined {
  if (firstMark === 0) return 0;
  return (pair === 0 ? [firstMark] : [COLON, DP]).find((mark) => cell.has(mark));
}

function place(
  cells: readonly Cell[],
  digits: string,
  first: number,
  firstMark: number,
  showsMarks: boolean,
): number[] | undefined {
  const masks = blankCells(cells.length);
  for (let position = 0; position < digits.length; position++) {
    const cell = cells[first + position];
    const glyph = cell.glyph(digits[position]);
    // A half digit cannot show a leading zero, and need not.
    const isLeadingZero = position === 0 && digits[0] === '0';
    if (glyph === NO_GLYPH && !isLeadingZero) return undefined;
    const endsPair = position % 2 === 1 && position < digits.length - 1;
    const mark = endsPair ? markAfterPair(cell, position >> 1, firstMark) : 0;
    if (mark === undefined) return undefined;
    masks[first + position] = Math.max(0, glyph) | (showsMarks ? mark : 0);
  }
  return masks;
}

/** Pairs of digits with one of `marks` after the first, as near to the aligned place as they fit. */
function layOutPairs(
  cells: readonly Cell[],
  pairs: readonly string[],
  marks: readonly number[],
  align: Alignment,
  showsMarks: boolean,
): TimeLayout | undefined {
  const digits = pairs.join('');
  const spare = cells.length - digits.length;
  for (const mark of marks) {
    for (let attempt = 0; attempt <= spare; attempt++) {
      const first = offsetAt(align === 'auto' ? 'left' : align, spare, attempt);
      const masks = place(cells, digits, first, mark, showsMarks);
      if (masks) return { masks, text: pairs.join(':').trim() };
    }
  }
  return undefined;
}

/**
 * Puts the hours before a colon of the glass, or else a dot. The seconds go when there is no room
 * or no mark for them. Only a glass with no mark to use runs the digits together.
 */
export function layOutTime(
  cells: readonly Cell[],
  time: TimeOfDay,
  options: FormatSettings,
  showsMarks: boolean,
): TimeLayout | undefined {
  const [hours, ...rest] = time;
  const pairs = [
    options.hour12 ? String(hours % 12 || 12).padStart(2, ' ') : String(hours).padStart(2, '0'),
    ...rest.map((part) => String(part).padStart(2, '0')),
  ];
  const forms = options.showSeconds ? [pairs, pairs.slice(0, 2)] : [pairs.slice(0, 2)];
  for (const marks of [[COLON, DP], [0]]) {
    for (const form of forms) {
      const layout = layOutPairs(cells, form, marks, options.align, showsMarks);
      if (layout) return layout;
    }
  }
  return undefined;
}
