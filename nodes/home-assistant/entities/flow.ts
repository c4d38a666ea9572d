import type { NodeAPI } from 'node-red';
import type { Panel } from '../../../lib/panel/panel';
import { isInFlows } from '../../runtime/config';
import { kept } from '../../runtime/deploy/kept';

/** A node is down if it is in the flows, but is disabled or could not start. */
export type NodeState = 'running' | 'down' | 'gone';

/** What a device needs to know of the other flow nodes. */
export interface Flow {
  /** What they have put on the device's panel. */
  features(): object[];
  /** Empty if the node has no name. */
  nameOf(nodeId: string): string;
  stateOf(nodeId: string): NodeState;
}

export function flowAround(RED: NodeAPI, panel: Panel): Flow {
  return {
    features: () => kept.statesOn(panel),
    nameOf: (nodeId) => (RED.nodes.getNode(nodeId) as { name?: string } | null)?.name ?? '',
    stateOf(nodeId) {
      if (kept.has(nodeId)) return 'running';
      return isInFlows(RED, nodeId) ? 'down' : 'gone';
    },
  };
}
