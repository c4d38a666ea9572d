import { SettingsReader } from '../../values/settings-reader';
import type { Stored } from '../../values/basic';

/** A percentage, one step either way, or the chip's own code. */
export type ContrastValue = number | 'up' | 'down' | { step: number };

export const CONTRAST_DEFAULTS = { remember: false } as const;

export function readContrastSettings(stored: Stored): { remember: boolean } {
  return { remember: new SettingsReader(stored, CONTRAST_DEFAULTS).flag('remember') };
}
