import { refusal } from '../base/errors';
import { isDate, isShortText, toNumber } from '../base/values';
import { type Cell, NO_GLYPH } from './cell';
import type { Alignment, FormatSettings } from './options';
import { blankCells, offsetAt } from './placement';
import { COLON, DP } from './strokes';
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
