import { quote, refusal } from '../base/errors';
import { NO_GLYPH } from './cell';
import { type Decimal, parseDecimal } from '../values/decimal';
import { foldText } from '../values/fold';
import type { TextField } from './glass';
import { describeNumber, layOutNumber, NO_UNIT, passesForDigit } from './number';
import { type NumberText, readNumberText } from '../values/number-text';
import { meansNoNumber } from '../values/words';
import type { FormatSettings } from './options';
import { renderAbsent, type Rendering, still } from './rendering';
import { isScaled, scaled } from './scale';
import { COLON, DP } from './strokes';
import {
  layOutText,
  missingFromScroll,
  scrollWindow,
  type TextLayout,
  toScrollUnits,
} from './text';

// Text on a text field, and the choice between showing it as typed and fitting it as a number.

/** An id like "00E123" or "1234F" is neither an exponent nor a temperature. */
const HEXADECIMAL_ID = /^(?=.*[A-F])[\dA-F]+$/i;

export function renderNumber(
  field: TextField,
  value: Decimal | undefined,
  options: FormatSettings,
): Rendering {
  const wantedUnit = options.unit === '' ? NO_UNIT : foldText(options.unit, field.customGlyphs);
  const layout = value && layOutNumber(field.cells, scaled(value, options), wantedUnit, options);
  if (!layout) return renderAbsent(field, 'tooBig');
  const { masks, unit } = layout;
  if (wantedUnit.length === 0) return still(masks, describeNumber(layout));
  if (unit.length === 0) return { ...still(masks, describeNumber(layout)), remark: 'unitLeftOff' };
  const lastCell = field.cells[field.cells.length - 1];
  const missing = unit.filter((character) => lastCell.glyph(character) === NO_GLYPH);
  return still(masks, describeNumber(layout) + unit.join(''), missing.join(''));
}

/** The node's unit never relabels a value that names another: "2 kW" is not 2 W. */
function unitFor(written: string, { unit, format, scale }: FormatSettings): string {
  // Once multiplied, it is no longer in the unit that it came in.
  if (scale !== 1) return unit;
  if (unit === '') return format === 'number' ? '' : written;
  const own = unit.trim().normalize('NFKC');
  const isShortForm = written.startsWith('°') && (own === '°' || written === `°${own}`);
  return written === '' || written === own || isShortForm ? unit : written;
}

function renderNumberText(
  field: TextField,
  number: NumberText,
  options: FormatSettings,
): Rendering {
  const unit = unitFor(number.unit, options);
  const rendering = renderNumber(field, parseDecimal(number.plain), { ...options, unit });
  const isInDoubt = number.isAmbiguous && rendering.remark !== 'tooBig';
  return isInDoubt ? { ...rendering, remark: 'ambiguous' } : rendering;
}

export function isShownAsTyped(layout: TextLayout | undefined): layout is TextLayout {
  return layout !== undefined && layout.missing === '' && layout.looseMarks === 0;
}

/** A node with decimals, a unit, a scale or a decimal mark is there to show numbers, however they arrive. */
function expectsNumbers(options: FormatSettings): boolean {
  const { format, decimals, unit, zeroPad, decimalMark } = options;
  if (format === 'number' || isScaled(options)) return true;
  return decimals !== undefined || unit !== '' || zeroPad || decimalMark !== 'auto';
}

function wouldBeMisread(
  field: TextField,
  text: string,
  number: NumberText,
  layout: TextLayout | undefined,
): boolean {
  const touchesUnit = number.unit !== '' && !text.includes(` ${number.unit}`);
  if (touchesUnit && passesForDigit(field.cells, number.unit[0])) return true;
  // With several marks it may as well be an IP address or a version, which must stay as typed.
  if (/[.,].*[.,]/.test(text)) return false;
  return !isShownAsTyped(layout);
}

function renderIfNumber(
  field: TextField,
  text: string,
  layout: TextLayout | undefined,
  options: FormatSettings,
): Rendering | undefined {
  if (expectsNumbers(options) && meansNoNumber(text)) return renderAbsent(field, 'noValue');
  const number = readNumberText(text, options.decimalMark);
  if (options.format === 'number') {
    if (number) return renderNumberText(field, number, options);
    throw refusal(
      'BAD_PAYLOAD',
      `The value for ${quote(field.name)}`,
      text,
      'a number, since the format is number',
    );
  }
  if (!number) return undefined;
  const hasNodesUnit = number.unit !== '' && number.unit === options.unit.trim();
  if (HEXADECIMAL_ID.test(text.trim()) && !hasNodesUnit) return undefined;
  const isFitted = expectsNumbers(options) || wouldBeMisread(field, text, number, layout);
  return isFitted ? renderNumberText(field, number, options) : undefined;
}

/** On a glass with dots and no colon, "12:34" shows as "12.34", so that its colon takes no digit. */
function withDotsForColons({ cells }: TextField, characters: readonly string[]): readonly string[] {
  if (!characters.includes(':')) return characters;
  const hasOnlyDots = cells.some((cell) => cell.has(DP)) && !cells.some((cell) => cell.has(COLON));
  if (!hasOnlyDots) return characters;
  return [...characters.join('').replace(/(?<=\d):(?=\d)/g, '.')];
}

export function renderString(field: TextField, text: string, options: FormatSettings): Rendering {
  const { cells, customGlyphs } = field;
  const typed = foldText(text, customGlyphs);
  const folded = typed.join('');
  const characters = withDotsForColons(field, typed);
  // Blanks that only pad a text to a fixed length are no reason to scroll it.
  const layout =
    layOutText(cells, characters, options.align) ??
    layOutText(cells, [...characters.join('').trimEnd()], options.align);
  const number =
    options.format === 'text' ? undefined : renderIfNumber(field, text, layout, options);
  if (number) return number;
  if (layout) return still(layout.masks, folded, layout.missing);
  const scroll = toScrollUnits(cells, characters);
  return {
    ...still(scrollWindow(cells, scroll, 0), folded, missingFromScroll(cells, scroll)),
    scroll,
  };
}
