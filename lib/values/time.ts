import { refusal } from '../base/errors';
import { isDate, isShortText, toNumber } from './basic';
import { fromWallClock } from './zone';

/** Hours from 0 to 23, minutes, seconds. */
export type TimeOfDay = readonly [number, number, number];

const ISO_TIME =
  /^(\d{4}-\d\d-\d\d[T ])?([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?(Z|[+-]\d\d:?\d\d)?$/i;

function inZone(date: Date, zoneFormat: Intl.DateTimeFormat | undefined): TimeOfDay {
  if (!zoneFormat) return [date.getHours(), date.getMinutes(), date.getSeconds()];
  const [hours, minutes, seconds] = zoneFormat.format(date).split(':').map(Number);
  return [hours, minutes, seconds];
}

/** As milliseconds these would be days in 1970, which nobody means. As seconds they start in 2001. */
const EPOCH_SECONDS = { min: 1e9, max: 1e11 };

function toEpochMs(value: unknown): number {
  if (isDate(value)) return value.getTime();
  const timestamp = toNumber(value);
  const isSeconds = timestamp >= EPOCH_SECONDS.min && timestamp <= EPOCH_SECONDS.max;
  return isSeconds ? timestamp * 1000 : timestamp;
}

const ISO_DAY = /^\d{4}-\d\d-\d\d$/;

/** JavaScript would take 30 February for a day in March. */
function isRealDay(day: string): boolean {
  const midnight = new Date(`${day}T00:00Z`);
  return !Number.isNaN(midnight.getTime()) && midnight.toISOString().startsWith(day);
}

function momentInText(text: string, timeZone: string): number {
  const iso = ISO_TIME.exec(ISO_DAY.test(text) ? `${text}T00:00` : text);
  if (!iso?.[1]) return NaN;
  const day = iso[1].slice(0, -1);
  if (!isRealDay(day)) return NaN;
  const afterHours = iso[0].slice(iso[0].indexOf(':')).toUpperCase();
  const written = `${day}T${iso[2].padStart(2, '0')}${afterHours}`;
  const hasZone = iso[5] !== undefined;
  return hasZone ? Date.parse(written) : fromWallClock(Date.parse(`${written}Z`), timeZone);
}

/**
 * Milliseconds since 1970, from a Date, a Unix timestamp in seconds or milliseconds, or ISO text with
 * its date. Text with no zone is taken in `timeZone`, an IANA name or empty for the host's zone.
 * Undefined for anything else, such as a number below 10⁹, which may be a time span.
 */
export function readMoment(value: unknown, timeZone = ''): number | undefined {
  let epochMs = NaN;
  if (isDate(value) || toNumber(value) >= EPOCH_SECONDS.min) epochMs = toEpochMs(value);
  else if (isShortText(value)) epochMs = momentInText(value.trim(), timeZone);
  return Number.isNaN(new Date(epochMs).getTime()) ? undefined : epochMs;
}

const SECONDS_PER_DAY = 86_400;

function afterMidnight(seconds: number): TimeOfDay {
  return [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, Math.floor(seconds) % 60];
}

/** A time written without a zone is already wall-clock time, and is shown as written. */
export function readTime(value: unknown, zoneFormat: Intl.DateTimeFormat | undefined): TimeOfDay {
  const iso = typeof value === 'string' ? ISO_TIME.exec(value.trim()) : null;
  if (iso && iso[5] === undefined) return [Number(iso[2]), Number(iso[3]), Number(iso[4] ?? 0)];
  const seconds = toNumber(value);
  if (seconds >= 0 && seconds < SECONDS_PER_DAY) return afterMidnight(seconds);
  const date = new Date(iso ? iso[0] : toEpochMs(value));
  if (!Number.isNaN(date.getTime())) return inZone(date, zoneFormat);
  throw refusal(
    'BAD_PAYLOAD',
    'A time',
    value,
    'seconds after midnight, a timestamp in seconds or milliseconds, a Date, or ISO text like "2026-01-31T07:30:00Z"',
  );
}
