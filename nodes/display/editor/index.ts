import { forProperty } from '../../../lib/base/errors';
import { isBlank, type Stored, toSwitch } from '../../../lib/values/basic';
import { LAYER_DEFAULTS, readDisplaySettings } from '../../../lib/features/display/options';
import { DISPLAY_DEFAULTS } from '../../../lib/glass/options';
import { defineFlowNode, glassOfChip, siblingsOf } from '../../chip/editor/users';
import { asText } from '../../editor/dom';
import type { FormSpec } from '../../editor/form-spec';
import { listOf } from '../../editor/inputs';
import { type EditorNode, t } from '../../editor/red';
import { checkMessagePath } from '../../editor/validation';
import { checkValueSetting } from '../../editor/value-control';
import { VALUE_DEFAULTS } from '../../shared/value-options';
import { canBeOffered, displayOptionsOf, OFFER_DEFAULTS } from '../options';
import { displayPreview } from './samples';
import { DISPLAY_SECTIONS, portsOfChip } from './sections';

/** Only a warning, since that node may be inside a subflow, where the form does not look. */
function missingHomeAssistant(values: Stored): string[] {
  const isOffered = toSwitch(values.offered) === true && canBeOffered(values);
  if (!isOffered || siblingsOf(values, 'rohm-lcd-home-assistant').length > 0) return [];
  return [t('offeredLacksNode')];
}

function checkDisplay(values: Stored): void {
  const glass = glassOfChip(values);
  if (values.fieldType === 'msg') checkMessagePath(values, 'field');
  else if (!isBlank(values.field)) forProperty('field', () => glass?.target(values.field));
  readDisplaySettings(displayOptionsOf(values), glass);
  checkValueSetting(values, portsOfChip);
}

const spec: FormSpec = {
  defaults: {
    field: '',
    fieldType: 'str',
    ...VALUE_DEFAULTS,
    ...LAYER_DEFAULTS,
    ...DISPLAY_DEFAULTS,
    ...OFFER_DEFAULTS,
    remember: true,
    outputs: 0,
  },
  // A node that was stored without the property has never remembered.
  defaultsFor: () => ({ remember: LAYER_DEFAULTS.remember }),
  check: checkDisplay,
  createAdjuster: () => (values) => {
    values.outputs = listOf(values.events).length > 0 ? 1 : 0;
  },
  warnings: (values) => [...displayPreview.warnings(values), ...missingHomeAssistant(values)],
  sections: DISPLAY_SECTIONS,
};

function displayLabel(node: EditorNode): string {
  if (node.layer === 'page') return `${t('layer_page')} ${asText(node.label)}`.trim();
  if (node.layer === 'notice')
    return `${t('layer_notice')} ${node.valueType === 'str' ? asText(node.value) : ''}`.trim();
  return (node.fieldType !== 'msg' && asText(node.field)) || 'display';
}

export default defineFlowNode({
  order: 10,
  options: { inputs: 1, outputs: 0, align: 'right', paletteLabel: 'display' },
  form: spec,
  label: displayLabel,
});
