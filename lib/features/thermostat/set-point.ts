import { badSetting, type LcdError, refusal } from '../../base/errors';
import type { NamedValues, NumberValue } from '../../panel/named-values';
import { readPayload, toNumber } from '../../values/basic';
import { isValid, THERMOSTAT_SCHEMA, type ThermostatSettings } from './options';

// What a thermostat aims at: a fixed temperature, or a number in a menu.

/** Far below any sensor's resolution, and far above the error of subtracting two decimals. */
const ROUNDING_ALLOWANCE = 1e-9;

/** Whether this temperature calls for heating or cooling. Inside the band it stays as it is. */
export function callsForOn(
  temperature: number,
  setPoint: number,
  { mode, hysteresis }: ThermostatSettings,
  isOn: boolean,
): boolean {
  const shortfall = mode === 'heat' ? setPoint - temperature : temperature - setPoint;
  const halfBand = hysteresis / 2 - ROUNDING_ALLOWANCE;
  if (shortfall <= -halfBand) return false;
  return isOn || shortfall >= halfBand;
}

export function findSetPointItem(
  { setPoint }: ThermostatSettings,
  all: NamedValues,
): NumberValue | undefined {
  return typeof setPoint === 'string' ? all.find('number', setPoint) : undefined;
}

export function missingItemError({ setPoint }: ThermostatSettings): LcdError {
  const allowed = "the topic of a number in exactly one of this chip's menus";
  return badSetting(THERMOSTAT_SCHEMA.setPoint, setPoint, allowed);
}

/** Held to its item's range, so that a device that reports 50 does not heat to that. */
export function readSetPoint(
  settings: ThermostatSettings,
  item: NumberValue | undefined,
): number | null | undefined {
  if (typeof settings.setPoint === 'number')
    return isValid(settings.setPoint, settings) ? settings.setPoint : null;
  if (!item) return undefined;
  const value = item.get();
  if (value === null || !isValid(value, settings)) return null;
  return Math.min(item.max, Math.max(item.min, value));
}

export function changeSetPoint(
  settings: ThermostatSettings,
  item: NumberValue | undefined,
  payload: unknown,
  arrivedAtMs: number,
): void {
  if (!item) throw missingItemError(settings);
  const value = readPayload(payload);
  if (typeof value !== 'string' && typeof value !== 'number')
    throw refusal('BAD_PAYLOAD', 'The set point', value, 'a number');
  // The menu sends each change, and that message may come back here.
  if (toNumber(value) === item.get()) return;
  item.set(String(value), { arrivedAtMs, mayBeOld: false });
}
