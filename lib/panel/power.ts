import { Alarm, type Clock } from '../base/clock';
import type { KeyChange } from '../model/key-settings';
import { IGNORE_PRESS, type KeyTaker, type PressHandler } from '../keys/router';
import type { ChipSettings } from '../model/chip';
import type { PowerMode } from '../model/state';
import type { Wanted } from './wanted';

/** The chip's power mode, with standby after idle time and waking on a key. */
export class Power implements KeyTaker {
  private readonly idle: Alarm;
  /** Whether the glass has been dark ever since the last press. */
  private hasStayedDark = false;

  constructor(
    private readonly wanted: Wanted,
    clock: Clock,
    private readonly isDark: () => boolean,
  ) {
    this.idle = new Alarm(clock);
    this.restartIdleTime();
  }

  setMode(mode: PowerMode): void {
    this.wanted.setControls({ mode });
    this.noteChange();
    this.restartIdleTime();
  }

  reconfigure(before: ChipSettings): void {
    if (this.wanted.settings.standbySeconds === before.standbySeconds) return;
    // With waking switched off, no key could end a standby that idleness began.
    if (before.standbySeconds > 0 && this.wanted.controls.mode === 'standby') this.setMode('on');
    this.restartIdleTime();
  }

  wake(): void {
    if (this.wanted.controls.mode === 'standby') this.setMode('on');
    else this.restartIdleTime();
  }

  /** Only keys, notices and `on` count as use: a clock or a sensor would keep the panel awake for ever. */
  restartIdleTime(): void {
    const { standbySeconds } = this.wanted.settings;
    if (standbySeconds > 0 && this.wanted.controls.mode === 'on')
      this.idle.set(standbySeconds * 1000, () => this.setMode('standby'));
    else this.idle.cancel();
  }

  /**
   * Wakes the chip if that is its setting, and takes the first press on a dark glass if that is to be
   * swallowed. If the glass stays dark the next ones are heard, or no flow could light it by a key.
   */
  takeKey({ isDark = false }: KeyChange): PressHandler | undefined {
    const { standbySeconds, swallowWakeKey } = this.wanted.settings;
    const isFirstInTheDark = isDark && !this.hasStayedDark;
    if (standbySeconds > 0 && this.wanted.controls.mode === 'standby') this.setMode('on');
    this.hasStayedDark = this.isDark();
    return swallowWakeKey && isFirstInTheDark ? IGNORE_PRESS : undefined;
  }

  /** Told when the glass may have lit up. */
  noteChange(): void {
    this.hasStayedDark &&= this.isDark();
  }

  stop(): void {
    this.idle.cancel();
  }
}
