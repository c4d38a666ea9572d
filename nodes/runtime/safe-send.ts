import type { Node } from 'node-red';
import { LcdError, messageOf } from '../../lib/base/errors';

/**
 * Node-RED copies a message to send it, to complete it and to give it to Catch, and that throws for
 * one that is nested too deeply. From a timer or a key, nothing else would catch that.
 */
export function catchCopyFailure(node: Node, handOver: () => void): void {
  try {
    handOver();
  } catch (error) {
    reportCopyFailure(node, error);
  }
}

export function reportCopyFailure(node: Node, error: unknown): void {
  const text = `A message could not be passed on: ${messageOf(error)}`;
  node.error(new LcdError('BAD_PAYLOAD', text), {});
}
