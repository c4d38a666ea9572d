import type { Panel } from '../../panel/panel';

/** Wakes the panel. Returns whether it could be read before: it was lit, and waking has switched no light on. */
export function wakePanel({ screen, ports }: Panel): boolean {
  const wasLit = screen.isLit;
  const hasWokenLight = ports.lightsUpWith(() => screen.wake());
  return wasLit && !hasWokenLight;
}
