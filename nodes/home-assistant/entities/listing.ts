import type { ChipPanel } from '../../../lib/assembly/chip-panel';
import { packageVersion } from '../../runtime/version';
import type { Listing } from './announcer';
import type { KnownEntities, KnownEntity } from './known-entities';
import { namedValueEntities } from './named-values';
import { contrastEntities, faultEntity, keyEntities, noticeEntities, textEntities } from './panel';
import { listsLostPort, portEntities } from './port';

/** What a device needs to know of the other flow nodes. */
export interface Flow {
  /** Empty if the node has no name. */
  nameOf: (nodeId: string) => string;
  /** A node is down if it is in the flows, but is disabled or could not start. */
  stateOf: (nodeId: string) => 'running' | 'down' | 'gone';
  /** Whether an enabled node that would give the panel entities could not start. */
  hasFailedNode: () => boolean;
}

export interface ListingSources {
  panel: ChipPanel;
  flow: Flow;
  portNames: readonly unknown[];
  known: KnownEntities;
  showText: (field: string, text: string) => void;
  showNotice: (text: string) => void;
}

const PORT_PLATFORMS = ['light', 'switch'];

/** All that a panel offers to Home Assistant now. */
export function listingOf(sources: ListingSources): Listing {
  const { panel, flow, portNames, known, showText, showNotice } = sources;
  const { model } = panel.chip.settings;
  const entities = [
    ...portEntities(panel, portNames),
    ...contrastEntities(panel),
    ...textEntities(panel, showText),
    ...noticeEntities(panel, showNotice),
    ...keyEntities(panel),
    ...namedValueEntities(panel.namedValues, flow.nameOf),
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
      if (!origin) return PORT_PLATFORMS.includes(platform) && listsLostPort(panel, portNames);
      const state = flow.stateOf(origin.nodeId);
      // A node that could not start may be the pasted copy of one that is gone.
      return state === 'gone' ? flow.hasFailedNode() : state === 'down';
    },
  };
}
