export interface WiredNode {
  type: string;
}

/** Whether a node's first output reaches a pwm-gpo node with nothing but junctions between. */
export function feedsPort<Each extends WiredNode>(
  node: Each,
  firstTargetsOf: (node: Each) => Each[],
): boolean {
  // A set also visits what is added on the way, and each node once, so a loop of junctions ends.
  const reached = new Set(firstTargetsOf(node));
  for (const target of reached) {
    if (target.type === 'junction') firstTargetsOf(target).forEach((next) => reached.add(next));
  }
  return [...reached].some(({ type }) => type === 'rohm-lcd-pwm-gpo');
}
