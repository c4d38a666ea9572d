import type { Stored } from '../../lib/values/basic';

export interface WiredNode {
  type: string;
}

const WIRE_TYPES = ['junction', 'link out', 'link in'];

/** The ids of the link in nodes that a stored link out node leads to. */
export function linkedIdsOf({ type, links }: Stored): string[] {
  return type === 'link out' && Array.isArray(links) ? links.map(String) : [];
}

/** Whether a node's first output reaches a pwm-gpo node with nothing but junctions and links between. */
export function feedsPort<Each extends WiredNode>(
  node: Each,
  firstTargetsOf: (node: Each) => Each[],
): boolean {
  // A set also visits what is added on the way, and each node once, so a loop of junctions ends.
  const reached = new Set(firstTargetsOf(node));
  for (const target of reached) {
    if (WIRE_TYPES.includes(target.type))
      firstTargetsOf(target).forEach((next) => reached.add(next));
  }
  return [...reached].some(({ type }) => type === 'rohm-lcd-pwm-gpo');
}
