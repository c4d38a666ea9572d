import { badSetting } from '../../lib/base/errors';
import type { Stored } from '../../lib/base/values';
import { readValueSetting, VALUE_TYPES } from '../shared/value-options';
import type { Control } from './form-spec';
import { checkMessagePath } from './validation';

/** The row in which a node chooses where its value comes from. */
export const valueControl: Control = {
  name: 'value',
  types: () => VALUE_TYPES.map((value) => ({ value })),
};

export function checkValueSetting(values: Stored): void {
  const { type, text } = readValueSetting(values);
  if (type === 'msg') return checkMessagePath(values, 'value');
  const isCheckedByNodeRed = type === 'flow' || type === 'global' || type === 'jsonata';
  if (isCheckedByNodeRed && RED.utils.validateTypedProperty(text, type, {}) !== true) {
    throw badSetting(
      'value',
      text,
      type === 'jsonata' ? 'a JSONata expression' : "a variable's name",
    );
  }
}
