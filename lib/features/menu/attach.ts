import type { Stored } from '../../values/basic';
import { keyClaim } from '../../panel/claims';
import { type FeatureHost, offerValues } from '../../panel/feature-host';
import type { Panel } from '../../panel/panel';
import { Menu, type MenuListener } from './menu';
import { menuOffer } from './offer';
import { readMenuFields, readMenuSettings } from './options';
import { MenuValues } from './values';

/** Wakes the panel. Returns whether it could be read before: it was lit, and waking has switched no light on. */
function wakePanel({ screen, ports }: Panel): boolean {
  const wasLit = screen.isLit;
  const hasWokenLight = ports.lightsUpWith(() => screen.wake());
  return wasLit && !hasWokenLight;
}

/** Throws if the options are wrong, or another menu opens on the same key. */
export function attachMenu(host: FeatureHost, options: Stored, listener: MenuListener): Menu {
  const { id, panel } = host;
  const { layers, glass } = panel.screen;
  const settings = {
    ...readMenuSettings(options, panel.keys.list),
    ...readMenuFields(options, glass),
  };
  panel.claims.take(host, settings.openKeys.map(keyClaim));
  const menu = host.keep(
    'menu',
    () => new Menu(id, layers, new MenuValues(host), settings, listener, () => wakePanel(panel)),
  );
  if (menu.settings !== settings) menu.reconfigure(settings, listener);
  offerValues(host, menuOffer(menu));
  if (settings.sendAtStart) host.afterStart(() => menu.sendStartValues());
  return menu;
}
