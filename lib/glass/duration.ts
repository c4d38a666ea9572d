import { refusal } from '../base/errors';
import { isShortText, toNumber } from '../base/values';
import type { TextField } from './glass';
import { readNumberText } from './number-text';
import type { FormatSettings, SpanUnit } from './options';
import { isShownAsTyped } from './render-string';
import { renderAbsent, type Rendering, still } from './rendering';
import { COLON, DP } from './strokes';
import { layOutText } from './text';

/** "4:59", "0:04:59.35", and with days in front: Tasmota's "1T00:04:59", Python's "1 day, 0:04:59". */
const TWO_PARTS = /^(\d{1,6}):([0-5]\d(?:[.,]\d+)?)$/;
const THREE_PARTS = /^(?:(\d{1,6})(?:T| days?, ))?(\d{1,6}):([0-5]?\d):([0-5]\d(?:[.,]\d+)?)$/;
const SECONDS_PER_SPAN_UNIT: Record<SpanUnit, number> = { seconds: 1, minutes: 60, hours: 3600 };
const SECONDS_PER_WRITTEN_UNIT = new Map([
  ['s', 1],
  ['sec', 1],
  ['ms', 0.001],
  ['min', 60],
  ['h', 3600],
]);

/** To the microsecond, since 1.13 * 3600 falls just short of 4068 and would lose a second. */
function toSeconds(count: number, secondsEach: number): number {
  return secondsEach === 1 ? count : Math.round(count * secondsEach * 1e6) / 1e6;
}

const withFraction = (digits: string): number => Number(digits.replace(',', '.'));

function secondsInText(text: string, spanUnit: SpanUnit): number {
  const twoParts = TWO_PARTS.exec(text.trim());
  if (twoParts) {
    const count = 60 * Number(twoParts[1]) + withFraction(twoParts[2]);
    return toSeconds(count, spanUnit === 'seconds' ? 1 : 60);
  }
  const threeParts = THREE_PARTS.exec(text.trim());
  if (threeParts) {
    const [, days = '0', hours, minutes, seconds] = threeParts;
    const allHours = 24 * Number(days) + Number(hours);
    return 3600 * allHours + 60 * Number(minutes) + withFraction(seconds);
  }
  const number = readNumberText(text, 'auto');
  if (!number) return NaN;
  const secondsEach =
    number.unit === ''
      ? SECONDS_PER_SPAN_UNIT[spanUnit]
      : SECONDS_PER_WRITTEN_UNIT.get(number.unit);
  return toSeconds(Number(number.plain), secondsEach ?? NaN);
}

/** A time span in seconds. A bare number counts in `spanUnit`. Throws BAD_PAYLOAD for anything else. */
export function readDuration(value: unknown, spanUnit: SpanUnit = 'seconds'): number {
  const seconds = isShortText(value)
    ? secondsInText(value, spanUnit)
    : toSeconds(toNumber(value), SECONDS_PER_SPAN_UNIT[spanUnit]);
  if (seconds >= 0 && seconds < Infinity) return seconds;
  throw refusal(
    'BAD_PAYLOAD',
    'A time span',
    value,
    `${spanUnit}, or text like "4:59" or "1:04:59"`,
  );
}

/** Splits a count of seconds into minutes and seconds, or of minutes into hours and minutes. */
function inSixties(count: number): string[] {
  return [String(Math.floor(count / 60)), String(count % 60).padStart(2, '0')];
}

/** Shorter ways to write a span, best first. Each has a letter, so that none reads as minutes and seconds. */
function shortForms(allMinutes: number): string[] {
  const [hours, minutes] = inSixties(allMinutes);
  if (allMinutes === 0) return [];
  return allMinutes < 60 ? [`${allMinutes}m`] : [`${hours}h${minutes}`, `${hours}h`];
}

/** As minutes and seconds, like "4:59". When that does not fit, like "1h40", and then like "12h". */
export function renderDuration(
  field: TextField,
  seconds: number,
  { align }: FormatSettings,
  round: (value: number) => number,
): Rendering {
  if (seconds >= Number.MAX_SAFE_INTEGER) return renderAbsent(field, 'tooBig');
  const side = align === 'auto' ? 'right' : align;
  const hasMarks = field.cells.some((cell) => cell.has(COLON) || cell.has(DP));
  const parts = inSixties(round(seconds));
  for (const mark of hasMarks ? [':', '.'] : ['']) {
    const layout = layOutText(field.cells, [...parts.join(mark)], side);
    if (isShownAsTyped(layout)) return still(layout.masks, parts.join(':'));
  }
  for (const form of shortForms(round(seconds / 60))) {
    const layout = layOutText(field.cells, [...form], side);
    if (isShownAsTyped(layout)) return still(layout.masks, form);
  }
  return renderAbsent(field, 'tooBig');
}
