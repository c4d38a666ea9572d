import { Alarm, type Clock } from '../../base/clock';
import type { Memory } from '../../memory/memory';
import { isRecord, type Stored, toNumber } from '../../values/basic';
import type { CodeSettings } from './options';

/** How often a lock notes what is left of it. After a power cut, the time since then is locked again. */
const PROGRESS_MS = 10_000;

const memoryKeyOf = (owner: string): string => `code ${owner}`;

/** Only a keypad with codes has a record in the memory, and that record is never taken out. */
export function hasHadCodes(memory: Memory, owner: string): boolean {
  return memory.get(memoryKeyOf(owner)) !== undefined;
}

/** Version 0.2 stored when a lock began, and left that in the file once it was served. */
function leftOfDatedLockMs({ lockedAtMs, lockMs }: Stored, clock: Clock): number {
  const servedMs = Math.max(0, clock.epochMs() - toNumber(lockedAtMs));
  return toNumber(lockMs) - servedMs;
}

/**
 * Counts wrong codes and locks the keypad. Neither an edit nor a restart undoes that.
 * A board may boot with any date, so only the time for which the keypad runs counts as served.
 */
export class CodeLock {
  private failures: number;
  /** On the monotonic clock. */
  private lockedUntilMs = -Infinity;
  private readonly progress: Alarm;

  constructor(
    private readonly clock: Clock,
    private readonly memory: Memory,
    private readonly owner: string,
  ) {
    const stored = memory.get(memoryKeyOf(owner));
    const record: Stored = isRecord(stored) ? stored : {};
    const leftMs = toNumber(record.lockLeftMs ?? leftOfDatedLockMs(record, clock));
    this.progress = new Alarm(clock);
    this.failures = toNumber(record.failures) || 0;
    if (leftMs > 0) this.lockedUntilMs = clock.monotonicMs() + leftMs;
    if (stored !== undefined) this.save();
  }

  get leftMs(): number {
    return Math.max(0, this.lockedUntilMs - this.clock.monotonicMs());
  }

  noteHasCodes(): void {
    if (!hasHadCodes(this.memory, this.owner)) this.save();
  }

  noteRight(): void {
    this.failures = 0;
    this.save();
  }

  /** It is on the disk before this returns, or pulling the plug would buy another try. */
  noteWrong({ attempts, lockSeconds }: CodeSettings): void {
    this.failures++;
    if (attempts > 0 && this.failures >= attempts) {
      this.failures = 0;
      this.lockedUntilMs = this.clock.monotonicMs() + lockSeconds * 1000;
    }
    this.save();
  }

  stop(): void {
    if (this.progress.isSet) this.save();
    this.progress.cancel();
  }

  private get record(): Stored {
    const { leftMs, failures } = this;
    return leftMs > 0 ? { lockLeftMs: Math.ceil(leftMs) } : { failures };
  }

  private save(): void {
    this.memory.save(memoryKeyOf(this.owner), this.record);
    this.awaitProgress();
  }

  private awaitProgress(): void {
    const { leftMs } = this;
    if (leftMs > 0) this.progress.set(Math.min(leftMs, PROGRESS_MS), () => this.noteProgress());
  }

  /** Only the end of a lock is written at once, to spare the SD card. */
  private noteProgress(): void {
    if (this.leftMs === 0) return this.save();
    this.memory.set(memoryKeyOf(this.owner), this.record);
    this.awaitProgress();
  }
}
