import type { NodeAPI } from 'node-red';
import type { Memory } from '../../lib/memory/memory';
import { type Claim, Claims } from '../../lib/panel/claims';
import { isInFlows, type StoredNode, storedNodes } from '../runtime/config';

/** A home assistant node's claim on the device that it speaks for. */
export interface DeviceClaim extends Claim {
  nodeId: string;
  panelId: string;
}

const claimsByMemory = new WeakMap<Memory, Claims<DeviceClaim>>();

/** The nodes of all chips are rivals for a device, so these claims are not a panel's. */
export function deviceClaimsIn(memory: Memory): Claims<DeviceClaim> {
  const claims = claimsByMemory.get(memory) ?? new Claims(memory, 'home-assistant holder ');
  claimsByMemory.set(memory, claims);
  return claims;
}

/**
 * Whether the device of a claim that has been given up is gone for good. Another address or prefix
 * may lead to the same Home Assistant, so only another panel id, or a deletion, ends it.
 */
export function isDeviceGone(
  RED: NodeAPI,
  { nodeId, panelId }: DeviceClaim,
  running: readonly DeviceClaim[],
): boolean {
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
