import { type Stored, toWord } from '../../base/values';
import type { FeatureHost } from '../../panel/feature-host';
import type { Panel } from '../../panel/panel';
import { Display, type DisplayListener } from './display';
import { readDisplaySettings, type ShowModifiers } from './options';

/** Throws if the options are wrong. `tieBreak` sorts pages that have the same order. */
export function attachDisplay(
  host: FeatureHost,
  options: Stored = {},
  listener: DisplayListener = () => undefined,
  tieBreak?: readonly number[],
): Display {
  const { layers, glass } = host.panel.screen;
  const settings = readDisplaySettings(options, glass, tieBreak);
  if (settings.formatting.format === 'clock' && settings.layer === 'value')
    host.onClose(layers.values.reserveForClock(glass.target(settings.field)));
  const display = host.keep('display', () => new Display(host.id, layers, settings, listener));
  if (display.settings !== settings) display.reconfigure(settings, listener);
  return display;
}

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
