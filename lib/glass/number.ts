import { type Cell, NO_GLYPH } from './cell';
import { type Decimal, roundedDigits } from '../values/decimal';
import { fontGlyph } from './fonts';
import type { FormatSettings } from './options';
import { blankCells, offsetAt } from './placement';
import { DP, parseGlyph, STROKE_MASKS, STROKES_BY_KIND } from './strokes';

type NumberOptions = Pick<FormatSettings, 'decimals' | 'align' | 'zeroPad'>;

export interface NumberLayout {
  masks: number[];
  /** The digits shown, without sign or point. */
  digits: string;
  decimals: number;
  isNegative: boolean;
  unit: readonly string[];
}

/** A leading half digit with just these strokes shows a minus and a 1 together. */
const MINUS_ONE = parseGlyph('bcg') ?? 0;
export const NO_UNIT: readonly string[] = [];

const isSignedHalfDigit = (cell: Cell): boolean =>
  cell.has(MINUS_ONE) && cell.glyph('7') === NO_GLYPH && cell.glyph('4') === NO_GLYPH;

/** Fills `masks` with the number from cell `first` on. False if some stroke or the dot is not on the glass there. */
function place(
  cells: readonly Cell[],
  layout: NumberLayout,
  first: number,
  zeroPad: boolean,
): boolean {
  const { masks, digits, decimals, unit } = layout;
  if (decimals > 0 && !cells[first + digits.length - decimals - 1].has(DP)) return false;
  for (let cell = 0; cell < masks.length; cell++) {
    const position = cell - first;
    masks[cell] =
      position >= 0 && position < digits.length ? cells[cell].glyph(digits[position]) : 0;
    if (masks[cell] === NO_GLYPH) return false;
  }
  if (layout.isNegative || zeroPad) {
    if (!placeSignAndZeros(cells, layout, first, zeroPad)) return false;
  }
  if (decimals > 0) masks[first + digits.length - decimals - 1] |= DP;
  for (let position = 0; position < unit.length; position++) {
    const cell = first + digits.length + position;
    // A dot in the unit could pass for a decimal point.
    masks[cell] = cells[cell].glyphOrBlank(unit[position]) & ~DP;
  }
  return true;
}

function placeSignAndZeros(
  cells: readonly Cell[],
  { masks, digits, isNegative }: NumberLayout,
  first: number,
  zeroPad: boolean,
): boolean {
  const canShow = (cell: number, character: string): boolean =>
    cell >= 0 && cells[cell].glyph(character) !== NO_GLYPH;
  const hasRoomForZero = (cell: number): boolean =>
    canShow(cell, '0') && (!isNegative || canShow(cell - 1, '-'));
  let lead = first;
  while (zeroPad && hasRoomForZero(lead - 1)) {
    lead--;
    masks[lead] = cells[lead].glyph('0');
  }
  if (!isNegative) return true;
  if (canShow(lead - 1, '-')) masks[lead - 1] = cells[lead - 1].glyph('-');
  else if (digits[0] === '1' && isSignedHalfDigit(cells[first])) masks[first] = MINUS_ONE;
  else return false;
  return true;
}

function fit(
  cells: readonly Cell[],
  value: Decimal,
  unit: readonly string[],
  options: NumberOptions,
): NumberLayout | undefined {
  const align = options.align === 'auto' || options.zeroPad ? 'right' : options.align;
  const room = cells.length - unit.length;
  const masks = blankCells(cells.length);
  // Rounding comes first at each try, since it can add a digit: 9.9996 becomes 10.00.
  for (
    let decimals = Math.min(options.decimals ?? value.fraction.length, room - value.whole.length);
    decimals >= 0;
    decimals--
  ) {
    const digits = roundedDigits(value, decimals);
    const isNegative = value.isNegative && /[1-9]/.test(digits);
    const layout = { masks, digits, decimals, isNegative, unit };
    const spare = room - digits.length;
    for (let attempt = 0; attempt <= spare; attempt++) {
      if (place(cells, layout, offsetAt(align, spare, attempt), options.zeroPad)) return layout;
    }
  }
  return undefined;
}

const shapesOf = (characters: string): number[] =>
  [...characters].map((character) => fontGlyph(7, character) ?? 0);

/** The digits, and the letters that people read as one: an l as 1, and a q as 9. */
const DIGIT_SHAPES = new Set(shapesOf('0123456789lq'));

/** A digit with one stroke more or less: on seven segments a k is nearly a 6, and a W nearly an 8. */
const NEAR_DIGIT_SHAPES = new Set(
  shapesOf('0123456789').flatMap((digit) =>
    STROKES_BY_KIND[7].map((stroke) => digit ^ (STROKE_MASKS.get(stroke) ?? 0)),
  ),
);

/** On seven segments "12s" reads 125, and at a glance "12kW" reads 1268. */
export function passesForDigit(cells: readonly Cell[], character: string): boolean {
  return cells.some((cell) => {
    // A unit is drawn without its dot.
    const shape = cell.glyph(character) & ~DP;
    return DIGIT_SHAPES.has(shape) || (cell.kind === 7 && NEAR_DIGIT_SHAPES.has(shape));
  });
}

/**
 * Short of room, it drops decimals and then the unit. A unit that looks like a digit needs a blank
 * before it, and is dropped before any decimal: "22 s" would read as 22.5. Undefined if nothing fits.
 */
export function layOutNumber(
  cells: readonly Cell[],
  value: Decimal,
  unit: readonly string[],
  options: NumberOptions,
): NumberLayout | undefined {
  if (unit.length === 0) return fit(cells, value, NO_UNIT, options);
  if (!passesForDigit(cells, unit[0])) {
    return fit(cells, value, unit, options) ?? fit(cells, value, NO_UNIT, options);
  }
  const bare = fit(cells, value, NO_UNIT, options);
  const spaced = fit(cells, value, [' ', ...unit], options);
  return spaced && spaced.decimals === bare?.decimals ? spaced : bare;
}

export function describeNumber({ digits, decimals, isNegative }: NumberLayout): string {
  const size = decimals === 0 ? digits : `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
  return isNegative ? `-${size}` : size;
}

export function dashes(cells: readonly Cell[]): number[] {
  return cells.map((cell) => cell.glyphOrBlank('-'));
}
