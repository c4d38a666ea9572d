import { percentAt } from './curve';
import type { Output } from './output';

export const toTenths = (percent: number): number => Math.round(percent * 10) / 10;

/** In percent, as the port is now: idleness, the night and Max on may hold it below what was asked for. */
export function trueLevelOf({ duty, dimmer, curve, isSwitch }: Output): number {
  if (isSwitch || duty === 0) return 100 * duty;
  const percent = duty < dimmer.duty ? percentAt(duty, curve) : dimmer.percent;
  return toTenths(percent);
}
