import { orUndefined } from '../../base/errors';
import type { Ports } from '../../panel/ports/ports';
import { trueLevelOf } from '../../panel/ports/true-level';
import type { Display } from './display';

/** Keeps a display at a port's level. Throws if there is no such port. Returns the function that ends it. */
export function followPort(display: Display, ports: Ports, name: string): () => void {
  const show = (level: number | null): void => {
    display.show(display.settings.field, level, {});
    display.onChange();
  };
  let level: number | null = trueLevelOf(ports.outputNamed(name));
  show(level);
  // An edit of the chip may take the port or the field away, and that must not upset the port's own step.
  const showAgain = (): void => orUndefined(() => show(level));
  const stopFollowing = ports.changed.listen(() => {
    const before = level;
    level = orUndefined(() => trueLevelOf(ports.outputNamed(name))) ?? null;
    if (level !== before) showAgain();
  });
  const stopRefilling = display.layers.cleared.listen(showAgain);
  return () => {
    stopFollowing();
    stopRefilling();
  };
}
