import { badSetting } from '../base/errors';
import { SettingsReader } from '../values/settings-reader';
import { ANY_NUMBER, DELAY_SECONDS, type Stored } from '../values/basic';
import { DECIMAL_MARKS, type DecimalMark } from '../values/number-text';
import { SPAN_UNITS, type SpanUnit } from '../values/span';

export const DISPLAY_DEFAULTS = {
  format: 'auto',
  decimals: '',
  decimalMark: 'auto',
  align: 'auto',
  zeroPad: false,
  unit: '',
  scale: 1,
  offset: 0,
  staleSeconds: 0,
  scroll: 'loop',
  scrollStepMs: 300,
  scrollPauseMs: 1000,
  hour12: false,
  pmIcon: '',
  timeZone: '',
  showSeconds: false,
  blinkColon: true,
  dateOrder: 'dmy',
  showWeekday: false,
  spanUnit: 'seconds',
  barMin: 0,
  barMax: 100,
} as const;

export const FORMATS = [
  'auto',
  'text',
  'number',
  'time',
  'clock',
  'date',
  'calendar',
  'duration',
  'countdown',
] as const;
export const ALIGNMENTS = ['auto', 'left', 'center', 'right'] as const;
export const SCROLL_MODES = ['loop', 'once'] as const;
export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type Alignment = (typeof ALIGNMENTS)[number];

/** How a display node turns values into segments. */
export interface FormatSettings {
  format: (typeof FORMATS)[number];
  /** Undefined for as many as the value has. */
  decimals: number | undefined;
  decimalMark: DecimalMark;
  align: Alignment;
  zeroPad: boolean;
  unit: string;
  /** A number is multiplied by `scale`, and then `offset` is added. */
  scale: number;
  offset: number;
  staleSeconds: number;
  scroll: (typeof SCROLL_MODES)[number];
  scrollStepMs: number;
  scrollPauseMs: number;
  hour12: boolean;
  /** An icon that is lit after noon on a 12-hour time. Empty for none. */
  pmIcon: string;
  /** An IANA name, or empty for the host's own zone. */
  timeZone: string;
  /** Gives the time of day in `timeZone`. Undefined for the host's own zone. */
  zoneFormat: Intl.DateTimeFormat | undefined;
  showSeconds: boolean;
  blinkColon: boolean;
  dateOrder: (typeof DATE_ORDERS)[number];
  showWeekday: boolean;
  /** What a bare number means in a time span. */
  spanUnit: SpanUnit;
  barMin: number;
  barMax: number;
}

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
    throw badSetting(
      'timeZone',
      timeZone,
      'an IANA name like "Europe/Berlin", or empty for the host\'s zone',
    );
  }
}

export function readFormatSettings(stored: Stored): FormatSettings {
  const read = new SettingsReader(stored, DISPLAY_DEFAULTS);
  const [barMin, barMax] = [read.number('barMin', ANY_NUMBER), read.number('barMax', ANY_NUMBER)];
  if (barMin === barMax)
    throw badSetting('barMax', barMax, 'any number but the one at which the bar is empty');
  const timeZone = read.text('timeZone').trim();
  return {
    format: read.choice('format', FORMATS),
    decimals:
      read.raw('decimals') === 'auto'
        ? undefined
        : read.optionalNumber('decimals', { min: 0, max: 20, whole: true }),
    decimalMark: read.choice('decimalMark', DECIMAL_MARKS),
    align: read.choice('align', ALIGNMENTS),
    zeroPad: read.flag('zeroPad'),
    unit: read.text('unit'),
    scale: read.number('scale', ANY_NUMBER),
    offset: read.number('offset', ANY_NUMBER),
    staleSeconds: read.number('staleSeconds', DELAY_SECONDS),
    scroll: read.choice('scroll', SCROLL_MODES),
    scrollStepMs: read.number('scrollStepMs', { min: 10, max: 60_000 }),
    scrollPauseMs: read.number('scrollPauseMs', { min: 0, max: 60_000 }),
    hour12: read.flag('hour12'),
    pmIcon: read.text('pmIcon'),
    timeZone,
    zoneFormat: readZoneFormat(timeZone),
    showSeconds: read.flag('showSeconds'),
    blinkColon: read.flag('blinkColon'),
    dateOrder: read.choice('dateOrder', DATE_ORDERS),
    showWeekday: read.flag('showWeekday'),
    spanUnit: read.choice('spanUnit', SPAN_UNITS),
    barMin,
    barMax,
  };
}
