import { orUndefined } from '../../../lib/base/errors';
import type { Stored } from '../../../lib/values/basic';
import { readMenuSettings } from '../../../lib/features/menu/options';
import {
  readThermostatIcon,
  readThermostatPort,
  readThermostatSettings,
} from '../../../lib/features/thermostat/options';
import {
  defineFlowNode,
  fieldControl,
  fieldsOfChip,
  glassOfChip,
  planOf,
  siblingsOf,
} from '../../chip/editor/users';
import { type Choice, plainChoices } from '../../editor/dom';
import { foldedSection, type FormSpec } from '../../editor/form-spec';
import { t } from '../../editor/red';
import { checkValueSetting, valueControl } from '../../editor/value-control';
import { THERMOSTAT_NODE_SCHEMA } from '../options';

function checkThermostat(values: Stored): void {
  const glass = glassOfChip(values);
  const ports = planOf(values, 'ports')?.settings.ports;
  readThermostatSettings(values);
  checkValueSetting(values, THERMOSTAT_NODE_SCHEMA);
  if (glass) readThermostatIcon(values, glass);
  if (ports) readThermostatPort(values, ports);
}

function portChoices(values: Stored): Choice[] | undefined {
  const ports = planOf(values, 'ports')?.settings.ports;
  const names = ports?.filter(({ mode }) => mode === 'gpo').map(({ name }) => name);
  return names && [{ value: '', label: t('none') }, ...plainChoices(names)];
}

const mayHaveIcons = (values: Stored): boolean =>
  !glassOfChip(values) || fieldsOfChip(values, 'icon').length > 0;

function numberTopics(values: Stored): string[] {
  return siblingsOf(values, 'rohm-lcd-menu')
    .flatMap((menu) => orUndefined(() => readMenuSettings(menu, undefined).items) ?? [])
    .filter(({ type }) => type === 'number')
    .map(({ topic }) => topic);
}

/** Only a warning, since the menu may be inside a subflow, where the form does not look. */
function missingMenu(values: Stored): string[] {
  const setPoint = orUndefined(() => readThermostatSettings(values).setPoint);
  const topics = numberTopics(values);
  if (typeof setPoint !== 'string' || topics.includes(setPoint)) return [];
  return [t('thermostatLacksMenu', { topic: setPoint, topics: topics.join(', ') || t('none') })];
}

function describeBand(values: Stored): string {
  const settings = orUndefined(() => readThermostatSettings(values));
  if (!settings) return '';
  const setPoint = typeof settings.setPoint === 'number' ? settings.setPoint : 21;
  const edge = (side: number): number =>
    Number((setPoint + (side * settings.hysteresis) / 2).toFixed(6));
  return t(`thermostatBand_${settings.mode}`, { setPoint, low: edge(-1), high: edge(1) });
}

const form: FormSpec = {
  schema: THERMOSTAT_NODE_SCHEMA,
  standIns: { setPoint: ['21'] },
  check: checkThermostat,
  warnings: missingMenu,
  sections: [
    {
      items: [
        valueControl,
        {
          name: 'setPoint',
          types: () => [{ value: 'menu', label: t('setPointFromMenu') }, { value: 'num' }],
        },
        'mode',
        { name: 'port', choices: portChoices },
        { ...fieldControl('icon', 'icon', 'none'), isOffered: mayHaveIcons },
        { name: 'hysteresis', hint: describeBand },
      ],
    },
    foldedSection('sectionSafety'),
  ],
};

export default defineFlowNode({
  order: 55,
  options: { inputs: 1, outputs: 1, paletteLabel: 'thermostat' },
  form,
  label: () => 'thermostat',
});
