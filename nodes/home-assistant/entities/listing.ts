import type { Display } from '../../../lib/features/display/display';
import type { ChipPanel } from '../../../lib/assembly/chip-panel';
import { packageVersion } from '../../runtime/version';
import type { Listing } from './announcer';
import { codeEntities } from './code';
import { displayEntities } from './display';
import type { Flow } from './flow';
import type { KnownEntities, KnownEntity } from './known-entities';
import { menuEntities } from './menu';
import { contrastEntities, faultEntity, keyEntities, noticeEntities, textEntities } from './panel';
import { listsLostPort, portEntities } from './port';
import { thermostatEntities } from './thermostat';

export interface ListingSources {
  panel: ChipPanel;
  flow: Flow;
  portNames: readonly unknown[];
  known: KnownEntities;
  /** The device's own displays, for the text fields and for notices. */
  texts: Display;
  notices: Display;
}

const PORT_PLATFORMS = ['light', 'switch'];

/** All that a panel offers to Home Assistant now. */
export function listingOf(sources: ListingSources): Listing {
  const { panel, flow, portNames, known, texts, notices } = sources;
  const { model } = panel.chip.settings;
  const entities = [
    ...portEntities(panel, portNames),
    ...contrastEntities(panel),
    ...textEntities(panel, texts),
    ...noticeEntities(panel, notices),
    ...keyEntities(panel),
    ...menuEntities(panel),
    ...displayEntities(flow),
    ...codeEntities(flow),
    ...thermostatEntities(panel, flow),
    faultEntity(panel),
  ];
  return {
    device: {
      name: panel.chip.name,
      model: model.name,
      manufacturer: model.maker,
      sw_version: packageVersion,
    },
    entities: known.withLastingIds(entities, (nodeId) => flow.stateOf(nodeId) === 'gone'),
    isAwaited({ origin, platform }: KnownEntity) {
      if (origin) return flow.stateOf(origin.nodeId) === 'down';
      return PORT_PLATFORMS.includes(platform) && listsLostPort(panel, portNames);
    },
  };
}
