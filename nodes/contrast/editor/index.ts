import { noContrastError, safeContrastSteps } from '../../../lib/model/contrast';
import { CONTRAST_SCHEMA } from '../../../lib/features/contrast/options';
import type { Stored } from '../../../lib/values/basic';
import { defineFlowNode, planOf } from '../../chip/editor/users';
import { noteWidget } from '../../editor/form-spec';
import { t } from '../../editor/red';
import { checkValueSetting, valueControl } from '../../editor/value-control';
import { VALUE_SCHEMA } from '../../shared/value-options';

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
  checkValueSetting(values);
}

export default defineFlowNode({
  order: 30,
  options: { inputs: 1, outputs: 1, paletteLabel: 'contrast' },
  form: {
    schema: { ...VALUE_SCHEMA, ...CONTRAST_SCHEMA },
    check: checkContrast,
    sections: [{ items: [valueControl, 'remember', noteWidget(describeSteps)] }],
  },
  label: () => 'contrast',
});
