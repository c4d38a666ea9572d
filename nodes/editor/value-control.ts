import { badSetting, forSetting } from '../../lib/base/errors';
import type { Stored } from '../../lib/values/basic';
import { findPort, type PortSettings } from '../../lib/model/port-settings';
import { readValueSetting, VALUE_SCHEMA, VALUE_TYPES } from '../shared/value-options';
import { asText, plainChoices } from './dom';
import type { Control } from './form-spec';
import { t } from './red';
import { checkMessagePath } from './validation';

/** The row in which a node chooses where its value comes from. */
export const valueControl: Control = {
  name: 'value',
  types: () => VALUE_TYPES.map((value) => ({ value })),
};

/** The ports of the form's chip. Undefined while they are not known. */
type PortsOf = (values: Stored) => readonly PortSettings[] | undefined;

/** The same row for a node that can also follow a port. */
export function valueOrPortControl(portsOf: PortsOf): Control {
  return {
    ...valueControl,
    types(values) {
      const names = portsOf(values)?.map(({ name }) => name) ?? [];
      // A stored name that is not in the list must still be shown as it is.
      const stored = values.valueType === 'port' ? [asText(values.value)] : [];
      const options = plainChoices([...new Set([...names, ...stored])]);
      const port = {
        value: 'port',
        label: t('valueFromPort'),
        ...(names.length > 0 && { options }),
      };
      return [...VALUE_TYPES.map((value) => ({ value })), port];
    },
  };
}

/** `portsOf` is for a schema that has the type `port`. */
export function checkValueSetting(values: Stored, schema = VALUE_SCHEMA, portsOf?: PortsOf): void {
  const { type, text } = readValueSetting(values, schema);
  const ports = type === 'port' ? portsOf?.(values) : undefined;
  if (ports) forSetting(schema.value, () => findPort(ports, text));
  if (type === 'msg') return checkMessagePath(values, schema.value);
  const isCheckedByNodeRed = type === 'flow' || type === 'global' || type === 'jsonata';
  if (isCheckedByNodeRed && RED.utils.validateTypedProperty(text, type, {}) !== true) {
    throw badSetting(
      schema.value,
      text,
      type === 'jsonata' ? 'a JSONata expression' : "a variable's name",
    );
  }
}
