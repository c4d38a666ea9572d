import type { NodeMessage } from 'node-red';
import type { Clock } from '../../lib/base/clock';

/**
 * A message crosses a flow in far less than this. One that is still under way after this much
 * running time is being held on purpose, as by a delay node, and must not count as late.
 */
const CROSSING_MS = 100;

/** When each request that is crossing the flows was made. It is found by the message's id, which copies keep. */
export class RequestTimes {
  private readonly byMessageId = new Map<string | undefined, { madeAtMs: number }>();

  constructor(private readonly clock: Clock) {}

  /** On the monotonic clock. Undefined for a message that is no request. */
  of(msg: NodeMessage): number | undefined {
    // Every message is asked about, and hashing its id would slow a burst.
    if (this.byMessageId.size === 0) return undefined;
    return this.byMessageId.get(msg._msgid)?.madeAtMs;
  }

  note(messageId: string, madeAtMs: number): void {
    const entry = { madeAtMs };
    this.byMessageId.set(messageId, entry);
    this.afterRunningTime(() => {
      if (this.byMessageId.get(messageId) === entry) this.byMessageId.delete(messageId);
    });
  }

  /** A timer that fires late has met a stall, in which no message moved. So the wait begins again. */
  private afterRunningTime(action: () => void): void {
    const dueMs = this.clock.monotonicMs() + CROSSING_MS;
    this.clock.after(CROSSING_MS, () => {
      const hasStalled = this.clock.monotonicMs() - dueMs > CROSSING_MS;
      if (hasStalled) this.afterRunningTime(action);
      else action();
    });
  }
}
