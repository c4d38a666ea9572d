import type { ThermostatSettings } from './options';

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
