import { Alarm, type Clock } from '../base/clock';
import type { Memory } from './memory';
import { isRecord } from '../values/basic';

/** Holds, for each entry whose owner is gone, the hours for which it has been. */
const HOURS_KEY = 'hours-unused';
const HOUR_MS = 3_600_000;
const KEEP_HOURS = 90 * 24;
const REVIEW_EVERY_MS = 24 * HOUR_MS;

/**
 * Drops the entries that have had no owner for 90 days. It adds up running time and never looks at
 * the date, which on a board with no clock battery can be wrong by years.
 */
export class MemoryPruner {
  /** For each unused key, the moment up to which its hours have been added, on the monotonic clock. */
  private countedToMs = new Map<string, number>();
  private readonly nextReview: Alarm;

  constructor(
    private readonly memory: Memory,
    private readonly clock: Clock,
    private readonly findUnused: (keys: string[]) => string[],
  ) {
    this.nextReview = new Alarm(clock);
  }

  /** Call it whenever owners may have come or gone. It then repeats daily. */
  review(): void {
    const { memory } = this;
    const nowMs = this.clock.monotonicMs();
    const stored = memory.get(HOURS_KEY);
    const counts: [string, number][] = [];
    const countedToMs = new Map<string, number>();
    for (const key of this.findUnused(memory.keys().filter((each) => each !== HOURS_KEY))) {
      const sinceMs = this.countedToMs.get(key) ?? nowMs;
      const newHours = Math.floor((nowMs - sinceMs) / HOUR_MS);
      const hours = storedHours(stored, key) + newHours;
      if (hours >= KEEP_HOURS) {
        memory.set(key, undefined);
        continue;
      }
      countedToMs.set(key, sinceMs + newHours * HOUR_MS);
      if (hours > 0) counts.push([key, hours]);
    }
    this.countedToMs = countedToMs;
    memory.set(HOURS_KEY, counts.length > 0 ? Object.fromEntries(counts) : undefined);
    this.nextReview.set(REVIEW_EVERY_MS, () => this.review());
  }

  stop(): void {
    this.nextReview.cancel();
  }
}

function storedHours(stored: unknown, key: string): number {
  const hours = isRecord(stored) ? stored[key] : undefined;
  return typeof hours === 'number' ? hours : 0;
}
