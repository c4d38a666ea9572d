import type { Node, NodeAPI, NodeDef } from 'node-red';
import { LcdError, quote } from '../../lib/base/errors';
import type { Stored } from '../../lib/values/basic';

export type StoredNode = NodeDef & Stored;

/** Every node of the deployed flows as it is stored, running or not. */
export function storedNodes(RED: NodeAPI): StoredNode[] {
  const nodes: StoredNode[] = [];
  RED.nodes.eachNode((node) => void nodes.push(node as StoredNode));
  return nodes;
}

/** Whether the deployed flows have this node, running or not. In a subflow, a running node's id is its instances' ids and its own, joined by dashes. */
export function isInFlows(RED: NodeAPI, id: string): boolean {
  const ids = new Set(storedNodes(RED).map((node) => node.id));
  return ids.has(id) || id.split('-').every((part) => ids.has(part));
}

/** False also if its tab is disabled. */
export function isEnabled(RED: NodeAPI, { d: isDisabled, z }: StoredNode): boolean {
  return !isDisabled && !storedNodes(RED).some(({ id, disabled }) => id === z && disabled);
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
