import type { Node, NodeAPI } from 'node-red';
import { orUndefined } from '../../lib/base/errors';
import { readCodes } from '../../lib/features/code/list';
import { hasHadCodes } from '../../lib/features/code/lock';
import type { Stored } from '../../lib/values/basic';
import { storedNodes, storedNodesById } from '../runtime/config';
import { memoryOf } from '../runtime/deploy/memory';
import { idsWiredTo } from '../runtime/node-red-internals';
import { ROUTES } from '../shared/admin-api';
import { isInstanceOf } from '../shared/subflow-ids';
import type { StoredCodesView } from './users';
import { feedsPort, linkedIdsOf } from './wiring';

const running = new Set<Node>();

/** Lists the node as running, until the returned function is called. */
export function noteRunning(node: Node): () => void {
  running.add(node);
  return () => void running.delete(node);
}

/** By the wires of the running nodes, which also lead out of a subflow. */
export function feedsPortNow(RED: NodeAPI, node: Node): boolean {
  return feedsPort(node, (source) => {
    const stored = storedNodes(RED).find(({ id }) => id === source.id);
    const ids = [...idsWiredTo(source), ...linkedIdsOf(stored ?? {})];
    return ids.flatMap((id) => (RED.nodes.getNode(id) as Node | null) ?? []);
  });
}

/** A node in a subflow runs once for each instance. */
export function runningInstancesOf(id: string): Node[] {
  return [...running].filter((node) => isInstanceOf(node.id, id));
}

function viewOf(RED: NodeAPI, id: string): StoredCodesView {
  const { codes } = (RED.nodes.getCredentials(id) as Stored | undefined) ?? {};
  const instances = runningInstancesOf(id);
  const ids = [id, ...instances.map((node) => node.id)];
  const needsCodes =
    codes !== undefined ||
    ids.some((each) => hasHadCodes(memoryOf(RED), each)) ||
    instances.some((node) => feedsPortNow(RED, node));
  return {
    names: orUndefined(() => readCodes(codes).map(({ user }) => user)),
    passesOn: storedNodesById(RED).has(id) && !needsCodes,
  };
}

/** Gives the form the users' names, and never their digits. */
export function addUsersRoute(RED: NodeAPI): void {
  RED.httpAdmin.post(
    `/${ROUTES}/codes/:id/users`,
    RED.auth.needsPermission('rohm-lcd.write'),
    (request, response) => void response.json(viewOf(RED, String(request.params.id))),
  );
}
