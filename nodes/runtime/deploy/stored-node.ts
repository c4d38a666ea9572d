import type { NodeAPI } from 'node-red';
import type { StoredNode } from '../config';
import { kept } from './kept';

type Follower = (stored: StoredNode) => void;

const followersById = new Map<string, Follower>();
let stopListening: (() => void) | undefined;

/**
 * A partial deploy does not restart a node that has only moved. This hands each follower its
 * stored node after every deploy, in one walk through the flows for all of them.
 */
export function followStoredNode(RED: NodeAPI, id: string, follower: Follower): () => void {
  followersById.set(id, follower);
  stopListening ??= kept.deployed.listen(() =>
    RED.nodes.eachNode((stored) => followersById.get(stored.id)?.(stored as StoredNode)),
  );
  return () => {
    followersById.delete(id);
    if (followersById.size > 0) return;
    stopListening?.();
    stopListening = undefined;
  };
}
