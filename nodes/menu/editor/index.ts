import {
  MENU_KEYS,
  MENU_SCHEMA,
  readMenuFields,
  readMenuSettings,
} from '../../../lib/features/menu/options';
import type { Stored } from '../../../lib/values/basic';
import {
  defineFlowNode,
  fieldControl,
  fieldsOfChip,
  glassOfChip,
  ledsOfChip,
  keysOfChip,
} from '../../chip/editor/users';
import { asText, type Choice, plainChoices } from '../../editor/dom';
import { foldedSection, type FormSpec, noteWidget } from '../../editor/form-spec';
import { recordsOf } from '../../editor/list-widget';
import { createPreview } from '../../editor/preview';
import { t } from '../../editor/red';
import { checkValueSetting, valueControl } from '../../editor/value-control';
import { VALUE_SCHEMA } from '../../shared/value-options';
import { itemsWidget } from './items-widget';
import { menuSamples } from './samples';

const isSetPoint = (values: Stored): boolean => recordsOf(values.items).length === 1;

function checkMenu(values: Stored): void {
  const glass = glassOfChip(values);
  readMenuSettings(values, keysOfChip(values));
  checkValueSetting(values);
  if (glass) readMenuFields(values, glass);
}

function openKeyChoices(values: Stored): Choice[] | undefined {
  const none = { value: 'none', label: t('openOnNoKey') };
  const usualKey = MENU_SCHEMA.openKey.default;
  if (isSetPoint(values)) return [{ value: usualKey, label: t('openOnUpAndDown') }, none];
  const names = keysOfChip(values)?.map(({ name }) => name);
  return names && [...plainChoices([...new Set([usualKey, ...names])]), none];
}

function missingKeys(values: Stored): string[] {
  const keys = keysOfChip(values);
  const needed = isSetPoint(values) ? ['up', 'down'] : MENU_KEYS;
  const missing = needed.filter((name) => keys && !keys.some((key) => key.name === name));
  return missing.length > 0 ? [t('menuLacksKeys', { names: missing.join(', ') })] : [];
}

const preview = createPreview(glassOfChip, menuSamples, ledsOfChip);

const form: FormSpec = {
  schema: { ...MENU_SCHEMA, ...VALUE_SCHEMA },
  check: checkMenu,
  warnings: (values) => [...missingKeys(values), ...preview.warnings(values)],
  sections: [
    {
      items: [
        preview.widget,
        itemsWidget,
        noteWidget((values) => t(isSetPoint(values) ? 'setPointHint' : 'menuHint')),
      ],
    },
    foldedSection('sectionFieldAndKeys', [
      fieldControl('field', 'text', 'firstTextField'),
      {
        ...fieldControl('labelField', 'text', 'none'),
        isOffered: (values) => fieldsOfChip(values, 'text').length !== 1,
      },
      { name: 'openKey', choices: openKeyChoices },
    ]),
    foldedSection('sectionMessages', [
      { name: 'commitSeconds', isOffered: isSetPoint },
      'resend',
      { ...valueControl, hint: () => t('menuValueHint') },
    ]),
  ],
};

export default defineFlowNode({
  order: 50,
  options: { inputs: 1, outputs: 1, paletteLabel: 'menu' },
  form,
  label: (node) => (isSetPoint(node) && asText(recordsOf(node.items)[0].topic)) || 'menu',
});
