import { badSetting, forSetting } from '../../base/errors';
import { ANY_NUMBER, DELAY_SECONDS, isBlank, type Stored } from '../../values/basic';
import * as option from '../../values/schema';
import type { Field, Glass } from '../../glass/glass';
import { iconNamed } from '../../layers/content';
import { findPort, type PortSettings } from '../../model/port-settings';

export const THERMOSTAT_ACTIONS = ['enable', 'disable'] as const;
export type ThermostatAction = (typeof THERMOSTAT_ACTIONS)[number];

/** With no limit, a sensor that has died would leave the boiler on. */
const STALE_SECONDS = { ...DELAY_SECONDS, min: 0.001 };
const SET_POINT_TYPES = { menu: 'menu topic', num: 'number' };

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
  const { setPoint } = THERMOSTAT_SCHEMA;
  const isFixed = isBlank(stored.setPointType)
    ? typeof stored.setPoint === 'number'
    : setPointType === 'num';
  if (isFixed && isBlank(stored.setPoint)) throw badSetting(setPoint, '', 'a number');
  const check = isFixed ? option.numberIn(ANY_NUMBER) : option.asName;
  return { ...settings, setPoint: option.readOption<number | string>(setPoint, stored, check) };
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
