import type { NodeAPI } from 'node-red';
import { isInFlows } from '../runtime/config';

/** A home assistant node, and the device that it speaks for. */
export interface DeviceClaim {
  nodeId: string;
  host: string;
  deviceId: string;
  configTopic: string;
}

const claims = new Set<DeviceClaim>();

const onSameHost = ({ host }: DeviceClaim): DeviceClaim[] =>
  [...claims].filter((other) => other.host === host);

/** The id of the node that has this device already. */
export function holderOf(claim: DeviceClaim): string | undefined {
  return onSameHost(claim).find(({ configTopic }) => configTopic === claim.configTopic)?.nodeId;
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
  if (onSameHost(claim).some(({ deviceId }) => deviceId === claim.deviceId)) return false;
  const next = [...claims].find(({ nodeId }) => nodeId === claim.nodeId);
  return next ? next.deviceId !== claim.deviceId : !isInFlows(RED, claim.nodeId);
}
