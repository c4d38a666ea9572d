import { noContrastError, safeContrastSteps } from '../../../lib/model/contrast';
import type { Stored } from '../../../lib/values';
import { defineFlowNode, planOf } from '../../chip/editor/users';
import { noteWidget } from '../../editor/form-spec';
import { t } from '../../editor/red';

function describeSteps(values: Stored): string {
  const settings = planOf(values, 'model', 'vdd')?.settings;
  if (!settings?.model.contrast) return '';
  const steps = safeContrastSteps(settings.model, settings.vdd);
  const list = steps.map(({ step, volts }) => `${volts.toFixed(2)} V (${step})`).join(', ');
  return t('contrastSteps', { vdd: settings.vdd, list });
}

function checkContrast(values: Stored): void {
  const model = planOf(values, 'model')?.settings.model;
  if (model && !model.contrast) throw noContrastError(model);
}

export default defineFlowNode({
  order: 30,
  options: { inputs: 1, outputs: 1, paletteLabel: 'contrast' },
  form: { defaults: {}, check: checkContrast, sections: [{ items: [noteWidget(describeSteps)] }] },
  label: () => 'contrast',
});
