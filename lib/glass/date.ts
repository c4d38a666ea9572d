import { refusal } from '../base/errors';
import type { TextField } from './glass';
import type { FormatSettings } from './options';
import { isShownAsTyped } from './render-string';
import { renderAbsent, type Rendering, still } from './rendering';
import { layOutText } from './text';
import { readMoment } from '../values/time';
import { toWallClock } from '../values/zone';

const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
/** A dash serves where the glass lacks a dot. A colon would make the date read as a time. */
const SEPARATORS = ['.', '-'];

const twoDigits = (count: number): string => String(count).padStart(2, '0');

/** A Date whose UTC fields are the day in `timeZone`. */
function readDay(value: unknown, timeZone: string): Date {
  const epochMs = readMoment(value, timeZone);
  const day = new Date(epochMs === undefined ? NaN : toWallClock(epochMs, timeZone));
  if (!Number.isNaN(day.getTime())) return day;
  throw refusal(
    'BAD_PAYLOAD',
    'A date',
    value,
    'a timestamp in seconds or milliseconds, a Date, or ISO text like "2026-01-31"',
  );
}

/** The ways to write a day, best first. Short of room, the year goes before the weekday does. */
function formsOf(day: Date, { dateOrder, showWeekday }: FormatSettings): string[] {
  const dayAndMonth = [day.getUTCDate(), day.getUTCMonth() + 1];
  const [first, second] = dateOrder === 'dmy' ? dayAndMonth : dayAndMonth.reverse();
  const pair = [twoDigits(first), twoDigits(second)];
  const year = day.getUTCFullYear();
  const lengths = [[...pair, String(year)], [...pair, twoDigits(year % 100)], pair];
  const dates = SEPARATORS.flatMap((separator) => lengths.map((parts) => parts.join(separator)));
  const weekday = WEEKDAYS[day.getUTCDay()];
  const weekdays = showWeekday ? [weekday, weekday.slice(0, 2)] : [];
  return [
    ...dates.flatMap((date) => weekdays.map((name) => `${name} ${date}`)),
    ...dates,
    // A leading half digit has no zero.
    `${first}.${pair[1]}`,
    pair.join(''),
  ];
}

/** Like "21.12", with the year where it fits. Throws BAD_PAYLOAD for a value that names no day. */
export function renderDate(field: TextField, value: unknown, options: FormatSettings): Rendering {
  for (const form of formsOf(readDay(value, options.timeZone), options)) {
    const layout = layOutText(field.cells, [...form], options.align);
    if (isShownAsTyped(layout)) return still(layout.masks, form);
  }
  return renderAbsent(field, 'tooBig');
}
