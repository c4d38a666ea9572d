import type { Clock } from '../base/clock';

/** Gathers a burst of changes into one write. */
const WRITE_DELAY_MS = 3000;
const QUICK_WRITES = 20;
/** 240 writes a day. */
const REFILL_MS = 6 * 60_000;

/** An SD card wears out with writes, so each key has a few quick ones, and earns them back slowly. */
export class WriteAllowance {
  /** When each key will have all its quick writes again, on the monotonic clock. */
  private readonly fullAtMs = new Map<string, number>();

  constructor(private readonly clock: Clock) {}

  /** How long a change that is made now has to wait. */
  delayMs(key: string): number {
    const untilNextMs = this.untilFullMs(key) - (QUICK_WRITES - 1) * REFILL_MS;
    return Math.max(WRITE_DELAY_MS, untilNextMs);
  }

  /** Uses up one quick write. With none left it costs nothing, since the write was for another key or could not wait. */
  spend(key: string): void {
    const untilFullMs = Math.min(this.untilFullMs(key) + REFILL_MS, QUICK_WRITES * REFILL_MS);
    this.fullAtMs.set(key, this.clock.monotonicMs() + untilFullMs);
  }

  private untilFullMs(key: string): number {
    return Math.max(0, (this.fullAtMs.get(key) ?? 0) - this.clock.monotonicMs());
  }
}
