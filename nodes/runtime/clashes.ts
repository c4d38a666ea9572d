import type { NodeAPI } from 'node-red';
import type { LcdError } from '../../lib/base/errors';
import type { Stored } from '../../lib/values/basic';
import { withHolderNamed } from '../shared/clashes';
import type { Translate } from '../shared/strings';
import { storedNodesBehind } from '../shared/subflow-ids';
import { isEnabled, type StoredNode, storedNodes, storedNodesById } from './config';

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

/** Names the other node, if that is why the node with this `config` cannot start. */
export function explainClash(
  RED: NodeAPI,
  config: StoredNode,
  error: LcdError,
  t: Translate,
): LcdError {
  const clash = error.details?.clash;
  if (!clash) return error;
  const nodes = storedNodesById(RED);
  // A copy may give way to its original before that has started and made its claim.
  const node =
    clash.holderId === undefined
      ? rivalWithCredentials(RED, config)
      : storedNodesBehind(clash.holderId, (id) => nodes.get(id)).at(-1);
  if (!node) return error;
  const place = nodes.get(node.z);
  const refusedPlace = nodes.get(config.z);
  // Only the panel id is claimed across chips.
  const isOnSameChip = clash.kind !== 'panelId' || node.chip === config.chip;
  return withHolderNamed(error, { node, place, refusedPlace, isOnSameChip }, t);
}
