import type { Stored } from '../../../lib/values/basic';
import type { Claim } from '../../../lib/panel/claims';
import { type EditorNode, t } from '../../editor/red';
import { withHolderNamed } from '../../shared/clashes';
import { enabledNodes } from './chosen-chip';
import { claimsOf } from './claims';

export interface Rivalry {
  rival: EditorNode;
  claim: Claim;
}

/** The other nodes that claim something that this one does. Those on its own tab come first. */
export function rivalriesOf(values: Stored): Rivalry[] {
  const node = RED.nodes.node(values.id);
  const claims = claimsOf(node?.type, values);
  if (claims.length === 0) return [];
  const others = enabledNodes().filter(({ id }) => id !== values.id);
  const rivalries = others.flatMap((rival) => {
    const taken = claimsOf(rival.type, rival).map(({ name }) => name);
    const claim = claims.find(({ name }) => taken.includes(name));
    return claim ? [{ rival, claim }] : [];
  });
  const isNear = ({ rival }: Rivalry): boolean => rival.z === node?.z;
  return [...rivalries.filter(isNear), ...rivalries.filter((each) => !isNear(each))];
}

/** Throws what the runtime would, if this node were to start after its rival. */
export function checkNoClash(values: Stored): void {
  const rivalry = rivalriesOf(values).at(0);
  if (!rivalry) return;
  const { rival, claim } = rivalry;
  const place = RED.nodes.workspace(rival.z);
  const refusedPlace = RED.nodes.workspace(RED.nodes.node(values.id)?.z);
  const holder = { node: rival, place, refusedPlace, isOnSameChip: rival.chip === values.chip };
  throw withHolderNamed(claim.refusal(), holder, t);
}
