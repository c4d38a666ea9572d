import { Alarm, type Clock } from '../../base/clock';
import type { TextField } from '../../glass/glass';
import { render, renderTime } from '../../glass/render';
import { contentOf, type Contents, type Style, withPmIcon } from '../../layers/content';
import type { Surface } from '../../layers/layer';

/** Something that changes by itself, such as a clock. */
export interface Live {
  contentsNow(): Contents;
  /** Undefined while it stands still. */
  msUntilChange(): number | undefined;
}

/** Shows a live value again each time that it changes. */
export class Ticker {
  private readonly alarm: Alarm;
  private isRunning = false;

  constructor(
    clock: Clock,
    private readonly live: Live,
    private readonly show: (contents: Contents) => void,
  ) {
    this.alarm = new Alarm(clock);
  }

  setRunning(isRunning: boolean): void {
    this.isRunning = isRunning;
    if (isRunning) this.tick();
    else this.alarm.cancel();
  }

  /** Shows it as it is now, running or not. */
  tick(): void {
    const waitMs = this.isRunning ? this.live.msUntilChange() : undefined;
    if (waitMs === undefined) this.alarm.cancel();
    else this.alarm.set(waitMs, () => this.tick());
    this.show(this.live.contentsNow());
  }
}

const SECOND_MS = 1000;
const MINUTE_MS = 60 * SECOND_MS;

/** Every time zone's midnight falls on a whole minute. */
export function today({ clock }: Surface, field: TextField, style: Style): Live {
  return {
    contentsNow() {
      const now = new Date(clock.epochMs());
      return [contentOf(field, render(field, now, style.options), now, style)];
    },
    msUntilChange: () => MINUTE_MS - (clock.epochMs() % MINUTE_MS),
  };
}

/** The host's clock may be set at any moment, so a clock that is always on looks at least once a second. */
export function timeOfDay(
  surface: Surface,
  field: TextField,
  style: Style,
  isAlwaysOn: boolean,
): Live {
  const { options } = style;
  const changesEachSecond = isAlwaysOn || options.showSeconds;
  const steadyPeriodMs = changesEachSecond ? SECOND_MS : MINUTE_MS;
  const periodMs = options.blinkColon ? SECOND_MS / 2 : steadyPeriodMs;
  return {
    contentsNow() {
      const nowMs = surface.clock.epochMs();
      const showsColon = !options.blinkColon || nowMs % SECOND_MS < SECOND_MS / 2;
      const content = contentOf(
        field,
        renderTime(field, new Date(nowMs), options, showsColon),
        nowMs,
        style,
      );
      return withPmIcon(surface.glass, [content], style);
    },
    msUntilChange: () => periodMs - (surface.clock.epochMs() % periodMs),
  };
}
