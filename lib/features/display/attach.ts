import { type Stored, toWord } from '../../values/basic';
import { clockClaim } from '../../panel/claims';
import type { FeatureHost } from '../../panel/feature-host';
import type { Panel } from '../../panel/panel';
import { Display, type DisplayListener } from './display';
import { readDisplaySettings, type ShowModifiers, showsNow } from './options';
import { followPort } from './port-level';

/** Throws if the options are wrong. `tieBreak` sorts pages that have the same order. */
export function attachDisplay(
  host: FeatureHost,
  options: Stored = {},
  listener: DisplayListener = () => undefined,
  tieBreak?: readonly number[],
): Display {
  const { layers, glass } = host.panel.screen;
  const settings = readDisplaySettings(options, glass, tieBreak);
  if (showsNow(settings.formatting.format) && settings.layer === 'value') {
    const field = glass.target(settings.field);
    host.panel.claims.take(host, [clockClaim(field.name)]);
    host.onClose(layers.values.reserveForClock(field));
  }
  const { home, ports } = host.panel;
  const create = (): Display => new Display(host.id, layers, settings, listener, home.memory);
  const display = host.keep('display', create);
  if (display.settings !== settings) display.reconfigure(settings, listener);
  if (settings.port !== undefined) host.onClose(followPort(display, ports, settings.port));
  if (display.restorer.hasLateFinish) host.afterStart(() => display.reportLateFinish());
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
