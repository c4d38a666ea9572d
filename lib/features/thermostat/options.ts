import { badSetting, forSetting, type LcdError, refusal } from '../../base/errors';
import { ANY_NUMBER, DELAY_SECONDS, isBlank, type Stored } from '../../values/basic';
import * as option from '../../values/schema';
import { LOWEST_REAL_TEMPERATURE, type TemperatureUnit } from '../../values/temperature';
import type { Field, Glass } from '../../glass/glass';
import { iconNamed } from '../../layers/content';
import { findPort, type PortSettings } from '../../model/port-settings';

export const THERMOSTAT_ACTIONS = ['enable', 'disable'] as const;
export type ThermostatAction = (typeof THERMOSTAT_ACTIONS)[number];

/** With no limit, a sensor that has died would leave the boiler on. */
const STALE_SECONDS = { ...DELAY_SECONDS, min: 0.001 };
const SET_POINT_TYPES = { menu: 'menu topic', num: 'number' };

const UNITS = { '': "The set point's", '°C': '°C', '°F': '°F' };

/** What a new node believes of a room, in each unit. */
export const USUAL_VALID_RANGE = {
  '°C': { validMin: -30, validMax: 60 },
  '°F': { validMin: -22, validMax: 140 },
};

export const THERMOSTAT_SCHEMA = option.defineSchema({
  /** A temperature, or the topic of a number in one of the panel's menus. By default `setpoint`. */
  setPoint: option.unchecked<number | string>('Set point', 'setpoint'),
  /** By default `num` if `setPoint` is a number, and otherwise `menu`. */
  setPointType: option.choice('Set point', 'menu', SET_POINT_TYPES, { hasRow: false }),
  /** Default `heat`. */
  mode: option.choice('Mode', 'heat', { heat: 'Heat', cool: 'Cool' }),
  /** The whole band, half of it on each side of the set point. By default 0.5. */
  hysteresis: option.number('Band', 0.5, { min: 0, max: 100 }),
  /** The least time between two switchings. By default 120. */
  minCycleSeconds: option.seconds('Least cycle', 120, {
    hint: 'The least time between two switchings.',
    section: 'sectionSafety',
  }),
  /** With no reading for this long, it goes off. By default 1800. */
  staleSeconds: option.number('Stale after', 1800, STALE_SECONDS, {
    unit: 's',
    hint: 'With no reading for this long, it goes off.',
    section: 'sectionSafety',
  }),
  /** A reading that names the other unit is converted. By default the unit of the set point's item. */
  unit: option.choice<TemperatureUnit | ''>('Unit', '', UNITS, {
    hint: 'A reading that names the other unit is converted.',
    section: 'sectionSafety',
  }),
  /** A lower reading or set point is not used. By default -90. */
  validMin: option.number('Valid from', LOWEST_REAL_TEMPERATURE, ANY_NUMBER, {
    defaultForNew: USUAL_VALID_RANGE['°C'].validMin,
    section: 'sectionSafety',
  }),
  /** A higher reading or set point is not used. By default 1000. */
  validMax: option.number('Valid to', 1000, ANY_NUMBER, {
    defaultForNew: USUAL_VALID_RANGE['°C'].validMax,
    hint: 'A reading or a set point outside this range is not used.',
    section: 'sectionSafety',
  }),
  /** Tells its state again this often. By default 0, which is never. */
  repeatSeconds: option.seconds('Repeat every', 0, {
    hint: 'Sends its state again, for a plug that may miss a message. 0 is never.',
    section: 'sectionSafety',
  }),
  /** An on/off port to switch. */
  port: option.unchecked('Port', '', {
    hint: 'An on/off port of the chip. With none, wire the output instead.',
  }),
  /** An icon that is lit while it is on. */
  icon: option.unchecked('Icon', '', { hint: 'Lit while it is on.' }),
});

export type ThermostatOptions = option.OptionsOf<typeof THERMOSTAT_SCHEMA> & option.Remembered;

export interface ThermostatSettings extends Omit<
  option.SettingsOf<typeof THERMOSTAT_SCHEMA>,
  'setPointType'
> {
  /** A fixed temperature, or a topic in a menu. */
  setPoint: number | string;
}

export function readThermostatSettings(stored: Stored): ThermostatSettings {
  const { setPointType, ...settings } = option.readSettings(THERMOSTAT_SCHEMA, stored);
  const { setPoint, validMax } = THERMOSTAT_SCHEMA;
  if (settings.validMax <= settings.validMin)
    throw badSetting(validMax, settings.validMax, `a number above ${settings.validMin}`);
  const isFixed = isBlank(stored.setPointType)
    ? typeof stored.setPoint === 'number'
    : setPointType === 'num';
  if (isFixed && isBlank(stored.setPoint)) throw badSetting(setPoint, '', 'a number');
  const check = isFixed ? option.numberIn(ANY_NUMBER) : option.asName;
  return { ...settings, setPoint: option.readOption<number | string>(setPoint, stored, check) };
}

export function isValid(degrees: number, { validMin, validMax }: ThermostatSettings): boolean {
  return degrees >= validMin && degrees <= validMax;
}

export function invalidReadingError(degrees: number, settings: ThermostatSettings): LcdError {
  const allowed = `a number from ${settings.validMin} to ${settings.validMax}`;
  return refusal('BAD_PAYLOAD', 'The temperature', degrees, allowed);
}

/** Undefined if it has no port. Throws unless the chip has an on/off port of that name. */
export function readThermostatPort(
  stored: Stored,
  ports: readonly PortSettings[],
): PortSettings | undefined {
  if (isBlank(stored.port)) return undefined;
  const port = forSetting(THERMOSTAT_SCHEMA.port, () => findPort(ports, stored.port));
  if (port.mode !== 'gpo')
    throw badSetting(THERMOSTAT_SCHEMA.port, stored.port, 'an on/off port, or none');
  return port;
}

export function readThermostatIcon(stored: Stored, glass: Glass): Field | undefined {
  if (isBlank(stored.icon)) return undefined;
  return forSetting(THERMOSTAT_SCHEMA.icon, () => iconNamed(glass, stored.icon));
}
