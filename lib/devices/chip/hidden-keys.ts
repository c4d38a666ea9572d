import { Alarm, type Clock } from '../../base/clock';
import type { ChipSettings } from '../../model/chip';
import type { Key, KeyChange } from '../../model/key-settings';

/** Beyond two polls: time for a few scans at the slowest rate of each kind of clock. */
const SCANS_MS = { ownClock: 300, externalClock: 1500 };
/**
 * How long keys stay hidden while the chip says nothing. With a loose SDO wire a held key cannot be
 * seen, so this is longer than anyone would go on holding one after the self-test has ended.
 */
const LONGEST_HOLD_MS = 60_000;

/** Keeps the key that was held for a self-test from the flows, until it is known to be up. */
export class HiddenKeys {
  /** The numbers of the keys that may have been down ever since the test. */
  private suspects = new Set<number>();
  /** Those of them that the chip reports now. */
  private readonly down = new Set<number>();
  private readonly silence: Alarm;
  private isChipHeard = false;
  private isReading = false;
  private isInStandby = false;

  constructor(
    clock: Clock,
    private readonly settings: () => ChipSettings,
  ) {
    this.silence = new Alarm(clock);
  }

  /** `isChipHeard` says that a key that is down is sure to be reported, if its row is scanned. */
  suspectAll(isChipHeard: boolean): void {
    this.suspects = new Set(this.settings().keys.map(({ number }) => number));
    this.isChipHeard = isChipHeard;
  }

  noteReading(isReading: boolean): void {
    this.isReading = isReading;
    this.awaitSilence();
  }

  noteStandby(isInStandby: boolean): void {
    if (isInStandby === this.isInStandby) return;
    this.isInStandby = isInStandby;
    this.awaitSilence();
  }

  /** Told of every change. Returns whether it is one of the hidden key. */
  hides({ type, key, standby }: KeyChange): boolean {
    if (this.suspects.size === 0) return false;
    if (type === 'down' && this.suspects.has(key.number)) this.down.add(key.number);
    const isHidden = this.down.has(key.number);
    if (type === 'up' || type === 'lost') this.down.delete(key.number);
    if (type === 'up') this.clearKeysThatAreUp(standby || this.isInStandby);
    if (!this.isChipHeard) {
      this.isChipHeard = true;
      this.awaitSilence();
    }
    return isHidden;
  }

  private awaitSilence(): void {
    if (!this.isReading || this.suspects.size === 0) return this.silence.cancel();
    const { keyPollMs, externalClockHz } = this.settings();
    const scansMs = externalClockHz ? SCANS_MS.externalClock : SCANS_MS.ownClock;
    const waitMs = this.isChipHeard ? 2 * keyPollMs + scansMs : LONGEST_HOLD_MS;
    this.silence.set(waitMs, () => {
      this.isChipHeard = true;
      this.clearKeysThatAreUp(this.isInStandby);
    });
  }

  private clearKeysThatAreUp(isInStandby: boolean): void {
    for (const { number } of this.scannedKeys(isInStandby))
      if (!this.down.has(number)) this.suspects.delete(number);
  }

  private scannedKeys(isInStandby: boolean): readonly Key[] {
    const { keys, model, wakeRows } = this.settings();
    if (!isInStandby || wakeRows === undefined) return keys;
    return keys.filter(({ row }) => model.keys?.rowsInUse(wakeRows).includes(row));
  }
}
