import type { Clock } from '../../base/clock';
import type { UntestedReason } from '../../model/self-test';
import type { Interview, Setup, Waiting } from './interview';
import type { KeyData } from './key-data';

const TIMED_SCANS = 3;
/** Beyond two scans, for a timer that is late. */
const SPARE_MS = 10;

/** Ends the self-test early. The points that it has not reached stay untested. */
export class CutShort extends Error {
  constructor(readonly reason: UntestedReason) {
    super(reason);
  }
}

/** A key that the chip has reported. Silence proves something only while this key is still down. */
export class HeldKey {
  /** The chip is known to report the key when it is told `home`. */
  constructor(
    readonly number: number,
    public home: Setup,
    private readonly interview: Interview,
    private readonly time: { clock: Clock; endMs: number; patienceMs: number },
  ) {}

  /** Returns the time from a read to the next request. The host can only add to it, so the shortest counts. */
  *timeScan(): Waiting<number> {
    const { clock } = this.time;
    let shortestMs = Infinity;
    for (let scan = 0; scan < TIMED_SCANS; scan++) {
      const startMs = clock.monotonicMs();
      yield* this.expect();
      shortestMs = Math.min(shortestMs, clock.monotonicMs() - startMs);
    }
    this.time.patienceMs = 2 * shortestMs + SPARE_MS;
    return shortestMs;
  }

  /** Undefined if the chip does not report the key with this setup, though it is down. */
  *reportWith(setup: Setup): Waiting<KeyData | undefined> {
    this.interview.tell(setup);
    const data = yield* this.listen();
    if (!data) yield* this.goHome();
    return data;
  }

  /** A finger can slip for a moment, so a silence that would be news must come twice. */
  *insistWith(setup: Setup): Waiting<KeyData | undefined> {
    return (yield* this.reportWith(setup)) ?? (yield* this.reportWith(setup));
  }

  *goHome(): Waiting<KeyData> {
    this.interview.tell(this.home);
    return yield* this.expect();
  }

  *expect(): Waiting<KeyData> {
    const data = yield* this.listen();
    if (!data) throw new CutShort('interrupted');
    return data;
  }

  private *listen(): Waiting<KeyData | undefined> {
    const { clock, endMs, patienceMs } = this.time;
    if (clock.monotonicMs() + patienceMs > endMs) throw new CutShort('interrupted');
    const data = yield* this.interview.listen(patienceMs);
    return data?.numbers.includes(this.number) ? data : undefined;
  }
}
