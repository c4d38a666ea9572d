import { PORT_CONTROL_DEFAULTS } from '../../lib/features/port/options';
import { SettingsReader } from '../../lib/values/settings-reader';
import type { Stored } from '../../lib/values/basic';

export const PWM_GPO_DEFAULTS = { levelOnly: false } as const;

/**
 * Release 0.1 knew no night and no idleness, so its flows may use `msg.night` and `msg.action` for
 * something else. Its nodes are known by having none of those properties.
 */
export function readLevelOnly(stored: Stored): boolean {
  const isOfFirstRelease = Object.keys(PORT_CONTROL_DEFAULTS).every(
    (name) => stored[name] === undefined,
  );
  return new SettingsReader(stored, { levelOnly: isOfFirstRelease }).flag('levelOnly');
}
