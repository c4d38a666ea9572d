import { SettingsReader } from '../../lib/base/settings-reader';
import type { Stored } from '../../lib/base/values';
import { showsNow } from '../../lib/features/display/options';

export const OFFER_DEFAULTS = { offered: false } as const;

/** A clock, a calendar and a field that follows a port take no value from anyone. */
export function canBeOffered({ format, valueType }: Stored): boolean {
  return !showsNow(format) && valueType !== 'port';
}

export function isOffered(stored: Stored): boolean {
  return new SettingsReader(stored, OFFER_DEFAULTS).flag('offered') && canBeOffered(stored);
}

/**
 * The library's options for a stored node. One whose messages name their field has no field of its
 * own, and its Value may be a port or a fixed text.
 */
export function displayOptionsOf(stored: Stored): Stored {
  const { fieldType, field, valueType, value } = stored;
  return {
    ...stored,
    field: fieldType === 'msg' ? undefined : field,
    port: valueType === 'port' ? value : undefined,
    text: valueType === 'str' || valueType === 'num' ? value : undefined,
  };
}
