import { refusal } from '../base/errors';
import { isShortText, toNumber } from '../base/values';
import type { TextField } from './glass';
import { readNumberText } from './number-text';
import type { FormatSettings } from './options';
import { isShownAsTyped } from './render-string';
import { renderAbsent, type Rendering, still } from './rendering';
import { COLON, DP } from './strokes';
import { layOutText } from './text';

/** "4:59" is minutes and seconds, and "0:04:59.35" has hours too. */
const CLOCK_FORM = /^(?:(\d{1,6}):([0-5]?\d)|(\d{1,6})):([0-5]\d(?:[.,]\d+)?)$/;
const SECONDS_PER_UNIT = new Map([
  ['', 1],
  ['s', 1],
  ['sec', 1],
  ['ms', 0.001],
  ['min', 60],
  ['h', 3600],
]);

function secondsInText(text: string): number {
  const match = CLOCK_FORM.exec(text.trim());
  if (match) {
    const [, hours = '0', minutesAfterHours, minutesAlone, seconds] = match;
    return (
      3600 * Number(hours) +
      60 * Number(minutesAfterHours ?? minutesAlone) +
      Number(seconds.replace(',', '.'))
    );
  }
  const number = readNumberText(text, 'auto');
  return number ? Number(number.plain) * (SECONDS_PER_UNIT.get(number.unit) ?? NaN) : NaN;
}

/** A time span in seconds. Throws BAD_PAYLOAD for anything else. */
export function readDuration(value: unknown): number {
  const seconds = isShortText(value) ? secondsInText(value) : toNumber(value);
  if (seconds >= 0 && seconds < Infinity) return seconds;
  throw refusal('BAD_PAYLOAD', 'A time span', value, 'seconds, or text like "4:59" or "1:04:59"');
}

/** Splits a count of seconds into minutes and seconds, or of minutes into hours and minutes. */
function inSixties(count: number): string[] {
  return [String(Math.floor(count / 60)), String(count % 60).padStart(2, '0')];
}

/** As minutes and seconds, or as hours and minutes when that does not fit. */
export function renderDuration(
  field: TextField,
  seconds: number,
  { align }: FormatSettings,
  round: (value: number) => number,
): Rendering {
  const forms = [inSixties(round(seconds)), inSixties(round(seconds / 60))];
  const side = align === 'auto' ? 'right' : align;
  const hasMarks = field.cells.some((cell) => cell.has(COLON) || cell.has(DP));
  for (const form of seconds < Number.MAX_SAFE_INTEGER ? forms : []) {
    for (const mark of hasMarks ? [':', '.'] : ['']) {
      const layout = layOutText(field.cells, [...form.join(mark)], side);
      if (isShownAsTyped(layout)) return still(layout.masks, form.join(':'));
    }
  }
  return renderAbsent(field, 'tooBig');
}
