import { Alarm, type Clock } from '../../base/clock';
import { LcdError } from '../../base/errors';
import type { ChipSettings } from '../../model/chip';
import type { KeyMatrixSpec } from '../../model/facts';
import type { Key } from '../../model/key-settings';
import { keyReleaseMs } from '../../model/rates';
import type { KeyData } from '../../model/wires';
import type { KeyChange } from '../../keys/change';
import { isAmbiguous } from '../../keys/ghosts';

export interface KeyPort {
  /** Returns false if there are no edges to be had, and SDO must be polled. */
  watchSdo(onFall: (() => void) | undefined): boolean;
  hasKeyRequest(): boolean;
  readKeys(matrix: KeyMatrixSpec): KeyData | undefined;
}

export interface KeyListener {
  onChange(change: KeyChange): void;
  /** Called with undefined once SDO works again. */
  onSdoFault(fault: LcdError | undefined): void;
  onBusError(error: unknown): void;
}

type ReaderSettings = Pick<ChipSettings, 'keys' | 'keyDiodes' | 'keyPollMs' | 'externalClockHz'>;

interface Source {
  port: KeyPort;
  matrix: KeyMatrixSpec;
  settings: ReaderSettings;
  /** With no request for this long, every key is up. */
  releaseMs: number;
  hasEdges: boolean;
}

interface Press {
  /** As it was named when it went down, so that the release has the same name. */
  key: Key;
  madeAtMs: number;
  sinceMs: number;
  seenMs: number;
  /** A fault has ended it for the flows. It is kept until it is up, so that it is not pressed twice. */
  isLost: boolean;
}

/** An edge can be missed, so the level is also checked this often. A late check also gives away a stalled process. */
const SLOW_CHECK_MS = 1000;
const STUCK_CHECK_MS = 2000;
/** The chip keeps a press until it is read, so an idle poll can be slow. While a key is down it keeps up with the scans. */
const ACTIVE_POLL_MS = 20;
/** A chip asks only when it has a key, so this many empty reads in a row mean that the line is stuck. */
const EMPTY_READS_WHEN_STUCK = 3;

/** Answers the chip's requests on SDO, and works out the releases that it never reports. */
export class KeyReader {
  /** By key number. */
  private readonly presses = new Map<number, Press>();
  private readonly nextCheck: Alarm;
  private readonly release: Alarm;
  private source: Source | undefined;
  /** The chip keeps a press until it is read, so after a stop the first one may be hours old. */
  private distrustsRequest = true;
  private lastReadMs = 0;
  /** When SDO was last looked at. */
  private lookedMs = 0;
  private emptyReads = 0;
  private standby = false;

  constructor(
    private readonly clock: Clock,
    private readonly listener: KeyListener,
  ) {
    this.nextCheck = new Alarm(clock);
    this.release = new Alarm(clock);
  }

  get isWatchingEdges(): boolean {
    return this.source?.hasEdges ?? false;
  }

  start(port: KeyPort, matrix: KeyMatrixSpec, settings: ReaderSettings): void {
    const releaseMs = keyReleaseMs(matrix, settings.externalClockHz);
    try {
      this.source = { port, matrix, settings, releaseMs, hasEdges: port.watchSdo(this.check) };
    } catch (error) {
      return this.listener.onBusError(error);
    }
    if (this.presses.size > 0) this.awaitRelease(releaseMs);
    this.serve();
  }

  /** For a change of settings. Keys that are down stay down, and `start` takes them up again. */
  suspend(): void {
    this.source?.port.watchSdo(undefined);
    this.source = undefined;
    this.nextCheck.cancel();
    this.release.cancel();
  }

  stop(): void {
    this.suspend();
    this.distrustsRequest = true;
    this.emptyReads = 0;
    for (const press of this.presses.values()) {
      const wasLost = press.isLost;
      press.isLost = true;
      if (!wasLost) this.report('lost', press);
    }
  }

  /** An edge is only a hint: this looks at the level. */
  readonly check = (): void => {
    this.serve();
  };

  /** Returns whether the chip had keys to report. */
  private serve(): boolean {
    const { source } = this;
    if (!source) return false;
    const madeAtMs = this.earliestPressMs();
    let data: KeyData | undefined;
    this.lookedMs = this.clock.monotonicMs();
    try {
      if (source.port.hasKeyRequest()) data = source.port.readKeys(source.matrix);
    } catch (error) {
      this.listener.onBusError(error);
      return false;
    }
    this.countEmptyRead(data?.numbers.length === 0);
    // A key that is still down asks again.
    const pressed = data?.numbers.length && !this.distrustsRequest ? data : undefined;
    this.distrustsRequest = false;
    this.nextCheck.set(
      this.checkPeriodMs(source, pressed !== undefined || this.presses.size > 0),
      this.check,
    );
    if (pressed) this.take(source, pressed, madeAtMs);
    return pressed !== undefined;
  }

  /** The chip keeps a press until it is read. If this look is overdue, the press may be as old as the last one. */
  private earliestPressMs(): number {
    const isAheadOfCheck = (this.nextCheck.leftMs ?? 0) > 0;
    return isAheadOfCheck ? this.clock.monotonicMs() : this.lookedMs;
  }

  private checkPeriodMs({ hasEdges, settings }: Source, isKeyDown: boolean): number {
    if (this.emptyReads >= EMPTY_READS_WHEN_STUCK) return STUCK_CHECK_MS;
    if (hasEdges && this.emptyReads === 0) return SLOW_CHECK_MS;
    const isActive = isKeyDown || this.emptyReads > 0;
    return isActive ? Math.min(settings.keyPollMs, ACTIVE_POLL_MS) : settings.keyPollMs;
  }

  private countEmptyRead(isEmpty: boolean): void {
    if (!isEmpty && this.emptyReads >= EMPTY_READS_WHEN_STUCK) this.listener.onSdoFault(undefined);
    this.emptyReads = isEmpty ? this.emptyReads + 1 : 0;
    if (this.emptyReads !== EMPTY_READS_WHEN_STUCK) return;
    this.listener.onSdoFault(
      new LcdError(
        'SDO_STUCK',
        'SDO stays low with no key down, so keys cannot be read. ' +
          "SDO is open drain: fit a 1–10 kΩ pull-up to the host's 3.3 V, and check that it reaches MISO or the SDO pin.",
      ),
    );
  }

  private take(source: Source, { numbers, standby }: KeyData, madeAtMs: number): void {
    const { settings, releaseMs } = source;
    const nowMs = this.clock.monotonicMs();
    // With a key down, the chip latched this one scan after the last read, however late it is read now.
    const scannedMs = Math.min(nowMs, this.lastReadMs + releaseMs / 2);
    const reported = settings.keys.filter(({ number }) => numbers.includes(number));
    this.lastReadMs = nowMs;
    this.standby = standby;
    this.awaitRelease(releaseMs);
    this.releaseAllBut(reported, releaseMs);
    for (const key of reported) {
      // A listener may have stopped the reader.
      if (this.source !== source) return;
      const press = this.presses.get(key.number);
      if (press) {
        press.seenMs = scannedMs;
        if (!press.isLost) this.report('held', press);
      } else if (settings.keyDiodes || !isAmbiguous(key, reported)) {
        const started = { key, madeAtMs, sinceMs: nowMs, seenMs: nowMs, isLost: false };
        this.presses.set(key.number, started);
        this.report('down', started);
      }
    }
  }

  private awaitRelease(releaseMs: number): void {
    this.release.set(releaseMs, () => {
      // The event loop may have been busy while a request waited.
      const hasKeys = this.serve();
      if (!hasKeys && this.source) this.releaseAllBut([], releaseMs);
    });
  }

  private releaseAllBut(kept: readonly Key[], releaseMs: number): void {
    for (const [number, press] of this.presses) {
      if (kept.some((key) => key.number === number)) continue;
      this.presses.delete(number);
      if (!press.isLost)
        this.report('up', press, Math.max(0, this.clock.monotonicMs() - press.seenMs - releaseMs));
    }
  }

  private report(
    type: KeyChange['type'],
    { key, madeAtMs, sinceMs, seenMs }: Press,
    lateMs = 0,
  ): void {
    this.listener.onChange({
      type,
      key,
      heldMs: Math.round(seenMs - sinceMs),
      standby: this.standby,
      madeAtMs,
      lateMs,
    });
  }
}
