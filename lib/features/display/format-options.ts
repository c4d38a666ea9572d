/** What one field can show. Bytes are UTF-8 text, and null is dashes. */
export type FieldValue = string | number | bigint | boolean | Date | Uint8Array | null;

/** A value for one field, or values by field name or address. */
export type DisplayValue = FieldValue | Readonly<Record<string, FieldValue>>;

export interface FormatOptions {
  /** A field's name or a segment's address. By default the first text field. */
  field?: string;
  /** Default `auto`. */
  format?: 'auto' | 'text' | 'number' | 'time' | 'date' | 'duration';
  /** At most this many. By default as many as the value has. */
  decimals?: number;
  /** For numbers that come as text. Default `auto`. */
  decimalMark?: 'auto' | 'point' | 'comma';
  /** Default `auto`: text left, numbers right. */
  align?: 'auto' | 'left' | 'center' | 'right';
  /** Fills the field with leading zeros. Default false. */
  zeroPad?: boolean;
  /** Shown after a number. It is left off when there is no room, or it would read as a digit. */
  unit?: string;
  /** Multiplies a number, exactly: 12470 at 0.001 is 12.47. Default 1. */
  scale?: number;
  /** Added after `scale`. Default 0. */
  offset?: number;
  /** Dashes after this long with no new value. Default 0, which is never. */
  staleSeconds?: number;
  /** What long text does. Default `loop`. */
  scroll?: 'loop' | 'once';
  /** Default 300. */
  scrollStepMs?: number;
  /** At the start of each round. Default 1000. */
  scrollPauseMs?: number;
  /** Shows times from 1 to 12. Default false. */
  hour12?: boolean;
  /** An icon that is lit after noon on a 12-hour time. */
  pmIcon?: string;
  /** Default false. */
  showSeconds?: boolean;
  /** For a running clock. Default true. */
  blinkColon?: boolean;
  /** An IANA name. By default the host's zone. */
  timeZone?: string;
  /** Default `dmy`, in which 21 December is 21.12. */
  dateOrder?: 'dmy' | 'mdy';
  /** Puts the day of the week before a date, where it fits. Default false. */
  showWeekday?: boolean;
  /** What a bare number means in a time span. Default `seconds`. With the others, "1:25" is 85 minutes. */
  spanUnit?: 'seconds' | 'minutes' | 'hours';
  /** The value at which a bar is empty. Default 0. */
  barMin?: number;
  /** The value at which a bar is full. Default 100. */
  barMax?: number;
  /** Default false. */
  blink?: boolean;
}

export interface ValueOptions extends FormatOptions {
  /** Seconds after which the field goes back to its ordinary value. */
  showFor?: number;
}
