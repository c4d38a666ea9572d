import type { Display } from './display';
import type { ShowModifiers } from './options';
import { toWord } from '../../base/values';
import type { Panel } from '../../panel/panel';

/** Carries out an action of one display, or else one of the whole glass. Returns its name. */
export function actOnDisplay(
  panel: Panel,
  display: Display,
  name: unknown,
  message: ShowModifiers,
): string {
  const own = display.actions.find((action) => action === toWord(name));
  if (own === undefined) return panel.act(name, display.actions);
  display.act(own, message);
  return own;
}
