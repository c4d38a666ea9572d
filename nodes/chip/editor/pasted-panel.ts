import type { EditorNode } from '../../editor/red';

// Which of a chip's users belong to the same panel as one node.

function settingsKeyOf(node: EditorNode): string {
  const names = Object.keys(RED.nodes.getType(node.type).defaults);
  return JSON.stringify([node.type, ...names.map((name) => node[name])]);
}

/**
 * A paste adds a twin of each node, after the original. So if `node` is the second of three rivals,
 * its panel has the second third of each set of twins.
 */
function pastedWith(
  node: EditorNode,
  rivals: readonly EditorNode[],
  users: readonly EditorNode[],
): EditorNode[] {
  const copies = users.filter((user) => user === node || rivals.includes(user));
  const twinsOf = (user: EditorNode): EditorNode[] =>
    users.filter((other) => settingsKeyOf(other) === settingsKeyOf(user));
  const isUnedited = twinsOf(node).length > 1;
  const allOthersHaveTwins = users.every(
    (user) => copies.includes(user) || twinsOf(user).length > 1,
  );
  if (!isUnedited && !allOthersHaveTwins) return [node];
  return users.filter((user) => {
    if (copies.includes(user)) return user === node;
    const twins = twinsOf(user);
    const twinsPerCopy = twins.length / copies.length;
    if (!Number.isInteger(twinsPerCopy)) return false;
    return Math.floor(twins.indexOf(user) / twinsPerCopy) === copies.indexOf(node);
  });
}

/** Leaves out what is wired to a rival too, since that could belong to either. */
function wiredTo(node: EditorNode, rivals: readonly EditorNode[]): EditorNode[] {
  const wired = RED.nodes.getAllFlowNodes(node);
  return wired.some((each) => rivals.includes(each)) ? [node] : wired;
}

/** The node itself, and the chip's other users on its tab but for those of a rival's panel. */
export function panelOf(
  node: EditorNode,
  chipId: unknown,
  rivals: readonly EditorNode[],
): EditorNode[] {
  const users: EditorNode[] = [];
  RED.nodes.eachNode((each) => {
    if (each === node || (each.z === node.z && each.chip === chipId)) users.push(each);
  });
  const nearRivals = rivals.filter((rival) => users.includes(rival));
  if (nearRivals.length === 0) return users;
  // The wires count too, or a copied keypad could still open the first panel's door.
  const members = pastedWith(node, nearRivals, users).flatMap((each) => wiredTo(each, nearRivals));
  return users.filter((user) => members.includes(user));
}
