import { range } from '../../values/basic';
import type { SelfTestBench } from '../../model/chip';
import {
  SELF_TEST_POINTS,
  type SelfTestPoint,
  type SelfTestPointName,
  type SelfTestResult,
  type UntestedReason,
  untestedResult,
} from '../../model/self-test';
import type { Correction } from '../../model/wires';
import { EndedEarly, HeldKey } from './held-key';
import { KEY_CHECK_MS, SelfTestTraffic, type Setup, type Waiting } from './self-test-traffic';
import { type CcbKeyMatrix, keyReleaseMs } from './key-data';
import { correctionsOf, type FrameChipSpec } from './spec';

const LONGEST_TEST_MS = 9500;
/** The key may also go down just after the test has begun. */
const SEEK_MS = 2500;
/** Enough for an oscillator at a tenth of its usual rate. */
const FIRST_TIMEOUT_MS = 200;
/** How far a clock may be from the rate that the settings give for it. */
const EXTERNAL_CLOCK_TOLERANCE = 1.25;
const FASTEST_OSCILLATOR_TO_TYPICAL = 2;

/** Asks a chip with one key held how it reads each point that its datasheet leaves open. */
export class FrameSelfTest {
  private readonly traffic: SelfTestTraffic;
  private readonly points = new Map<SelfTestPointName, SelfTestPoint>();
  /** The corrections that the chip needs, as far as its answers have shown. */
  private needed: readonly Correction[];

  constructor(
    private readonly spec: FrameChipSpec,
    private readonly matrix: CcbKeyMatrix,
    private readonly bench: SelfTestBench,
  ) {
    this.traffic = new SelfTestTraffic(spec, matrix, bench);
    this.needed = bench.settings.corrections;
  }

  *run(): Waiting<SelfTestResult> {
    const { ports } = this.bench.settings;
    // To stop such a port, PWMIN would have to become an output, against the signal wired to it.
    if (ports.some(({ mode }) => mode === 'external-pwm')) return untestedResult('externalPwm');
    let cutShortBy: UntestedReason | undefined;
    try {
      yield* this.testPoints();
    } catch (error) {
      if (!(error instanceof EndedEarly)) throw error;
      cutShortBy = error.reason;
    }
    // A chip that does not understand the panel's own frames stays as it is left here.
    this.traffic.sendSetup(this.setup({ isAsleep: true }));
    if (this.hasChanged('enableFirst')) this.traffic.clearDeviceCode();
    return this.result(cutShortBy);
  }

  private *testPoints(): Waiting<void> {
    const key = yield* this.seekKey();
    const scanMs = yield* key.timeScan();
    if (key.knownSetup.corrections.includes('enableFirst') !== this.needed.includes('enableFirst'))
      this.needed = this.toggled('enableFirst');
    this.judge('request', !this.hasChanged('enableFirst'));
    this.judgeOscillator(scanMs);
    const asleep = { ...key.knownSetup, isAsleep: true };
    if (!key.knownSetup.isAsleep && (yield* key.reportWithRetry(asleep))) key.knownSetup = asleep;
    yield* this.testFields(key);
    yield* this.testStandby(key);
    yield* this.testSingleFrame(key);
    yield* this.testWaking('polls', key, (awake) => this.traffic.sendBetweenPolls(awake));
    this.skip('portOrder', this.offers('pgFirst') ? 'cannotTell' : 'notNeeded');
  }

  private *seekKey(): Waiting<HeldKey> {
    const { traffic, matrix } = this;
    const { clock, settings } = this.bench;
    const startMs = clock.monotonicMs();
    const endMs = startMs + LONGEST_TEST_MS;
    const timeoutMs = Math.max(FIRST_TIMEOUT_MS, keyReleaseMs(matrix, settings.externalClockHz));
    while (clock.monotonicMs() - startMs < SEEK_MS) {
      for (const setup of this.firstSetups()) {
        if (this.offers('enableFirst')) traffic.clearDeviceCode();
        traffic.sendSetup(setup);
        const data = yield* traffic.waitForKeys(timeoutMs);
        if (!data) continue;
        if (data.numbers.length > 1) throw new EndedEarly('severalKeys');
        return new HeldKey(data.numbers[0], setup, traffic, { clock, endMs, timeoutMs });
      }
    }
    throw new EndedEarly('noAnswer');
  }

  /** Only the reading that the panel uses anyway is tried awake, for a chip whose standby differs. */
  private firstSetups(): Setup[] {
    const own = this.setup({ isAsleep: true });
    const layouts = this.readingsOf('noFc3');
    const reachesFirstRow = layouts.every((layout) => this.traffic.wouldScan(1, own, layout));
    const readings = (reachesFirstRow ? [this.needed] : layouts).flatMap((layout) =>
      this.readingsOf('enableFirst', layout),
    );
    const asleep = readings.map((corrections) => ({ ...own, corrections }));
    return [...asleep, this.setup({ isAsleep: false })];
  }

  /** The key must come and go with its row, as only one layout would have it. */
  private *testFields(key: HeldKey): Waiting<void> {
    // Awake, a wrong layout could turn a port into a segment pin.
    const layouts = key.knownSetup.isAsleep ? this.readingsOf('noFc3') : [this.needed];
    for (const corrections of layouts) {
      const setups = this.decidingSetups(key, corrections);
      if (setups.length === 0) return this.skip('fields', 'cannotTell');
      if (!(yield* this.behavesAsTold(key, setups))) continue;
      this.needed = corrections;
      key.knownSetup = { ...key.knownSetup, corrections };
      return this.judge('fields', !this.hasChanged('noFc3'));
    }
    this.judge('fields', false);
  }

  /** One on each side of the key's row, and one that the other layout would read differently. */
  private decidingSetups(
    { number, knownSetup }: HeldKey,
    corrections: readonly Correction[],
  ): Setup[] {
    const scans = (setup: Setup, layout = corrections): boolean =>
      this.traffic.wouldScan(number, setup, layout);
    const all = range(0, this.matrix.rows).map((keyRows) => ({
      ...knownSetup,
      corrections,
      keyRows,
    }));
    const withRow = all.find((setup) => scans(setup));
    const withoutRow = all.filter((setup) => !scans(setup)).at(-1);
    if (!withRow || !withoutRow) return [];
    const layouts = this.readingsOf('noFc3', corrections);
    const isTelling = (setup: Setup): boolean =>
      layouts.some((layout) => scans(setup, layout) !== scans(setup));
    const telling = [withRow, withoutRow, ...all].find(isTelling) ?? withRow;
    return [...new Set([telling, withRow, withoutRow])];
  }

  private *behavesAsTold(key: HeldKey, setups: readonly Setup[]): Waiting<boolean> {
    for (const setup of setups) {
      const shouldReport = this.traffic.wouldScan(key.number, setup, setup.corrections);
      const report = yield* shouldReport ? key.reportWithRetry(setup) : key.reportWith(setup);
      if ((report !== undefined) !== shouldReport) return false;
    }
    return true;
  }

  private *testStandby(key: HeldKey): Waiting<void> {
    const awake = yield* key.reportWithRetry(this.setup({ isAsleep: false }));
    const asleep = yield* key.reportWithRetry(this.setup({ isAsleep: true }));
    this.judge('standby', awake?.standby === false && asleep?.standby === true);
  }

  private *testSingleFrame(key: HeldKey): Waiting<void> {
    const sendsSingleFrames =
      this.bench.settings.partialWrites && this.spec.wholeSetWithinMs === undefined;
    if (!sendsSingleFrames) return this.skip('singleFrame', 'notNeeded');
    yield* this.testWaking('singleFrame', key, (awake) => this.traffic.sendFirstFrameAlone(awake));
  }

  /** Whether `wake` ends a standby, as a plain set of frames has been seen to. */
  private *testWaking(
    name: SelfTestPointName,
    key: HeldKey,
    wake: (awake: Setup) => void,
  ): Waiting<void> {
    if (this.points.get('standby')?.result !== 'confirmed') return this.skip(name, 'cannotTell');
    yield* key.returnToKnownSetup();
    wake(this.setup({ isAsleep: false }));
    // The first scan may have begun before the frame came.
    const staysAsleep =
      (yield* key.requireReport()).standby && (yield* key.requireReport()).standby;
    this.judge(name, !staysAsleep);
  }

  private judgeOscillator(scanMs: number): void {
    const { scanPeriods, oscillatorHz, slowestOscillatorHz } = this.matrix;
    const { externalClockHz } = this.bench.settings;
    const [slowestHz, fastestHz] = externalClockHz
      ? [externalClockHz / EXTERNAL_CLOCK_TOLERANCE, externalClockHz * EXTERNAL_CLOCK_TOLERANCE]
      : [slowestOscillatorHz, oscillatorHz * FASTEST_OSCILLATOR_TO_TYPICAL];
    const rateHz = (ms: number): number => (1000 * scanPeriods) / Math.max(ms, KEY_CHECK_MS / 2);
    // A request is seen up to a look late, and the timer of that look may be late too.
    const isInRange = rateHz(scanMs - 2 * KEY_CHECK_MS) >= slowestHz && rateHz(scanMs) <= fastestHz;
    this.points.set('oscillator', {
      name: 'oscillator',
      result: isInRange ? 'confirmed' : 'differs',
      measuredHz: Number(rateHz(scanMs - KEY_CHECK_MS / 2).toPrecision(2)),
    });
  }

  private result(cutShortBy: UntestedReason | undefined): SelfTestResult {
    const points = SELF_TEST_POINTS.map(
      (name): SelfTestPoint =>
        this.points.get(name) ?? { name, result: 'untested', reason: cutShortBy },
    );
    const settings: SelfTestResult['settings'] = {};
    const changed = correctionsOf(this.spec).filter((each) => this.hasChanged(each));
    if (changed.length > 0) settings.corrections = [...this.needed];
    if (this.points.get('singleFrame')?.result === 'differs') settings.partialWrites = false;
    return {
      ok: cutShortBy === undefined && points.every(({ result }) => result !== 'differs'),
      points,
      corrections: changed.filter((each) => this.needed.includes(each)),
      settings,
    };
  }

  private setup({ isAsleep }: Pick<Setup, 'isAsleep'>): Setup {
    return { corrections: this.needed, keyRows: this.matrix.rows, isAsleep };
  }

  private offers(correction: Correction): boolean {
    return correctionsOf(this.spec).includes(correction);
  }

  private hasChanged(correction: Correction): boolean {
    const isSet = this.bench.settings.corrections.includes(correction);
    return this.needed.includes(correction) !== isSet;
  }

  private toggled(correction: Correction, from = this.needed): Correction[] {
    return correctionsOf(this.spec).filter((each) => from.includes(each) !== (each === correction));
  }

  /** `from`, and then the other reading of this point if the part has one. */
  private readingsOf(correction: Correction, from = this.needed): (readonly Correction[])[] {
    return this.offers(correction) ? [from, this.toggled(correction, from)] : [from];
  }

  private judge(name: SelfTestPointName, agrees: boolean): void {
    this.points.set(name, { name, result: agrees ? 'confirmed' : 'differs' });
  }

  private skip(name: SelfTestPointName, reason: UntestedReason): void {
    this.points.set(name, { name, result: 'untested', reason });
  }
}
