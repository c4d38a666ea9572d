import { refusal } from '../base/errors';
import { isShortText, toNumber } from './basic';
import { readNumberText } from './number-text';

/** What a bare number counts, where it stands for a time span. */
export const SPAN_UNITS = ['seconds', 'minutes', 'hours'] as const;
export type SpanUnit = (typeof SPAN_UNITS)[number];

/** "4:59", "0:04:59.35", and with days in front: Tasmota's "1T00:04:59", Python's "1 day, 0:04:59". */
const TWO_PARTS = /^(\d{1,6}):([0-5]\d(?:[.,]\d+)?)$/;
const THREE_PARTS = /^(?:(\d{1,6})(?:T| days?, ))?(\d{1,6}):([0-5]?\d):([0-5]\d(?:[.,]\d+)?)$/;
/** ISO 8601, like "PT10M" or "P1DT2H". Months and years have no fixed length, and are left out. */
const ISO_SPAN =
  /^P(?!$)(?:(\d+)W)?(?:(\d+)D)?(?:T(?!$)(?:([\d.,]+)H)?(?:([\d.,]+)M)?(?:([\d.,]+)S)?)?$/i;
const SECONDS_PER_ISO_PART = [7 * 86_400, 86_400, 3600, 60, 1];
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
  const iso = ISO_SPAN.exec(text.trim());
  if (iso) {
    const parts = SECONDS_PER_ISO_PART.map((secondsEach, index) =>
      toSeconds(withFraction(iso[index + 1] ?? '0'), secondsEach),
    );
    return parts.reduce((sum, seconds) => sum + seconds);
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
