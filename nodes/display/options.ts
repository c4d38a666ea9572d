import type { Stored } from '../../lib/base/values';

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
