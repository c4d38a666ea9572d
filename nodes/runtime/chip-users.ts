import type { Node, NodeAPI } from 'node-red';
import type { LcdError } from '../../lib/base/errors';
import { offerToCatch } from './error-log';

const ONCE_HOOK = 'onReceive.rohm-lcd-fault';

const usersByChip = new WeakMap<Node, Set<Node>>();

/**
 * A config node belongs to no tab, so Node-RED hands its status to the Status nodes of each node in
 * its `users`. Listing one user per tab makes it arrive there once.
 */
export function trackUsers(chip: Node): void {
  const users = new Set<Node>();
  usersByChip.set(chip, users);
  Object.defineProperty(chip, 'users', {
    get: () => Object.fromEntries([...users].map((user) => [user.z, user])),
  });
}

/** Returns the function that takes the user off again. */
export function addUser(chip: Node, user: Node): () => void {
  // A node on no tab runs beside the config nodes, and Node-RED would hand the error back and forth for ever.
  if (user.z) usersByChip.get(chip)?.add(user);
  return () => void usersByChip.get(chip)?.delete(user);
}

/** Gives a fault to every Catch node that watches any user of the chip, once each. With none it is logged. */
export function reportToUsers(RED: NodeAPI, chip: Node, fault: LcdError): void {
  const reporters = [...(usersByChip.get(chip) ?? []), ...(chip.z ? [chip] : [])];
  const told = new Set<string>();
  // A Catch node that watches several users is offered the fault once for each.
  RED.hooks.add(ONCE_HOOK, ({ destination }: { destination: { id: string } }) => {
    if (told.has(destination.id)) return false;
    told.add(destination.id);
    return undefined;
  });
  let answers: (boolean | undefined)[];
  try {
    answers = reporters.map((reporter) => offerToCatch(chip, fault, {}, reporter));
  } finally {
    RED.hooks.remove(ONCE_HOOK);
  }
  if (answers.includes(undefined)) chip.error(fault, {});
  else if (!answers.includes(true)) chip.error(fault);
}
