import { rivalsOf } from './clashes';
import type { StoredNode } from './config';
import type { FlowNodeContext } from './flow-node';

// Nodes start in the order of their tabs. Moving a tab must not hand a door or a boiler to a copy,
// so the memory keeps which node has had each.

/** Something on a chip that only one node can have. */
export interface Possession {
  name: string;
  /** Whether another node of this type and chip would still claim it. */
  isWantedBy(other: StoredNode): boolean;
}

const keyOf = ({ panel }: FlowNodeContext, { name }: Possession): string =>
  `holder ${panel.home.id} ${name}`;

/** The id of another node that had it last and still wants it, whether or not that has started yet. */
export function earlierHolderOf(context: FlowNodeContext, what: Possession): string | undefined {
  const { RED, config, panel } = context;
  const holderId = panel.home.memory.get(keyOf(context, what));
  const holder = rivalsOf(RED, config).find(({ id }) => id === holderId);
  return holder && what.isWantedBy(holder) ? holder.id : undefined;
}

export function noteHolder(context: FlowNodeContext, what: Possession): void {
  context.panel.home.memory.set(keyOf(context, what), context.node.id);
}
