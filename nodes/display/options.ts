import type { Stored } from '../../lib/base/values';

/** A node whose messages name their field has no field of its own. */
export function displayOptionsOf(stored: Stored): Stored {
  return stored.fieldType === 'msg' ? { ...stored, field: undefined } : stored;
}
