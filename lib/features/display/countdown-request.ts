import {
  checkNumber,
  DELAY_SECONDS,
  isBlank,
  isRecord,
  parseObjectText,
  type Stored,
  toWord,
} from '../../values/basic';
import { refusal } from '../../base/errors';
import { readDuration, type SpanUnit } from '../../values/span';
import type { FormatSettings } from '../../glass/options';
import { isAbsent } from '../../values/words';
import { readMoment } from '../../values/time';
import { COUNTDOWN_ACTIONS, type CountdownAction, type CountdownTime } from './countdown';

type CountdownRequest = CountdownAction | CountdownTime;

function isMissing(value: unknown): boolean {
  return isBlank(value) || toWord(value) === '' || isAbsent(value);
}

function readSpanMs(value: unknown, unit: SpanUnit): number {
  const seconds = readDuration(value, unit);
  return 1000 * checkNumber('BAD_PAYLOAD', "A countdown's seconds", seconds, DELAY_SECONDS);
}

/** Home Assistant leaves `remaining` as it was at the start, so an active timer goes by `finishes_at`. */
function readTimer(timer: Stored, options: FormatSettings): CountdownRequest {
  const { finishes_at: end, remaining } = isRecord(timer.attributes) ? timer.attributes : timer;
  const state = toWord(timer.state);
  if (state === 'idle' || isAbsent(timer.state)) return 'cancel';
  if (state === 'paused')
    return isMissing(remaining) ? 'pause' : { pausedMs: readSpanMs(remaining, 'seconds') };
  if (state !== 'active')
    throw refusal('BAD_PAYLOAD', "A timer's state", timer.state, '"active", "paused" or "idle"');
  if (isMissing(end)) return 'cancel';
  const endMs = readMoment(end, options.timeZone);
  if (endMs !== undefined) return { endMs };
  throw refusal('BAD_PAYLOAD', "A timer's finishes_at", end, 'a date with a time');
}

/** What a payload asks of a countdown. Throws BAD_PAYLOAD. */
export function readCountdownRequest(payload: unknown, options: FormatSettings): CountdownRequest {
  const value = parseObjectText(payload);
  if (isMissing(value)) return 'cancel';
  if (isRecord(value)) return readTimer(value, options);
  const action = COUNTDOWN_ACTIONS.find((each) => each === toWord(value));
  if (action) return action;
  const endMs = readMoment(value, options.timeZone);
  return endMs === undefined ? { spanMs: readSpanMs(value, options.spanUnit) } : { endMs };
}
