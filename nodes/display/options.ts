import { DISPLAY_SCHEMA, showsNow } from '../../lib/features/display/options';
import { FORMAT_SCHEMA } from '../../lib/glass/options';
import type { Stored } from '../../lib/values/basic';
import * as option from '../../lib/values/schema';
import { VALUE_TYPES, valueSchemaOf } from '../shared/value-options';

export const DISPLAY_NODE_SCHEMA = option.defineSchema({
  ...DISPLAY_SCHEMA,
  ...FORMAT_SCHEMA,
  // A display can follow a port's level with no wire. A message's value is then its payload.
  ...valueSchemaOf('Value', [...VALUE_TYPES, 'port']),
  fieldType: option.unchecked(DISPLAY_SCHEMA.field.label, 'str', { hasRow: false }),
  offered: option.flag('Offered', false),
  outputs: option.unchecked<number>('Outputs', 0, { hasRow: false }),
});

/** Whether a text from outside would have any effect. A notice is set off by it, whatever it shows. */
export function canBeOffered({ format, valueType, layer }: Stored): boolean {
  if (showsNow(format) || valueType === 'port') return false;
  return layer === 'notice' || !valueType || valueType === 'msg' || valueType === 'jsonata';
}

export function isOffered(stored: Stored): boolean {
  return option.readOption(DISPLAY_NODE_SCHEMA.offered, stored) && canBeOffered(stored);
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
