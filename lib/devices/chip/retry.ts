import { Alarm, type Clock } from '../../base/clock';
import { NotReadyYet } from '../../transport/transport';

const FIRST_RETRY_MS = 50;
const EAGER_RETRY_MS = 1000;
const EAGER_FOR_MS = 120_000;
const PATIENT_RETRY_MS = 5000;
/** How long udev may take to hand over a line before that counts as a fault. */
const NOT_READY_GRACE_MS = 2000;

/** When to try a failed bus again: soon at first, then less and less often. */
export class Retry {
  private readonly alarm: Alarm;
  private failingSinceMs: number | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly tryAgain: () => void,
  ) {
    this.alarm = new Alarm(clock);
  }

  get isWaiting(): boolean {
    return this.alarm.isSet;
  }

  /** Whether this failure is likely to end by itself within moments. */
  isPassing(error: unknown): boolean {
    return error instanceof NotReadyYet && this.failingMs < NOT_READY_GRACE_MS;
  }

  schedule(error: unknown): void {
    this.failingSinceMs ??= this.clock.monotonicMs();
    if (!this.alarm.isSet) this.alarm.set(this.delayMs(error), this.tryAgain);
  }

  cancel(): void {
    this.failingSinceMs = undefined;
    this.alarm.cancel();
  }

  private get failingMs(): number {
    return this.failingSinceMs === undefined ? 0 : this.clock.monotonicMs() - this.failingSinceMs;
  }

  private delayMs(error: unknown): number {
    if (this.isPassing(error)) return FIRST_RETRY_MS;
    if (this.failingMs >= EAGER_FOR_MS) return PATIENT_RETRY_MS;
    return Math.min(EAGER_RETRY_MS, FIRST_RETRY_MS + this.failingMs);
  }
}
