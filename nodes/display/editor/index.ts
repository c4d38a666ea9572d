import { forSetting } from '../../../lib/base/errors';
import { isBlank, type Stored, toSwitch } from '../../../lib/values/basic';
import { readDisplaySettings } from '../../../lib/features/display/options';
import { defineFlowNode, glassOfChip, siblingsOf } from '../../chip/editor/users';
import { asText } from '../../editor/dom';
import type { FormSpec } from '../../editor/form-spec';
import { listOf } from '../../editor/inputs';
import { type EditorNode, t } from '../../editor/red';
import { checkMessagePath } from '../../editor/validation';
import { checkValueSetting } from '../../editor/value-control';
import { canBeOffered, DISPLAY_NODE_SCHEMA, displayOptionsOf } from '../options';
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
  const { field } = DISPLAY_NODE_SCHEMA;
  if (values.fieldType === 'msg') checkMessagePath(values, field);
  else if (!isBlank(values.field)) forSetting(field, () => glass?.target(values.field));
  readDisplaySettings(displayOptionsOf(values), glass);
  checkValueSetting(values, DISPLAY_NODE_SCHEMA, portsOfChip);
}

const spec: FormSpec = {
  schema: DISPLAY_NODE_SCHEMA,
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
