import { badSetting } from '../../lib/base/errors';
import { ANY_NUMBER, type Stored } from '../../lib/values/basic';
import * as option from '../../lib/values/schema';

export const VALUE_TYPES = [
  'msg',
  'str',
  'num',
  'bool',
  'flow',
  'global',
  'env',
  'jsonata',
] as const;
export type ValueType = (typeof VALUE_TYPES)[number] | 'port';

/** Where a node's value comes from: the two halves of a typedInput. */
export type ValueSchema = {
  value: option.Option;
  valueType: option.Option<ValueType, ValueType>;
};

export function valueSchemaOf(
  label: string,
  types: readonly ValueType[] = VALUE_TYPES,
): ValueSchema {
  return option.defineSchema({
    value: option.unchecked(label, 'payload'),
    valueType: option.entry<ValueType, ValueType>(label, 'msg', option.oneOf(types), {
      hasRow: false,
    }),
  });
}

export const VALUE_SCHEMA = valueSchemaOf('Value');

export interface ValueSetting {
  type: ValueType;
  /** A path, a name, an expression or the value itself. */
  text: string;
}

export function readValueSetting(stored: Stored, schema = VALUE_SCHEMA): ValueSetting {
  const type = option.readOption(schema.valueType, stored);
  const { value } = stored;
  const text =
    typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
      ? String(value)
      : '';
  if (type === 'msg') return { type, text: text || 'payload' };
  if (type === 'num') option.checkOption(schema.value, text, option.numberIn(ANY_NUMBER));
  if (type === 'bool') option.checkOption(schema.value, text, option.asSwitch);
  if (type !== 'str' && text === '')
    throw badSetting(schema.value, text, type === 'jsonata' ? 'an expression' : 'a name');
  return { type, text };
}
