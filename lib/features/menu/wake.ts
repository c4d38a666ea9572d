import type { Panel } from '../../panel/panel';

/** Wakes the panel. Returns whether it could be read before: it was lit, and waking has switched no light on. */
export function wakePanel({ screen, ports }: Panel): boolean {
  const wasLit = screen.isLit;
  const unlit = ports.outputs.filter(({ duty }) => duty === 0);
  screen.wake();
  return wasLit && unlit.every(({ duty }) => duty === 0);
}
