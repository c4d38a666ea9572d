// Between a moment and what the clocks of a time zone show then. What they show is kept as
// "wall-clock milliseconds": the moment at which a clock in UTC shows the same.

const DAY_MS = 86_400_000;
/** "GMT", "GMT+05:30", or with seconds before the zones were agreed. */
const OFFSET = /GMT(?:([+-])(\d\d):(\d\d)(?::(\d\d))?)?$/;

/** Making a format costs far more than using one. */
const offsetFormats = new Map<string, Intl.DateTimeFormat>();

function offsetMsAt(epochMs: number, timeZone: string): number {
  if (timeZone === '') return -60_000 * new Date(epochMs).getTimezoneOffset();
  const format =
    offsetFormats.get(timeZone) ??
    new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  offsetFormats.set(timeZone, format);
  const [, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(format.format(epochMs)) ?? [];
  const sizeMs = 1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
  return sign === '-' ? -sizeMs : sizeMs;
}

/** `timeZone` is an IANA name, or empty for the host's zone. */
export function toWallClock(epochMs: number, timeZone: string): number {
  return epochMs + offsetMsAt(epochMs, timeZone);
}

/**
 * When the clocks go back, a time that comes twice means the first. When they go forward, one that
 * is skipped moves forward with them: 02:30 becomes 03:30.
 */
export function fromWallClock(wallClockMs: number, timeZone: string): number {
  const byOldOffset = wallClockMs - offsetMsAt(wallClockMs - DAY_MS, timeZone);
  const byNewOffset = wallClockMs - offsetMsAt(wallClockMs + DAY_MS, timeZone);
  const isRight = (epochMs: number): boolean => toWallClock(epochMs, timeZone) === wallClockMs;
  return [byOldOffset, byNewOffset].find(isRight) ?? byOldOffset;
}
