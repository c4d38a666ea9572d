export interface Timer {
  cancel(): void;
}

/** All that the library knows of time, so that tests can supply their own. */
export interface Clock {
  /** Never jumps, unlike `epochMs`. */
  monotonicMs(): number;
  epochMs(): number;
  after(delayMs: number, action: () => void): Timer;
  /** Runs once the event loop has had a turn. Not a timer. */
  soon(action: () => void): void;
}

/** A slot for one pending timer: setting it again replaces the earlier one. */
export class Alarm {
  /** When it will ring, on the monotonic clock. */
  dueMs: number | undefined;
  private timer: Timer | undefined;

  constructor(private readonly clock: Clock) {}

  get isSet(): boolean {
    return this.timer !== undefined;
  }

  /** Undefined if it is not set. */
  get leftMs(): number | undefined {
    return this.dueMs === undefined
      ? undefined
      : Math.max(0, this.dueMs - this.clock.monotonicMs());
  }

  set(delayMs: number, action: () => void): void {
    this.timer?.cancel();
    this.dueMs = this.clock.monotonicMs() + delayMs;
    this.timer = this.clock.after(delayMs, () => {
      this.timer = undefined;
      this.dueMs = undefined;
      action();
    });
  }

  cancel(): void {
    this.timer?.cancel();
    this.timer = undefined;
    this.dueMs = undefined;
  }
}
