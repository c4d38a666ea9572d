import type { NodeAPI } from 'node-red';
import type { LcdError } from '../../lib/base/errors';
import { withHolderNamed } from '../shared/clashes';
import type { Translate } from '../shared/strings';
import { storedNodesBehind } from '../shared/subflow-ids';
import { type StoredNode, storedNodesById } from './config';

/** Names the other node, if that is why the node with this `config` cannot start. */
export function explainClash(
  RED: NodeAPI,
  config: StoredNode,
  error: LcdError,
  t: Translate,
): LcdError {
  const clash = error.details?.clash;
  if (clash?.holderId === undefined) return error;
  const nodes = storedNodesById(RED);
  const node = storedNodesBehind(clash.holderId, (id) => nodes.get(id)).at(-1);
  if (!node) return error;
  const place = nodes.get(node.z);
  const refusedPlace = nodes.get(config.z);
  // Only the panel id is claimed across chips.
  const isOnSameChip = clash.kind !== 'panelId' || node.chip === config.chip;
  return withHolderNamed(error, { node, place, refusedPlace, isOnSameChip }, t);
}
