import { orUndefined } from '../../../lib/base/errors';
import type { Stored } from '../../../lib/values/basic';
import { readMenuSettings } from '../../../lib/features/menu/options';
import type { NumberItem } from '../../../lib/features/menu/items';
import {
  isValid,
  USUAL_VALID_RANGE,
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

function numberItems(values: Stored): NumberItem[] {
  return siblingsOf(values, 'rohm-lcd-menu')
    .flatMap((menu) => orUndefined(() => readMenuSettings(menu, undefined).items) ?? [])
    .filter((item) => item.type === 'number');
}

/** Only a warning, since the menu may be inside a subflow, where the form does not look. */
function missingMenu(values: Stored): string[] {
  const setPoint = orUndefined(() => readThermostatSettings(values).setPoint);
  const topics = numberItems(values).map(({ topic }) => topic);
  if (typeof setPoint !== 'string' || topics.includes(setPoint)) return [];
  return [t('thermostatLacksMenu', { topic: setPoint, topics: topics.join(', ') || t('none') })];
}

function invalidSetPoints(values: Stored): string[] {
  const settings = orUndefined(() => readThermostatSettings(values));
  if (!settings) return [];
  const { setPoint, validMin, validMax } = settings;
  const item = numberItems(values).find(({ topic }) => topic === setPoint);
  const ends = item ? [item.min, item.max] : [setPoint];
  const beyond = ends.find((end) => typeof end === 'number' && !isValid(end, settings));
  if (beyond === undefined) return [];
  return [t('thermostatBeyondValid', { setPoint: beyond, validMin, validMax })];
}

function describeBand(values: Stored): string {
  const settings = orUndefined(() => readThermostatSettings(values));
  if (!settings) return '';
  const setPoint = typeof settings.setPoint === 'number' ? settings.setPoint : 21;
  const edge = (side: number): number =>
    Number((setPoint + (side * settings.hysteresis) / 2).toFixed(6));
  return t(`thermostatBand_${settings.mode}`, { setPoint, low: edge(-1), high: edge(1) });
}

/** A valid range that the user has not changed follows the unit. */
function followUnit(name: string, unit: unknown, values: Stored): Stored | undefined {
  if (name !== 'unit') return undefined;
  const isUntouched = Object.values(USUAL_VALID_RANGE).some(
    ({ validMin, validMax }) =>
      Number(values.validMin) === validMin && Number(values.validMax) === validMax,
  );
  return isUntouched ? { ...USUAL_VALID_RANGE[unit === '°F' ? '°F' : '°C'] } : undefined;
}

const form: FormSpec = {
  schema: THERMOSTAT_NODE_SCHEMA,
  standIns: { setPoint: ['21'] },
  check: checkThermostat,
  warnings: (values) => [...missingMenu(values), ...invalidSetPoints(values)],
  createFollower: () => followUnit,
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
