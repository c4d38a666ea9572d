import type { NodeAPI } from 'node-red';
import { isInFlows, type StoredNode, storedNodes } from '../runtime/config';

/** A home assistant node, and the device that it speaks for. */
export interface DeviceClaim {
  nodeId: string;
  host: string;
  panelId: string;
  configTopic: string;
}

const claims = new Set<DeviceClaim>();

/** The id of the node that has this device already. */
export function holderOf({ host, configTopic }: DeviceClaim): string | undefined {
  return [...claims].find((other) => other.host === host && other.configTopic === configTopic)
    ?.nodeId;
}

/** Returns the function that gives the claim up. */
export function addClaim(claim: DeviceClaim): () => void {
  claims.add(claim);
  return () => void claims.delete(claim);
}

/**
 * Whether the device of a claim that has been given up is gone for good. Another address or prefix
 * may lead to the same Home Assistant, so only another panel id, or a deletion, ends it.
 */
export function isDeviceGone(RED: NodeAPI, claim: DeviceClaim): boolean {
  const { nodeId, panelId } = claim;
  const running = [...claims];
  if (running.some((other) => other.panelId === panelId)) return false;
  if (storedNodes(RED).some((stored) => speaksFor(stored, panelId))) return false;
  return running.some((other) => other.nodeId === nodeId) || !isInFlows(RED, nodeId);
}

/** A copy that is disabled, or that could not start, may yet take the device over. */
function speaksFor(stored: StoredNode, panelId: string): boolean {
  if (stored.type !== 'rohm-lcd-home-assistant') return false;
  const typed = typeof stored.panelId === 'string' ? stored.panelId.trim() : '';
  return (typed || stored.chip) === panelId;
}
