import type { Clock } from '../clock';
import type { Memory } from '../memory';
import { isRecord, type Stored, toNumber } from '../values';
import type { CodeOptions } from './code-options';

/** Counts wrong codes and locks the keypad. Neither a deploy nor a restart undoes that. */
export class CodeLock {
  private failures: number;
  /** On the monotonic clock, so that setting the host's clock does not lift it. */
  private lockedUntilMs = -Infinity;

  constructor(
    private readonly clock: Clock,
    private readonly memory: Memory,
    private readonly memoryKey: string,
  ) {
    const stored = memory.get(memoryKey);
    const { failures, lockedAtMs, lockMs } = isRecord(stored) ? stored : ({} as Stored);
    this.failures = toNumber(failures) || 0;
    // A board with no clock of its own starts in the past, which must not make the lock any longer.
    const servedMs = Math.max(0, clock.epochMs() - toNumber(lockedAtMs));
    if (toNumber(lockMs) > servedMs)
      this.lockedUntilMs = clock.monotonicMs() + toNumber(lockMs) - servedMs;
  }

  get leftMs(): number {
    return Math.max(0, this.lockedUntilMs - this.clock.monotonicMs());
  }

  noteRight(): void {
    this.failures = 0;
    this.memory.set(this.memoryKey, undefined);
  }

  /** It is on the disk before this returns, or pulling the plug would buy another try. */
  noteWrong({ attempts, lockSeconds }: CodeOptions): void {
    this.failures++;
    if (attempts > 0 && this.failures >= attempts) {
      this.failures = 0;
      this.lockedUntilMs = this.clock.monotonicMs() + lockSeconds * 1000;
      this.memory.set(this.memoryKey, {
        lockedAtMs: this.clock.epochMs(),
        lockMs: lockSeconds * 1000,
      });
    } else {
      this.memory.set(this.memoryKey, { failures: this.failures });
    }
    this.memory.flush();
  }
}
