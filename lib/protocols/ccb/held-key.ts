import type { Clock } from '../../base/clock';
import type { UntestedReason } from '../../model/self-test';
import type { SelfTestTraffic, Setup, Waiting } from './self-test-traffic';
import type { KeyData } from './key-data';

const TIMED_SCANS = 3;
/** Beyond two scans, for a timer that is late. */
const SPARE_MS = 10;

/** Ends the self-test early. The points that it has not reached stay untested. */
export class EndedEarly extends Error {
  constructor(readonly reason: UntestedReason) {
    super(reason);
  }
}

/** A key that the chip has reported. Silence proves something only while this key is still down. */
export class HeldKey {
  /** The chip is known to report the key when it is told `knownSetup`. */
  constructor(
    readonly number: number,
    public knownSetup: Setup,
    private readonly traffic: SelfTestTraffic,
    private readonly time: { clock: Clock; endMs: number; timeoutMs: number },
  ) {}

  /** Returns the time from a read to the next request. The host can only add to it, so the shortest counts. */
  *timeScan(): Waiting<number> {
    const { clock } = this.time;
    let shortestMs = Infinity;
    for (let scan = 0; scan < TIMED_SCANS; scan++) {
      const startMs = clock.monotonicMs();
      yield* this.requireReport();
      shortestMs = Math.min(shortestMs, clock.monotonicMs() - startMs);
    }
    this.time.timeoutMs = 2 * shortestMs + SPARE_MS;
    return shortestMs;
  }

  /** Undefined if the chip does not report the key with this setup, though it is down. */
  *reportWith(setup: Setup): Waiting<KeyData | undefined> {
    this.traffic.sendSetup(setup);
    const data = yield* this.waitForKeys();
    if (!data) yield* this.returnToKnownSetup();
    return data;
  }

  /** A finger can slip for a moment, so an unexpected silence counts only if it comes twice. */
  *reportWithRetry(setup: Setup): Waiting<KeyData | undefined> {
    return (yield* this.reportWith(setup)) ?? (yield* this.reportWith(setup));
  }

  *returnToKnownSetup(): Waiting<KeyData> {
    this.traffic.sendSetup(this.knownSetup);
    return yield* this.requireReport();
  }

  *requireReport(): Waiting<KeyData> {
    const data = yield* this.waitForKeys();
    if (!data) throw new EndedEarly('interrupted');
    return data;
  }

  private *waitForKeys(): Waiting<KeyData | undefined> {
    const { clock, endMs, timeoutMs } = this.time;
    if (clock.monotonicMs() + timeoutMs > endMs) throw new EndedEarly('interrupted');
    const data = yield* this.traffic.waitForKeys(timeoutMs);
    return data?.numbers.includes(this.number) ? data : undefined;
  }
}
