import { Alarm, type Clock } from '../base/clock';
import type { KeyChange } from '../model/key-settings';
import { IGNORE_PRESS, type KeyTaker, type PressHandler } from '../keys/router';
import type { DeviceScreen } from '../model/device';
import type { PowerMode } from '../model/state';

export interface PowerSettings {
  /** The idle time before standby. 0 is never. */
  standbySeconds: number;
  swallowWakeKey: boolean;
}

/** The screen's power mode, with standby after idle time and waking on a key. */
export class Power implements KeyTaker {
  private readonly idle: Alarm;
  /** Whether the glass has been dark ever since the last press. */
  private hasStayedDark = false;

  constructor(
    private readonly screen: DeviceScreen,
    private settings: PowerSettings,
    clock: Clock,
  ) {
    this.idle = new Alarm(clock);
    this.restartIdleTime();
  }

  setMode(mode: PowerMode): void {
    this.screen.setMode(mode);
    this.noteChange();
    this.restartIdleTime();
  }

  reconfigure(settings: PowerSettings): void {
    const before = this.settings;
    this.settings = settings;
    if (settings.standbySeconds === before.standbySeconds) return;
    // With waking switched off, no key could end a standby that idleness began.
    if (before.standbySeconds > 0 && this.screen.mode === 'standby') this.setMode('on');
    this.restartIdleTime();
  }

  wake(): void {
    if (this.screen.mode === 'standby') this.setMode('on');
    else this.restartIdleTime();
  }

  /** Only keys, notices and `on` count as use: a clock or a sensor would keep the panel awake for ever. */
  restartIdleTime(): void {
    const { standbySeconds } = this.settings;
    if (standbySeconds > 0 && this.screen.mode === 'on')
      this.idle.set(standbySeconds * 1000, () => this.setMode('standby'));
    else this.idle.cancel();
  }

  /**
   * Wakes the screen if that is its setting, and takes the first press on a dark glass if that is to be
   * swallowed. If the glass stays dark the next ones are heard, or no flow could light it by a key.
   */
  takeKey({ isDark = false }: KeyChange): PressHandler | undefined {
    const { standbySeconds, swallowWakeKey } = this.settings;
    const isFirstInTheDark = isDark && !this.hasStayedDark;
    if (standbySeconds > 0 && this.screen.mode === 'standby') this.setMode('on');
    this.hasStayedDark = this.screen.isDark;
    return swallowWakeKey && isFirstInTheDark ? IGNORE_PRESS : undefined;
  }

  /** Told when the glass may have lit up. */
  noteChange(): void {
    this.hasStayedDark &&= this.screen.isDark;
  }

  stop(): void {
    this.idle.cancel();
  }
}
