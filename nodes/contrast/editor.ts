import { safeContrastSteps } from '../../lib/chips/contrast';
import type { Stored } from '../../lib/values';
import { asText, hint } from '../editor/dom';
import { planOf } from '../editor/flow-node';
import { formHooks } from '../editor/form';
import { type EditorNode, t } from '../editor/red';

function describeSteps(values: Stored): string {
  const settings = planOf(values)?.settings;
  if (!settings) return '';
  const steps = safeContrastSteps(settings.model, settings.vdd);
  const list = steps.map(({ step, volts }) => `${volts.toFixed(2)} V (${step})`).join(', ');
  return t('contrastSteps', { vdd: settings.vdd, list });
}

export const contrastEditor = {
  ...formHooks({
    defaults: {},
    configProperty: 'chip',
    check: () => undefined,
    sections: [
      { items: [{ inputs: describeSteps, draw: ({ values }) => [hint(describeSteps(values))] }] },
    ],
  }),
  label(this: EditorNode): string {
    return asText(this.name) || 'contrast';
  },
};
