import { readChipSettings } from '../../../../lib/chips/settings';
import { type GlassLayout, readGlass } from '../../../../lib/glass/format';
import { rewired, wiresOf } from '../../../../lib/glass/rewire';
import { isStarter } from '../../../../lib/glass/starter';
import type { AddressMap } from '../../../../lib/model/address';
import { t } from '../../../editor/red';
import { likelyProperties } from '../context';
import { storable, type Tool, type ToolContext } from './tool';
import { WiringView } from './wiring-view';

/** Pins with no name are numbered as they lie now, so that they can be told apart once they have moved. */
function withPinNames(glass: GlassLayout, addresses: AddressMap): GlassLayout {
  const { pins, commons } = wiresOf(glass, addresses);
  const names = [
    ...commons.map(({ name, target }) => [target, name || target] as const),
    ...pins.map(({ name, target }, index) => [target, name || `#${index + 1}`] as const),
  ];
  return { ...glass, pins: Object.fromEntries(names) };
}

export function wiringTool({ values, attempt }: ToolContext): Tool {
  const { space } = readChipSettings(likelyProperties(values));
  const { addresses } = space;
  let glass = withPinNames(readGlass(values.glass), addresses);
  if (Object.keys(glass.fields).length === 0) throw new Error(t('nothingToUse'));
  // It must stop being a starter glass, or the form would put it back on the starter's pins.
  if (isStarter(glass)) glass = { ...glass, source: undefined };
  const view = new WiringView((movesOf) => {
    attempt(() => {
      glass = rewired(glass, addresses, movesOf());
    });
    view.show(wiresOf(glass, addresses), space);
  });
  view.show(wiresOf(glass, addresses), space);
  return { element: view.element, result: () => ({ glass: storable(glass) }) };
}
