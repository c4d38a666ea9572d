import type { NodeAPI } from 'node-red';
import type { LcdError } from '../../lib/base/errors';
import type { Stored } from '../../lib/values/basic';
import { withHolderNamed } from '../shared/clashes';
import type { Translate } from '../shared/strings';
import { isEnabled, type StoredNode, storedNodes } from './config';

export function hasCredentials(RED: NodeAPI, id: string): boolean {
  return Object.values((RED.nodes.getCredentials(id) as Stored | undefined) ?? {}).some(Boolean);
}

/** The other nodes of this type and chip that are not disabled. */
export function rivalsOf(RED: NodeAPI, config: StoredNode): StoredNode[] {
  return storedNodes(RED)
    .filter(({ type, chip }) => type === config.type && chip === config.chip)
    .filter((other) => other.id !== config.id && isEnabled(RED, other));
}

/** A pasted node has no credentials. */
export function rivalWithCredentials(RED: NodeAPI, config: StoredNode): StoredNode | undefined {
  return rivalsOf(RED, config).find(({ id }) => hasCredentials(RED, id));
}

/** A node in a subflow runs under its instance's id, a dash and its own. */
function storedNodeBehind(nodes: readonly StoredNode[], runningId: string): StoredNode | undefined {
  return (
    nodes.find(({ id }) => id === runningId) ?? nodes.find(({ id }) => runningId.endsWith(`-${id}`))
  );
}

/** Names the other node, if that is why the node with this `config` cannot start. */
export function explainClash(
  RED: NodeAPI,
  config: StoredNode,
  error: LcdError,
  t: Translate,
): LcdError {
  const clash = error.details?.clash;
  if (!clash) return error;
  const nodes = storedNodes(RED);
  // A copy may give way to its original before that has started and made its claim.
  const node =
    clash.holderId === undefined
      ? rivalWithCredentials(RED, config)
      : storedNodeBehind(nodes, clash.holderId);
  if (!node) return error;
  const place = nodes.find(({ id }) => id === node.z);
  const refusedPlace = nodes.find(({ id }) => id === config.z);
  // Only the panel id is claimed across chips.
  const isOnSameChip = clash.kind !== 'panelId' || node.chip === config.chip;
  return withHolderNamed(error, { node, place, refusedPlace, isOnSameChip }, t);
}
