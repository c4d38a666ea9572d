import { SettingsReader } from '../../lib/values/settings-reader';
import type { Stored } from '../../lib/values/basic';
import { showsNow } from '../../lib/features/display/options';

export const OFFER_DEFAULTS = { offered: false } as const;

/** Whether a text from outside would have any effect. A notice is set off by it, whatever it shows. */
export function canBeOffered({ format, valueType, layer }: Stored): boolean {
  if (showsNow(format) || valueType === 'port') return false;
  return layer === 'notice' || !valueType || valueType === 'msg' || valueType === 'jsonata';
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
