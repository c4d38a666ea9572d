import {
  MENU_DEFAULTS,
  MENU_KEYS,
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
import { VALUE_DEFAULTS } from '../../shared/value-options';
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
  if (isSetPoint(values))
    return [{ value: MENU_DEFAULTS.openKey, label: t('openOnUpAndDown') }, none];
  const names = keysOfChip(values)?.map(({ name }) => name);
  return names && [...plainChoices([...new Set([MENU_DEFAULTS.openKey, ...names])]), none];
}

function missingKeys(values: Stored): string[] {
  const keys = keysOfChip(values);
  const needed = isSetPoint(values) ? ['up', 'down'] : MENU_KEYS;
  const missing = needed.filter((name) => keys && !keys.some((key) => key.name === name));
  return missing.length > 0 ? [t('menuLacksKeys', { names: missing.join(', ') })] : [];
}

const preview = createPreview(glassOfChip, menuSamples, ledsOfChip);

const form: FormSpec = {
  defaults: { ...MENU_DEFAULTS, ...VALUE_DEFAULTS },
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
      { name: 'timeoutSeconds', unit: 's' },
    ]),
    foldedSection('sectionMessages', [
      { name: 'commitSeconds', unit: 's', isOffered: isSetPoint },
      { name: 'resend' },
      { ...valueControl, hint: () => t('menuValueHint') },
      { name: 'confirmSeconds', unit: 's' },
      { name: 'remember' },
      { name: 'sendAtStart' },
    ]),
  ],
};

export default defineFlowNode({
  order: 50,
  options: { inputs: 1, outputs: 1, paletteLabel: 'menu' },
  form,
  label: (node) => (isSetPoint(node) && asText(recordsOf(node.items)[0].topic)) || 'menu',
});
