import { findPort, type PortSettings } from '../../lib/chips/port-settings';
import { PORT_DEFAULTS, readPortOptions } from '../../lib/panel/port-command';
import type { Stored } from '../../lib/values';
import { generatorNote } from '../chip/ports-widget';
import { asText, type Choice, hint } from '../editor/dom';
import { planOf, targetControls } from '../editor/flow-node';
import { formHooks, type FormSpec } from '../editor/form';
import type { EditorNode } from '../editor/red';
import { orUndefined, propertiesOf } from '../editor/validation';

function chosenPort(values: Stored): PortSettings | undefined {
  const plan = planOf(values);
  return plan && values.portType !== 'msg' ? findPort(plan.settings.ports, values.port) : undefined;
}

function portChoices(values: Stored): Choice[] | undefined {
  return planOf(values)
    ?.settings.ports.filter(({ mode }) => mode !== 'external-pwm')
    .map(({ name, spec }) => ({
      value: name,
      label: name === spec.name ? name : `${name} (${spec.name})`,
    }));
}

function sharingNote(values: Stored): string {
  const [plan, port] = [planOf(values), orUndefined(() => chosenPort(values))];
  return plan && port ? generatorNote(plan.settings.model, [port.spec]) : '';
}

const mayDim = (values: Stored): boolean => orUndefined(() => chosenPort(values))?.mode !== 'gpo';

const spec: FormSpec = {
  defaults: { port: '', portType: 'str', ...PORT_DEFAULTS },
  configProperty: 'chip',
  check: (values) => [readPortOptions(values), chosenPort(values)],
  sections: [
    {
      items: [
        ...targetControls('port', portChoices, false),
        { inputs: sharingNote, draw: ({ values }) => [hint(sharingNote(values))] },
        { name: 'gamma', isOffered: mayDim },
        { name: 'transitionSeconds', unit: 's', isOffered: mayDim },
        { name: 'pulseSeconds', unit: 's' },
      ],
    },
  ],
};

export const pwmGpoEditor = {
  ...formHooks(spec),
  properties: propertiesOf(spec.defaults, spec.check),
  label(this: EditorNode): string {
    return asText(this.name) || (this.portType !== 'msg' && asText(this.port)) || 'pwm-gpo';
  },
};
