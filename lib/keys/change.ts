import type { Key } from '../model/key-settings';

export interface KeyChange {
  /** `held` comes with every scan that finds the key still down. `lost` is a release that nobody made. */
  type: 'down' | 'held' | 'up' | 'lost';
  key: Key;
  heldMs: number;
  standby: boolean;
  /** The earliest moment at which the key may have gone down, on the monotonic clock. */
  madeAtMs: number;
  /** For a release: how much later than usual it was noticed, because the event loop was busy. */
  lateMs?: number;
}
