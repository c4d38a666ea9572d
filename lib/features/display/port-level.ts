import { orUndefined } from '../../base/errors';
import type { Ports } from '../../panel/ports/ports';
import type { Display } from './display';

/** Keeps a display at a port's level. Throws if there is no such port. Returns the function that ends it. */
export function followPort(display: Display, ports: Ports, name: string): () => void {
  const show = (level: number | null): void => {
    display.show(display.settings.field, level, {});
    display.onChange();
  };
  let level: number | null = ports.outputNamed(name).truePercent;
  show(level);
  // An edit of the chip may take the port or the field away, and that must not upset the port's own step.
  const showAgain = (): void => orUndefined(() => show(level));
  const stopFollowing = ports.changed.listen(() => {
    const before = level;
    level = orUndefined(() => ports.outputNamed(name).truePercent) ?? null;
    if (level !== before) showAgain();
  });
  const stopRefilling = display.layers.cleared.listen(showAgain);
  return () => {
    stopFollowing();
    stopRefilling();
  };
}
