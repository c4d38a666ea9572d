import { badSetting } from '../base/errors';
import { ANY_NUMBER, type Stored } from '../values/basic';
import type { DecimalMark } from '../values/number-text';
import * as option from '../values/schema';
import type { SpanUnit } from '../values/span';

const DECIMAL_MARK_LABELS: Record<DecimalMark, string> = {
  auto: 'Automatic',
  point: 'Point: 2,033 is 2033',
  comma: 'Comma: 2.033 is 2033',
};
const SPAN_UNIT_LABELS: Record<SpanUnit, string> = {
  seconds: 'Seconds',
  minutes: 'Minutes',
  hours: 'Hours',
};

const checkDecimals = option.orBlank(option.numberIn({ min: 0, max: 20, whole: true }));

export const TIME_ZONE = option.trimmedText('Time zone', '', {
  placeholder: "the host's, or such as Europe/Berlin",
});

/** How values turn into segments. */
export const FORMAT_SCHEMA = option.defineSchema({
  /** Default `auto`. A clock, a calendar and a countdown run by themselves. */
  format: option.choice('Format', 'auto', {
    auto: 'Automatic',
    text: 'Text, as typed',
    number: 'Number (also from text)',
    time: 'Time, from the payload',
    clock: 'Clock, running by itself',
    date: 'Date, from the payload',
    calendar: "Today's date, running by itself",
    duration: 'Time span, from the payload',
    countdown: 'Countdown, running by itself',
  }),
  /** At most this many. By default as many as the value has. */
  decimals: option.entry<number, number | undefined>('Decimals', '', checkDecimals, {
    isUsed: ({ decimals }) => decimals !== 'auto',
    placeholder: 'as many as fit',
  }),
  /** For numbers that come as text. Default `auto`. */
  decimalMark: option.choice('Decimal mark', 'auto', DECIMAL_MARK_LABELS, {
    hint: 'For numbers that come as text.',
  }),
  /** Default `auto`: text left, numbers right. */
  align: option.choice('Align', 'auto', {
    auto: 'Text left, numbers right',
    left: 'Left',
    center: 'Centre',
    right: 'Right',
  }),
  /** Fills the field with leading zeros. Default false. */
  zeroPad: option.flag('Leading zeros', false),
  /** Shown after a number. It is left off when there is no room, or it would read as a digit. */
  unit: option.text('Unit', '', { placeholder: 'such as °C' }),
  /** Multiplies a number, exactly: 12470 at 0.001 is 12.47. Default 1. */
  scale: option.number('Multiply by', 1, ANY_NUMBER, { hint: '0.001 shows 12470 W as 12.47 kW.' }),
  /** Added after `scale`. Default 0. */
  offset: option.number('Then add', 0, ANY_NUMBER, {
    hint: '-0.5 corrects a sensor that reads half a degree high.',
  }),
  /** Dashes after this long with no new value. Default 0, which is never. */
  staleSeconds: option.seconds('Stale after', 0, {
    hint: 'Shows dashes when no value has come for this long. 0 is never.',
  }),
  /** What long text does. Default `loop`. */
  scroll: option.choice('Long text', 'loop', {
    loop: 'Scrolls round and round',
    once: 'Scrolls once',
  }),
  /** Default 300. */
  scrollStepMs: option.number('Step', 300, { min: 10, max: 60_000 }, { unit: 'ms' }),
  /** At the start of each round. Default 1000. */
  scrollPauseMs: option.number('Pause at start', 1000, { min: 0, max: 60_000 }, { unit: 'ms' }),
  /** Shows times from 1 to 12. Default false. */
  hour12: option.flag('12 hours', false),
  /** An icon that is lit after noon on a 12-hour time. */
  pmIcon: option.text('PM icon', ''),
  /** An IANA name. By default the host's zone. */
  timeZone: TIME_ZONE,
  /** Default false. */
  showSeconds: option.flag('Seconds', false),
  /** For a running clock. Default true. */
  blinkColon: option.flag('Blink colon', true),
  /** Default `dmy`, in which 21 December is 21.12. */
  dateOrder: option.choice('Date order', 'dmy', {
    dmy: 'Day first (21.12)',
    mdy: 'Month first (12.21)',
  }),
  /** Puts the day of the week before a date, where it fits. Default false. */
  showWeekday: option.flag('Weekday', false, { hint: 'Needs seven digits or more.' }),
  /** What a bare number means in a time span. Default `seconds`. With the others, "1:25" is 85 minutes. */
  spanUnit: option.choice('A number means', 'seconds', SPAN_UNIT_LABELS, {
    hint: 'With minutes or hours, 1:25 is an hour and 25 minutes.',
  }),
  /** The value at which a bar is empty. Default 0. */
  barMin: option.number('Bar empty at', 0, ANY_NUMBER),
  /** The value at which a bar is full. Default 100. */
  barMax: option.number('Bar full at', 100, ANY_NUMBER),
});

export interface FormatSettings extends option.SettingsOf<typeof FORMAT_SCHEMA> {
  /** Gives the time of day in `timeZone`. Undefined for the host's own zone. */
  zoneFormat: Intl.DateTimeFormat | undefined;
}

export type Alignment = FormatSettings['align'];

export function readZoneFormat(timeZone: string): Intl.DateTimeFormat | undefined {
  if (timeZone === '') return undefined;
  try {
    return new Intl.DateTimeFormat('en-GB', {
      timeZone,
      hourCycle: 'h23',
      hour: 'numeric',
      minute: 'numeric',
      second: 'numeric',
    });
  } catch {
    const allowed = 'an IANA name like "Europe/Berlin", or empty for the host\'s zone';
    throw badSetting(FORMAT_SCHEMA.timeZone, timeZone, allowed);
  }
}

export function readFormatSettings(stored: Stored): FormatSettings {
  const settings = option.readSettings(FORMAT_SCHEMA, stored);
  const { barMin, barMax, timeZone } = settings;
  if (barMin === barMax)
    throw badSetting(
      FORMAT_SCHEMA.barMax,
      barMax,
      'any number but the one at which the bar is empty',
    );
  // With the spread first, V8 gives each result a hidden class of its own, which slows every render.
  return { zoneFormat: readZoneFormat(timeZone), ...settings };
}
