import { type EditorNode, flowNodes, registeredType } from '../../editor/red';

// Which nodes belong together, when a panel has been pasted and both panels use the same chip.

/** Twins are nodes of one type with the same settings. */
function twinKeyOf(node: EditorNode): string {
  const names = Object.keys(registeredType(node.type).defaults);
  return JSON.stringify([node.type, ...names.map((name) => node[name])]);
}

/**
 * A paste adds a twin of each node, after the original. So if `node` is the second of three that
 * clash, its panel has the second third of each set of twins.
 */
function pastedWith(node: EditorNode, clashing: EditorNode[], users: EditorNode[]): EditorNode[] {
  const twinsOf = (user: EditorNode): EditorNode[] =>
    users.filter((other) => twinKeyOf(other) === twinKeyOf(user));
  const hasTwin = (user: EditorNode): boolean => twinsOf(user).length > 1;
  const others = users.filter((user) => !clashing.includes(user));
  // The node itself may have been edited since the paste.
  const wasPasted = hasTwin(node) || others.every(hasTwin);
  if (!wasPasted) return [];
  return others.filter((user) => {
    const twins = twinsOf(user);
    const twinsPerPanel = twins.length / clashing.length;
    const panelIndex = Math.floor(twins.indexOf(user) / twinsPerPanel);
    return Number.isInteger(twinsPerPanel) && panelIndex === clashing.indexOf(node);
  });
}

/** Leaves out what is wired to a rival too, since that could belong to either. */
function wiredTo(node: EditorNode, rivals: readonly EditorNode[]): EditorNode[] {
  const wired = RED.nodes.getAllFlowNodes(node);
  return wired.some((each) => rivals.includes(each)) ? [node] : wired;
}

/** The node itself, and the chip's other users on its tab, except those of a rival's panel. */
export function panelOf(
  node: EditorNode,
  chipId: unknown,
  rivals: readonly EditorNode[],
): EditorNode[] {
  const users = flowNodes().filter(
    (each) => each === node || (each.z === node.z && each.chip === chipId),
  );
  const clashing = users.filter((user) => user === node || rivals.includes(user));
  if (clashing.length === 1) return users;
  const pasted = [node, ...pastedWith(node, clashing, users)];
  // The wires count too, or a copied keypad could still open the first panel's door.
  const members = pasted.flatMap((each) => wiredTo(each, rivals));
  return users.filter((user) => members.includes(user));
}
