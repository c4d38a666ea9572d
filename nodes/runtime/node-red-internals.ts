import type { EventEmitter } from 'node:events';
import type { Node, NodeAPI, NodeMessage } from 'node-red';

// All that the runtime uses of Node-RED beyond its documented API.
// docs/maintainers/node-red-internals.md says why each is needed.

interface PrivateMembers {
  _flow?: { handleError?(source: Node, error: Error, msg: NodeMessage, watched: Node): boolean };
  wires?: string[][];
}

interface TlsConfigNode {
  valid?: boolean;
  addTLSOptions?<Options>(options: Options): Options;
}

interface RuntimeEvent {
  id?: string;
  payload?: { state?: string; deploy?: boolean };
}

const ONCE_HOOK = 'onReceive.rohm-lcd-fault';

/**
 * Gives an error from `source` to the Catch nodes that watch `watched`, and logs nothing. Returns
 * whether one took it, or undefined if this Node-RED lacks the private call.
 */
export function offerToCatch(
  source: Node,
  error: Error,
  msg: NodeMessage,
  watched = source,
): boolean | undefined {
  return (watched as PrivateMembers)._flow?.handleError?.(source, error, msg, watched);
}

/** The same for several watched nodes. A Catch node that watches more than one gets the error once. */
export function offerToCatchOnce(
  RED: NodeAPI,
  source: Node,
  error: Error,
  watched: readonly Node[],
): boolean {
  const told = new Set<string>();
  // The hook runs within `offerToCatch`, and returning false drops the message.
  RED.hooks.add(ONCE_HOOK, ({ destination }: { destination: { id: string } }) => {
    if (told.has(destination.id)) return false;
    told.add(destination.id);
    return undefined;
  });
  try {
    return watched.map((node) => offerToCatch(source, error, {}, node)).includes(true);
  } finally {
    RED.hooks.remove(ONCE_HOOK);
  }
}

/** The ids of the nodes that a running node's first output leads to, also out of a subflow. */
export function idsWiredTo(node: Node): string[] {
  return (node as PrivateMembers).wires?.at(0) ?? [];
}

/** Adds a tls-config node's certificates. Undefined if that node is missing or wrong. */
export function withTlsConfig<Options>(
  RED: NodeAPI,
  id: string,
  options: Options,
): Options | undefined {
  const tls = RED.nodes.getNode(id) as TlsConfigNode | null;
  return tls?.valid === false ? undefined : tls?.addTLSOptions?.(options);
}

/** A node's `close` looks the same for a deploy and a stop. These events tell them apart. Returns the function that stops listening. */
export function listenToFlows(
  RED: NodeAPI,
  on: { changing: () => void; started: () => void; stoppedForGood: () => void },
): () => void {
  const events: EventEmitter = RED.events;
  const listeners = Object.entries({
    'flows:stopping': on.changing,
    'flows:starting': on.changing,
    'flows:started': on.started,
    'runtime-event': ({ id, payload }: RuntimeEvent) => {
      if (id === 'runtime-state' && payload?.state === 'stop' && !payload.deploy)
        on.stoppedForGood();
    },
  });
  for (const [name, listener] of listeners) events.on(name, listener);
  return () => listeners.forEach(([name, listener]) => events.off(name, listener));
}
