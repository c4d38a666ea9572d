import type { Node, NodeAPI } from 'node-red';
import type { LcdError } from '../../lib/base/errors';
import { systemClock } from '../../lib/base/system-clock';
import { offerToCatchOnce } from './node-red-internals';

const FAULTS_LOGGED_PER_MINUTE = 3;
const MINUTE_MS = 60_000;

const faultsByNode = new WeakMap<Node, { sinceMs: number; count: number }>();
const usersByChip = new WeakMap<Node, Set<Node>>();

/** Counts a fault, and says whether it may be logged. A dead bus would otherwise add a line for every message. */
export function mayLogFault(node: Node): boolean {
  const nowMs = systemClock.monotonicMs();
  let faults = faultsByNode.get(node);
  if (!faults || nowMs - faults.sinceMs > MINUTE_MS) faults = { sinceMs: nowMs, count: 0 };
  faultsByNode.set(node, faults);
  faults.count++;
  return faults.count <= FAULTS_LOGGED_PER_MINUTE;
}

/** Returns the function that takes the user off again. */
export function addUser(chip: Node, user: Node): () => void {
  const users = usersByChip.get(chip) ?? new Set();
  usersByChip.set(chip, users.add(user));
  return () => void users.delete(user);
}

/** Gives a fault to every Catch node that watches the chip or any of its users. With none it is logged. */
export function reportToUsers(RED: NodeAPI, chip: Node, fault: LcdError): void {
  const isCaught = offerToCatchOnce(RED, chip, fault, [...(usersByChip.get(chip) ?? []), chip]);
  if (!isCaught && mayLogFault(chip)) chip.error(fault);
}
