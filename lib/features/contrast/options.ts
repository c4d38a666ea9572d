import { defineSchema, flag, readSettings, type SettingsOf } from '../../values/schema';
import type { Stored } from '../../values/basic';

/** A percentage, one step either way, or the chip's own code. */
export type ContrastValue = number | 'up' | 'down' | { step: number };

export const CONTRAST_SCHEMA = defineSchema({
  remember: flag('Remember', false, { hint: 'Start from the last value after a restart.' }),
});

export function readContrastSettings(stored: Stored): SettingsOf<typeof CONTRAST_SCHEMA> {
  return readSettings(CONTRAST_SCHEMA, stored);
}
