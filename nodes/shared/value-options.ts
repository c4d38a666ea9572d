import { badSetting } from '../../lib/base/errors';
import { SettingsReader } from '../../lib/values/settings-reader';
import { ANY_NUMBER, checkNumber, checkSwitch, type Stored } from '../../lib/values/basic';

/** Where a node's value comes from: the two halves of a typedInput. */
export const VALUE_DEFAULTS = { value: 'payload', valueType: 'msg' } as const;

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
/** For a node that can follow a port's level with no wire. A message's value is then its payload. */
export const VALUE_TYPES_WITH_PORT = [...VALUE_TYPES, 'port'] as const;
export type ValueType = (typeof VALUE_TYPES_WITH_PORT)[number];

export interface ValueSetting {
  type: ValueType;
  /** A path, a name, an expression or the value itself. */
  text: string;
}

export function readValueSetting(
  stored: Stored,
  types: readonly ValueType[] = VALUE_TYPES,
): ValueSetting {
  const type = new SettingsReader(stored, VALUE_DEFAULTS).choice('valueType', types);
  const { value } = stored;
  const text =
    typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
      ? String(value)
      : '';
  if (type === 'msg') return { type, text: text || VALUE_DEFAULTS.value };
  if (type === 'num') checkNumber('BAD_SETTING', 'value', text, ANY_NUMBER);
  if (type === 'bool') checkSwitch('BAD_SETTING', 'value', text);
  if (type !== 'str' && text === '')
    throw badSetting('value', text, type === 'jsonata' ? 'an expression' : 'a name');
  return { type, text };
}
