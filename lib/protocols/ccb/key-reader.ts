import { Alarm, type Clock } from '../../base/clock';
import { LcdError, orUndefined } from '../../base/errors';
import { FRESH_MS } from '../../base/freshness';
import { Presses } from '../../keys/presses';
import type {
  KeyChannel,
  KeyListener,
  KeyReader,
  KeyReadingSettings,
} from '../../model/key-reading';
import {
  type CcbKeyMatrix,
  decodeKeys,
  type KeyData,
  keyReleaseMs,
  pollSdo,
  readKeyBytes,
} from './key-data';

interface Source {
  channel: KeyChannel;
  settings: KeyReadingSettings;
  /** With no request for this long, every key is up. */
  releaseMs: number;
  hasEdges: boolean;
}

/**
 * An edge can be missed, so the level is also checked this often. A press that is found while the
 * check is overdue counts from the last check. So a stall of over FRESH_MS cannot go unnoticed, and
 * a timer that is only a little late costs no press.
 */
const SLOW_CHECK_MS = FRESH_MS - 200;
const STUCK_CHECK_MS = 2000;
/** The chip keeps a press until it is read, so an idle poll can be slow. While a key is down it keeps up with the scans. */
const ACTIVE_POLL_MS = 20;
/** A chip asks only when it has a key, so this many empty reads in a row mean that the line is stuck. */
const EMPTY_READS_WHEN_STUCK = 3;

/** Answers the chip's requests on SDO, and works out the releases that it never reports. */
export class RequestReader implements KeyReader {
  private readonly presses: Presses;
  private readonly nextCheck: Alarm;
  private readonly release: Alarm;
  private source: Source | undefined;
  /** The chip keeps a press until it is read, so after a stop the first one may be hours old. */
  private distrustsRequest = true;
  private lastReadMs = 0;
  /** When SDO was last looked at. */
  private lookedMs = 0;
  private emptyReads = 0;
  private hasTurn = false;

  constructor(
    private readonly matrix: CcbKeyMatrix,
    private readonly clock: Clock,
    private readonly listener: KeyListener,
  ) {
    this.presses = new Presses(
      () => clock.monotonicMs(),
      (change) => listener.onChange(change),
    );
    this.nextCheck = new Alarm(clock);
    this.release = new Alarm(clock);
  }

  start(channel: KeyChannel, settings: KeyReadingSettings): void {
    const releaseMs = keyReleaseMs(this.matrix, settings.externalClockHz);
    try {
      const hasEdges = channel.link.watchLine('sdoPin', this.check);
      this.source = { channel, settings, releaseMs, hasEdges };
    } catch (error) {
      return this.listener.onBusError(error);
    }
    if (this.presses.isAnyDown) this.awaitRelease(releaseMs);
    this.serve();
  }

  suspend(): void {
    this.source?.channel.link.watchLine('sdoPin', undefined);
    this.source = undefined;
    this.nextCheck.cancel();
    this.release.cancel();
  }

  stop(): void {
    this.suspend();
    this.distrustsRequest = true;
    this.emptyReads = 0;
    this.presses.loseAll();
  }

  /** SDO goes high during a write and falls again after it, and a GPIO driver can miss that edge. */
  noteWrite(): void {
    if (this.hasTurn || !this.source?.hasEdges) return;
    const { channel } = this.source;
    // A line that cannot be read is left to the check, which reports that.
    if (orUndefined(() => channel.link.readLine('sdoPin')) === 1) return;
    this.hasTurn = true;
    channel.takeTurn(() => {
      this.hasTurn = false;
      this.check();
    });
  }

  /** An edge is only a hint: this looks at the level. */
  private readonly check = (): void => {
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
      data = this.readIfAsked(source.channel);
    } catch (error) {
      this.listener.onBusError(error);
      return false;
    }
    this.countEmptyRead(data?.numbers.length === 0);
    // A key that is still down asks again.
    const pressed = data?.numbers.length && !this.distrustsRequest ? data : undefined;
    const isKeyDown = pressed !== undefined || this.presses.isAnyDown;
    this.distrustsRequest = false;
    this.nextCheck.set(this.checkPeriodMs(source, isKeyDown), this.check);
    if (pressed) this.take(source, pressed, madeAtMs);
    return pressed !== undefined;
  }

  private readIfAsked(channel: KeyChannel): KeyData | undefined {
    const { link, timing } = channel;
    const level = link.readLine('sdoPin') ?? pollSdo(link, timing);
    if (level === 1) return undefined;
    const bytes = readKeyBytes(link, this.matrix, timing);
    channel.noteRead(bytes);
    return decodeKeys(bytes, this.matrix, timing.clockIdle);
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
    if (!isEmpty && this.emptyReads >= EMPTY_READS_WHEN_STUCK) this.listener.onKeyFault(undefined);
    this.emptyReads = isEmpty ? this.emptyReads + 1 : 0;
    if (this.emptyReads !== EMPTY_READS_WHEN_STUCK) return;
    this.listener.onKeyFault(
      new LcdError(
        'SDO_STUCK',
        'SDO stays low with no key down, so keys cannot be read. ' +
          "SDO is open drain: fit a 1–10 kΩ pull-up to the host's 3.3 V, and check that it reaches MISO or the SDO pin.",
      ),
    );
  }

  private take({ settings, releaseMs }: Source, data: KeyData, madeAtMs: number): void {
    const nowMs = this.clock.monotonicMs();
    // With a key down, the chip latched this one scan after the last read, however late it is read now.
    const scannedMs = Math.min(nowMs, this.lastReadMs + releaseMs / 2);
    const keys = settings.keys.filter(({ number }) => data.numbers.includes(number));
    this.lastReadMs = nowMs;
    this.awaitRelease(releaseMs);
    const scan = { keys, standby: data.standby, scannedMs, madeAtMs };
    this.presses.take(scan, settings.keyDiodes, releaseMs);
  }

  private awaitRelease(releaseMs: number): void {
    this.release.set(releaseMs, () => {
      // The event loop may have been busy while a request waited.
      const hasKeys = this.serve();
      if (!hasKeys && this.source) this.presses.releaseAllBut([], releaseMs);
    });
  }
}
