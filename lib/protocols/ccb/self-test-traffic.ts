import { range } from '../../values/basic';
import type { SelfTestBench } from '../../model/chip';
import type { Controls } from '../../model/state';
import type { Correction, Timing } from '../../model/wires';
import { decodeFrame, encodeControls } from './codec';
import { type CcbKeyMatrix, decodeKeys, type KeyData, pollSdo, readKeyBytes } from './key-data';
import { correctedLayout, type FrameChipSpec } from './spec';

/** Work that yields the milliseconds for which it wants to wait. */
export type Waiting<Result> = Generator<number, Result, void>;

/** What the chip is told: a blank glass, every port off, and these. */
export interface Setup {
  corrections: readonly Correction[];
  keyRows: number;
  /** In standby every segment pin is low, so a port that a wrong layout loses stays off. */
  isAsleep: boolean;
}

export const KEY_CHECK_MS = 1;

/** The self-test's transactions: it tells the chip a setup, and listens for keys. */
export class SelfTestTraffic {
  private corrections: readonly Correction[];
  /** A chip that polls upset may miss the next transaction, so that one is repeated. */
  private hasPolled = true;

  constructor(
    private readonly spec: FrameChipSpec,
    private readonly matrix: CcbKeyMatrix,
    private readonly bench: SelfTestBench,
  ) {
    this.corrections = bench.settings.corrections;
  }

  sendSetup(setup: Setup): void {
    if (this.hasPolled) this.send(setup, this.framesFor(setup));
    this.send(setup, this.framesFor(setup));
  }

  /** Call it straight after a read, so that no poll can be to blame. */
  sendFirstFrameAlone(setup: Setup): void {
    this.send(setup, [this.frameFor(setup, 0)]);
  }

  sendBetweenPolls(setup: Setup): void {
    for (const frame of this.framesFor(setup)) {
      this.poll();
      this.send(setup, [frame]);
    }
  }

  /** A chip that still holds its device code would take an early SCE for the start of a body. */
  clearDeviceCode(): void {
    this.poll();
  }

  /** The keys of a scan that ends from now on, or undefined if none comes in time. */
  *waitForKeys(timeoutMs: number): Waiting<KeyData | undefined> {
    const { clock } = this.bench;
    const endMs = clock.monotonicMs() + timeoutMs;
    // A request that is waiting already tells of an earlier setup.
    this.readIfAsked();
    while (clock.monotonicMs() < endMs) {
      yield KEY_CHECK_MS;
      const data = this.readIfAsked();
      if (data?.numbers.length) return data;
    }
    return undefined;
  }

  /** Whether a chip that needs `chipCorrections` would scan this key after being told `setup`. */
  wouldScan(key: number, setup: Setup, chipCorrections: readonly Correction[]): boolean {
    const { spec, matrix } = this;
    const layout = correctedLayout(spec, chipCorrections);
    const fields: Record<string, number> = {};
    for (const frame of this.framesFor(setup))
      Object.assign(fields, decodeFrame(layout, frame)?.fields);
    const { scannedRows = 0 } = spec.behaviourOf(fields);
    return matrix.rowsInUse(scannedRows).includes(Math.ceil(key / matrix.columns));
  }

  private get timing(): Timing {
    return { ...this.bench.channel.timing, corrections: this.corrections };
  }

  /** In the encoder's order, so that a port's width is 0 before it turns to PWM. */
  private framesFor(setup: Setup): Uint8Array[] {
    const { frames, wholeSetWithinMs } = this.spec;
    const rising = range(0, frames.length - 1).map((dd) => this.frameFor(setup, dd));
    return wholeSetWithinMs === undefined ? rising.reverse() : rising;
  }

  private frameFor({ corrections, keyRows, isAsleep }: Setup, dd: number): Uint8Array {
    const { spec, bench } = this;
    const settings = { ...bench.settings, keyRows, wakeRows: undefined, frameRateCode: 0 };
    const controls: Controls = {
      mode: isAsleep ? 'standby' : 'off',
      contrastStep: bench.contrastStep,
      portDuties: new Map(),
    };
    const fields = { ...spec.fieldsFor(settings, controls), ...spec.portsOffFields };
    return encodeControls(correctedLayout(spec, corrections), dd, fields);
  }

  private send({ corrections }: Setup, frames: readonly Uint8Array[]): void {
    this.corrections = corrections;
    for (const frame of frames) this.bench.channel.write(frame, this.timing);
    this.hasPolled = false;
  }

  private poll(): number {
    this.hasPolled = true;
    return pollSdo(this.bench.channel.link, this.timing);
  }

  private readIfAsked(): KeyData | undefined {
    const level = this.bench.channel.link.readLine('sdoPin') ?? this.poll();
    if (level === 1) return undefined;
    const mayBeMissed = this.hasPolled;
    return this.read() ?? (mayBeMissed ? this.read() : undefined);
  }

  private read(): KeyData | undefined {
    const { channel } = this.bench;
    const { timing, matrix } = this;
    const bytes = readKeyBytes(channel.link, matrix, timing);
    this.hasPolled = false;
    channel.noteRead(bytes, timing);
    return decodeKeys(bytes, matrix, timing.clockIdle);
  }
}
