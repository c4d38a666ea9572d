import type { Node, NodeAPI, NodeDef } from 'node-red';
import { LcdError, quote } from '../../lib/base/errors';
import type { Stored } from '../../lib/values/basic';
import { storedNodesBehind } from '../shared/subflow-ids';

export type StoredNode = NodeDef & Stored;

/** Every node of the deployed flows as it is stored, running or not. */
export function storedNodes(RED: NodeAPI): StoredNode[] {
  const nodes: StoredNode[] = [];
  RED.nodes.eachNode((node) => void nodes.push(node as StoredNode));
  return nodes;
}

export function storedNodesById(RED: NodeAPI): Map<string, StoredNode> {
  return new Map(storedNodes(RED).map((node) => [node.id, node]));
}

/** The stored node for a running id, with all that it lies in: its tab, and any subflow instances. Empty if it has gone. */
function pathTo(RED: NodeAPI, runningId: string): StoredNode[] {
  const nodes = storedNodesById(RED);
  const path = storedNodesBehind(runningId, (id) => nodes.get(id));
  const place = path.length > 0 ? nodes.get(path[0].z) : undefined;
  // A node that has been moved into a subflow keeps its stored id, but no longer runs under it.
  if (place?.type === 'subflow') return [];
  return place ? [place, ...path] : path;
}

/** Whether the deployed flows have a node with this running id, whether or not it runs. */
export function isInFlows(RED: NodeAPI, runningId: string): boolean {
  return pathTo(RED, runningId).length > 0;
}

/** False also if its tab, or a subflow instance around it, is disabled. */
export function isEnabledInFlows(RED: NodeAPI, runningId: string): boolean {
  const path = pathTo(RED, runningId);
  return path.length > 0 && !path.some((each) => each.d === true || each.disabled === true);
}

/** A config node that could not start keeps the reason, for its users to pass on to Catch. */
export interface ConfigNode<Resource> extends Node {
  resource: Resource | LcdError;
}

/** The resource of the config node that a property names. The property is named after its type. Throws if there is none, or it did not start. */
export function resourceOf<Resource>(RED: NodeAPI, config: StoredNode, property: string): Resource {
  const type = `rohm-lcd-${property}`;
  const id = config[property];
  const node = (
    typeof id === 'string' ? RED.nodes.getNode(id) : null
  ) as ConfigNode<Resource> | null;
  if (node?.type !== type)
    throw new LcdError(
      'NO_CONFIG',
      `The ${property} ${quote(id ?? '')} is missing. Open this node and choose a ${type} config node.`,
    );
  if (node.resource instanceof LcdError) throw node.resource;
  return node.resource;
}
