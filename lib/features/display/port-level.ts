import { orUndefined } from '../../base/errors';
import { percentAt } from '../../panel/ports/curve';
import type { Ports } from '../../panel/ports/ports';
import type { Display } from './display';

/** In percent, as the port is now: idleness, the night and Max on may hold it below what was asked for. */
function trueLevelOf(ports: Ports, name: string): number {
  const { duty, dimmer, curve, isSwitch } = ports.outputNamed(name);
  if (isSwitch || duty === 0) return 100 * duty;
  const percent = duty < dimmer.duty ? percentAt(duty, curve) : dimmer.percent;
  return Math.round(percent * 10) / 10;
}

/** Keeps a display at a port's level. Throws if there is no such port. Returns the function that ends it. */
export function followPort(display: Display, ports: Ports, name: string): () => void {
  const show = (level: number | null): void => {
    display.show(display.settings.field, level, {});
    display.onChange();
  };
  let level: number | null = trueLevelOf(ports, name);
  show(level);
  // An edit of the chip may take the port or the field away, and that must not upset the port's own step.
  const showAgain = (): void => orUndefined(() => show(level));
  const stopFollowing = ports.changed.listen(() => {
    const before = level;
    level = orUndefined(() => trueLevelOf(ports, name)) ?? null;
    if (level !== before) showAgain();
  });
  const stopRefilling = display.layers.cleared.listen(showAgain);
  return () => {
    stopFollowing();
    stopRefilling();
  };
}
