import type { Node, NodeAPI, NodeDef } from 'node-red';
import { LcdError, quote } from '../../lib/errors';
import type { Stored } from '../../lib/values';

export type StoredNode = NodeDef & Stored;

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
