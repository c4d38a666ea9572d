import { badSetting, forProperty } from '../../base/errors';
import { type Remembered, SettingsReader } from '../../values/settings-reader';
import { ANY_NUMBER, DELAY_SECONDS, isBlank, type Stored } from '../../values/basic';
import type { Field, Glass } from '../../glass/glass';
import { iconNamed } from '../../layers/content';
import { findPort, type PortSettings } from '../../model/port-settings';

export const THERMOSTAT_MODES = ['heat', 'cool'] as const;
export const SET_POINT_TYPES = ['menu', 'num'] as const;
export const THERMOSTAT_ACTIONS = ['enable', 'disable'] as const;
export type ThermostatAction = (typeof THERMOSTAT_ACTIONS)[number];

export interface ThermostatOptions extends Remembered {
  /** A temperature, or the topic of a number in one of the panel's menus. By default `setpoint`. */
  setPoint?: number | string;
  /** By default `num` if `setPoint` is a number, and otherwise `menu`. */
  setPointType?: (typeof SET_POINT_TYPES)[number];
  mode?: (typeof THERMOSTAT_MODES)[number];
  /** The whole band, half of it on each side of the set point. By default 0.5. */
  hysteresis?: number;
  /** The least time between two switchings. By default 120. */
  minCycleSeconds?: number;
  /** With no reading for this long, it goes off. By default 1800. */
  staleSeconds?: number;
  /** An on/off port to switch. */
  port?: string;
  /** An icon that is lit while it is on. */
  icon?: string;
}

export const THERMOSTAT_DEFAULTS = {
  setPoint: 'setpoint',
  setPointType: 'menu',
  mode: 'heat',
  hysteresis: 0.5,
  minCycleSeconds: 120,
  staleSeconds: 1800,
  port: '',
  icon: '',
} as const;

export interface ThermostatSettings {
  /** A fixed temperature, or a topic in a menu. */
  setPoint: number | string;
  mode: (typeof THERMOSTAT_MODES)[number];
  hysteresis: number;
  minCycleSeconds: number;
  staleSeconds: number;
}

const HYSTERESIS = { min: 0, max: 100 };
/** With no limit, a sensor that has died would leave the boiler on. */
const STALE_SECONDS = { ...DELAY_SECONDS, min: 0.001 };

export function readThermostatSettings(stored: Stored): ThermostatSettings {
  const read = new SettingsReader(stored, THERMOSTAT_DEFAULTS);
  const isFixed = isBlank(stored.setPointType)
    ? typeof stored.setPoint === 'number'
    : read.choice('setPointType', SET_POINT_TYPES) === 'num';
  if (isFixed && isBlank(stored.setPoint)) throw badSetting('setPoint', '', 'a number');
  return {
    setPoint: isFixed ? read.number('setPoint', ANY_NUMBER) : read.text('setPoint'),
    mode: read.choice('mode', THERMOSTAT_MODES),
    hysteresis: read.number('hysteresis', HYSTERESIS),
    minCycleSeconds: read.number('minCycleSeconds', DELAY_SECONDS),
    staleSeconds: read.number('staleSeconds', STALE_SECONDS),
  };
}

/** Undefined if it has no port. Throws unless the chip has an on/off port of that name. */
export function readThermostatPort(
  stored: Stored,
  ports: readonly PortSettings[],
): PortSettings | undefined {
  if (isBlank(stored.port)) return undefined;
  const port = forProperty('port', () => findPort(ports, stored.port));
  if (port.mode !== 'gpo') throw badSetting('port', stored.port, 'an on/off port, or none');
  return port;
}

export function readThermostatIcon(stored: Stored, glass: Glass): Field | undefined {
  if (isBlank(stored.icon)) return undefined;
  return forProperty('icon', () => iconNamed(glass, stored.icon));
}
