import type { ChipSettings } from '../chips/settings';
import type { PowerMode } from '../chips/state';
import { Alarm, type Clock } from '../clock';
import { MutedKeys } from '../keys/muted-keys';
import type { KeyChange } from '../keys/reader';
import type { Wanted } from './wanted';

/** The chip's power mode, with standby after idle time and waking on a key. */
export class Power {
  private readonly idle: Alarm;
  private readonly swallowed = new MutedKeys();

  constructor(
    private readonly wanted: Wanted,
    clock: Clock,
  ) {
    this.idle = new Alarm(clock);
    this.restartIdleTime();
  }

  setMode(mode: PowerMode): void {
    this.wanted.setControls({ mode });
    this.restartIdleTime();
  }

  reconfigure(before: ChipSettings): void {
    if (this.wanted.settings.standbySeconds === before.standbySeconds) return;
    // With waking switched off, no key could end a standby that idleness began.
    if (before.standbySeconds > 0 && this.wanted.controls.mode === 'standby') this.setMode('on');
    this.restartIdleTime();
  }

  /** Only keys and `on` count as use: a clock or a sensor would keep the panel awake for ever. */
  restartIdleTime(): void {
    const { standbySeconds } = this.wanted.settings;
    if (standbySeconds > 0 && this.wanted.controls.mode === 'on')
      this.idle.set(standbySeconds * 1000, () => this.setMode('standby'));
    else this.idle.cancel();
  }

  /** Wakes the chip if that is its setting. Returns whether flows should hear of this key. */
  admit(change: KeyChange): boolean {
    const { standbySeconds, swallowWakeKey } = this.wanted.settings;
    if (change.type === 'down' && standbySeconds > 0) {
      const isAsleep = this.wanted.controls.mode === 'standby';
      if (swallowWakeKey && (isAsleep || change.standby)) this.swallowed.mute(change);
      if (isAsleep) this.setMode('on');
    }
    this.restartIdleTime();
    return this.swallowed.admit(change);
  }

  stop(): void {
    this.idle.cancel();
  }
}
