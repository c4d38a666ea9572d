import { Alarm, type Clock } from '../../base/clock';
import { renderDuration } from '../../glass/duration';
import type { TextField } from '../../glass/glass';
import { contentOf, type Style } from '../../layers/content';
import type { Live } from './ticker';

export const COUNTDOWN_ACTIONS = ['pause', 'resume', 'cancel'] as const;
export type CountdownAction = (typeof COUNTDOWN_ACTIONS)[number];

/** An end time in milliseconds since 1970, a time span, or what a timer that is paused elsewhere has left. */
export type CountdownTime = { endMs: number } | { spanMs: number } | { pausedMs: number };

/** An end time follows the host's clock, which may be set, so it is looked at this often. */
const WALL_CLOCK_CHECK_MS = 1000;

/** `over` has reached 0, or was never ahead of it. */
export type CountdownState = 'idle' | 'running' | 'paused' | 'over';

/** Counts down by itself, whether or not it is seen. */
export class Countdown {
  state: CountdownState = 'idle';
  /** The end time that was last sent, if it was one. */
  private sentEndMs: number | undefined;
  /** How long is left, while it is running. */
  private measure: () => number = () => 0;
  private pausedLeftMs = 0;
  private readonly alarm: Alarm;

  /** `onChange` is told of each new state. `hasFinished` is true once for each run that reaches its end. */
  constructor(
    private readonly clock: Clock,
    private readonly onChange: (hasFinished: boolean) => void,
  ) {
    this.alarm = new Alarm(clock);
  }

  get leftMs(): number {
    if (this.state === 'running') return Math.max(0, this.measure());
    return this.state === 'paused' ? this.pausedLeftMs : 0;
  }

  /** Where it stands, for the memory. Undefined if there is nothing to bring back. */
  get position(): { endMs: number } | { leftMs: number } | undefined {
    if (this.state === 'paused') return { leftMs: Math.round(this.pausedLeftMs) };
    if (this.state !== 'running') return undefined;
    return { endMs: Math.round(this.clock.epochMs() + this.leftMs) };
  }

  get hasEndTime(): boolean {
    return this.sentEndMs !== undefined;
  }

  isRepeat(time: CountdownTime): boolean {
    return 'endMs' in time && time.endMs === this.sentEndMs;
  }

  start(time: CountdownTime): void {
    this.sentEndMs = 'endMs' in time ? time.endMs : undefined;
    if ('pausedMs' in time) return this.pauseAt(time.pausedMs);
    // A device that reports its own timer ends with a 0. That finishes a run, but never a second time.
    const endsRun = 'spanMs' in time && this.state === 'running';
    this.measure =
      'spanMs' in time ? this.measureSpan(time.spanMs) : () => time.endMs - this.clock.epochMs();
    if (this.measure() > 0) this.enter('running');
    else this.enter('over', endsRun);
  }

  act(action: CountdownAction): void {
    if (action === 'cancel') {
      this.sentEndMs = undefined;
      this.enter('idle');
    } else if (action === 'pause' && this.state === 'running') {
      this.pauseAt(this.leftMs);
    } else if (action === 'resume' && this.state === 'paused') {
      this.measure = this.measureSpan(this.pausedLeftMs);
      this.enter('running');
    }
  }

  stop(): void {
    this.alarm.cancel();
  }

  private pauseAt(leftMs: number): void {
    this.pausedLeftMs = leftMs;
    this.enter('paused');
  }

  private measureSpan(spanMs: number): () => number {
    const endMs = this.clock.monotonicMs() + spanMs;
    return () => endMs - this.clock.monotonicMs();
  }

  private enter(state: CountdownState, hasFinished = false): void {
    this.state = state;
    if (state === 'running') this.awaitEnd();
    else this.alarm.cancel();
    this.onChange(hasFinished);
  }

  private awaitEnd(): void {
    const longestWaitMs = this.hasEndTime ? WALL_CLOCK_CHECK_MS : Infinity;
    this.alarm.set(Math.min(this.leftMs, longestWaitMs), () => {
      if (this.leftMs > 0) this.awaitEnd();
      else this.enter('over', true);
    });
  }
}

/** Rounds up, so that 0:00 means that the time is over. */
export function countingDown(countdown: Countdown, field: TextField, style: Style): Live {
  // Its seconds must never turn to dashes for want of a message.
  const steady = { ...style, options: { ...style.options, staleSeconds: 0 } };
  return {
    contentsNow() {
      const seconds = countdown.leftMs / 1000;
      return [
        contentOf(field, renderDuration(field, seconds, style.options, Math.ceil), seconds, steady),
      ];
    },
    msUntilChange: () =>
      countdown.state === 'running' ? countdown.leftMs % 1000 || 1000 : undefined,
  };
}
