import { Alarm, type Clock } from '../../base/clock';
import type { LcdError } from '../../base/errors';
import { type Curve, dutyAt, percentAt, STRAIGHT } from './curve';
import type { PortCommand } from './command';
import type { Waiter } from '../../model/device';

/** Told once: the level reached in percent, or why it is not on the wire. */
export type LevelWaiter = (error: LcdError | undefined, percent: number) => void;

interface Setting {
  percent: number;
  curve: Curve;
}

const FADE_STEP_MS = 20;

/** One output level over time: jumps, fades and pulses. */
export class Dimmer {
  isPulsing = false;
  lastOnPercent: number;
  private now: Setting;
  /** Where it will come to rest: the end of a fade, or the level under a pulse. */
  private rest: Setting;
  private readonly alarm: Alarm;
  /** Answers the message whose fade is running. */
  private reportFade: (() => void) | undefined;
  /** Counts commands, so that a pulse can tell whether it has been overtaken. */
  private commandCount = 0;

  constructor(
    initialPercent: number,
    private readonly clock: Clock,
    private readonly onChange: () => void,
    private readonly flush: (waiter: Waiter) => void,
  ) {
    this.rest = { percent: initialPercent, curve: STRAIGHT };
    this.now = this.rest;
    this.lastOnPercent = initialPercent || 100;
    this.alarm = new Alarm(clock);
  }

  get percent(): number {
    return this.now.percent;
  }

  get restPercent(): number {
    return this.rest.percent;
  }

  /** What was last asked for: the end of a fade, or the level of a pulse. */
  get askedPercent(): number {
    return this.reportFade ? this.rest.percent : this.now.percent;
  }

  get duty(): number {
    return dutyAt(this.now.percent, this.now.curve);
  }

  /** The level in percent that a command asks for, with a word or a step worked out. */
  percentFor({ level }: PortCommand): number {
    if (typeof level === 'number') return level;
    if (typeof level === 'object')
      return Math.min(100, Math.max(0, this.askedPercent + level.stepPercent));
    return level === 'on' || this.askedPercent === 0 ? this.lastOnPercent : 0;
  }

  /** `isSwitch` is for a GPO, which is high at any level above 0 and cannot fade. */
  set(command: PortCommand, isSwitch: boolean, waiter: LevelWaiter): void {
    const { transitionSeconds, pulseSeconds, isPulseExplicit } = command;
    const asked = this.percentFor(command);
    const target = { percent: isSwitch && asked > 0 ? 100 : asked, curve: command };
    this.interrupt();
    const isPulse = pulseSeconds > 0 && (isPulseExplicit || target.percent > 0);
    if (isPulse) {
      this.isPulsing = true;
      return this.pulse(target, command, command.pulseCount, (error) =>
        waiter(error, target.percent),
      );
    }

    this.rest = target;
    if (target.percent > 0) this.lastOnPercent = target.percent;
    if (transitionSeconds > 0 && !isSwitch) return this.fade(transitionSeconds * 1000, waiter);
    this.apply(target);
    this.flush((error) => waiter(error, target.percent));
  }

  /** Ends a fade or a pulse at once, so that a stop never leaves a door strike on. */
  settle(): void {
    this.now = this.rest;
    this.interrupt();
    this.onChange();
  }

  switchOff(): void {
    this.rest = { percent: 0, curve: STRAIGHT };
    this.settle();
  }

  private interrupt(): void {
    const { reportFade } = this;
    this.isPulsing = false;
    this.commandCount++;
    this.alarm.cancel();
    this.reportFade = undefined;
    reportFade?.();
  }

  private apply(setting: Setting): void {
    this.now = setting;
    this.onChange();
  }

  /** Timed from the write, so that even the shortest pulse reaches the pin. It runs out on a dead bus too. */
  private holdFor(setting: Setting, seconds: number, then: () => void, waiter?: Waiter): void {
    const { commandCount } = this;
    this.apply(setting);
    this.flush((error) => {
      if (commandCount === this.commandCount) this.alarm.set(seconds * 1000, then);
      waiter?.(error);
    });
  }

  private pulse(level: Setting, command: PortCommand, count: number, waiter?: Waiter): void {
    const pulseAgain = (): void => this.pulse(level, command, count - 1);
    const end = (): void =>
      count > 1 ? this.holdFor(this.rest, command.pulseGapSeconds, pulseAgain) : this.settle();
    this.holdFor(level, command.pulseSeconds, end, waiter);
  }

  private fade(durationMs: number, waiter: LevelWaiter): void {
    const { rest } = this;
    // The same duty is another percentage on another curve, and the light must not jump.
    const fromPercent = percentAt(this.duty, rest.curve);
    const startMs = this.clock.monotonicMs();
    let isAnswered = false;
    const answer: LevelWaiter = (error, percent) => {
      if (!isAnswered) waiter(error, percent);
      isAnswered = true;
    };
    this.reportFade = () => {
      const { percent } = this.now;
      this.flush((error) => answer(error, percent));
    };
    const stepAfter = (elapsedMs: number): void => {
      const isLast = durationMs - elapsedMs <= FADE_STEP_MS;
      this.alarm.set(isLast ? durationMs - elapsedMs : FADE_STEP_MS, () => {
        const nowMs = this.clock.monotonicMs() - startMs;
        if (isLast || nowMs >= durationMs) return this.settle();
        this.apply({
          percent: fromPercent + ((rest.percent - fromPercent) * nowMs) / durationMs,
          curve: rest.curve,
        });
        stepAfter(nowMs);
      });
    };
    stepAfter(0);
    // Listeners learn of the target now, and so does the message of a dead bus. The fade itself carries on.
    this.onChange();
    this.flush((error) => {
      if (error) answer(error, this.now.percent);
    });
  }
}
