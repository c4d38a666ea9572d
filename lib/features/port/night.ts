import { Alarm, type Clock } from '../../base/clock';
import { readTime } from '../../values/time';
import { range } from '../../values/basic';

const MINUTE_MS = 60_000;
const DAY_MINUTES = 24 * 60;
/** No zone puts its clocks back by more than this at the end of summer time. */
const LONGEST_SETBACK_MINUTES = 120;

/** Each as minutes after midnight. */
export interface NightTimes {
  from: number;
  to: number;
  zoneFormat: Intl.DateTimeFormat | undefined;
}

function isBetween(minute: number, { from, to }: NightTimes): boolean {
  return from < to ? minute >= from && minute < to : minute >= from || minute < to;
}

/** Knows whether it is night: by the time of day, or by a message until the next of those times. */
export class Night {
  private times: NightTimes | undefined;
  private isNightByTime = false;
  private override: boolean | undefined;
  private readonly alarm: Alarm;

  constructor(
    private readonly clock: Clock,
    private readonly onChange: () => void,
    /** Called when an override makes it night, and when that ends. */
    private readonly onDecided: (isNight: boolean) => void,
  ) {
    this.alarm = new Alarm(clock);
  }

  get isNight(): boolean {
    return this.override ?? this.isNightByTime;
  }

  setTimes(times: NightTimes | undefined): void {
    this.times = times;
    this.check();
  }

  decide(isNight: boolean): void {
    if (isNight !== this.override) this.onDecided(isNight);
    this.override = isNight;
    this.onChange();
  }

  stop(): void {
    this.alarm.cancel();
  }

  private minuteAt(epochMs: number): number {
    const [hours, minutes] = readTime(new Date(epochMs), this.times?.zoneFormat);
    return 60 * hours + minutes;
  }

  /** When summer time ends, an hour comes twice. It counts as standing still, so that no time is passed again. */
  private latestMinuteReached(epochMs: number): number {
    const now = this.minuteAt(epochMs);
    const isAhead = (minute: number): boolean =>
      minute !== now && (minute - now + DAY_MINUTES) % DAY_MINUTES <= LONGEST_SETBACK_MINUTES;
    const expectedBefore = (now - LONGEST_SETBACK_MINUTES + DAY_MINUTES) % DAY_MINUTES;
    if (this.minuteAt(epochMs - LONGEST_SETBACK_MINUTES * MINUTE_MS) === expectedBefore) return now;
    const recent = range(1, LONGEST_SETBACK_MINUTES).map((ago) =>
      this.minuteAt(epochMs - ago * MINUTE_MS),
    );
    return recent.find(isAhead) ?? now;
  }

  /** Looks every minute and does not count ahead, since the host's clock may be set at any moment. */
  private check(): void {
    const { times } = this;
    const nowMs = this.clock.epochMs();
    const isNight = times !== undefined && isBetween(this.latestMinuteReached(nowMs), times);
    const hasTurned = isNight !== this.isNightByTime;
    if (hasTurned && this.override) this.onDecided(false);
    if (hasTurned) this.override = undefined;
    this.isNightByTime = isNight;
    if (times) this.alarm.set(MINUTE_MS - (nowMs % MINUTE_MS), () => this.check());
    else this.alarm.cancel();
    this.onChange();
  }
}
