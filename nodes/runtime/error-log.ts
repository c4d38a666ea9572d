import type { Node, NodeMessage } from 'node-red';
import { LcdError } from '../../lib/base/errors';
import { systemClock } from '../../lib/base/system-clock';

const FAULTS_LOGGED_PER_MINUTE = 3;
const MINUTE_MS = 60_000;

interface NodeInFlow {
  _flow?: { handleError?(source: Node, error: unknown, msg: NodeMessage, reporter: Node): boolean };
}

/**
 * Hands an error from `source` to the Catch nodes that watch `reporter`, and logs nothing. Returns
 * whether one took it, or undefined if this Node-RED lacks the private call that it needs.
 */
export function offerToCatch(
  source: Node,
  error: unknown,
  msg: NodeMessage,
  reporter = source,
): boolean | undefined {
  return (reporter as NodeInFlow)._flow?.handleError?.(source, error, msg, reporter);
}

/**
 * Changes how a node logs the errors that no Catch node takes. They are logged as text, because
 * the debug sidebar folds an Error object away. Those that `isFault` accepts are logged only a few
 * times a minute, or a dead bus would fill the log at the rate of the messages.
 */
export function logErrorsAsText(node: Node, isFault: (error: LcdError) => boolean): void {
  const report = node.error.bind(node);
  let minuteStartMs = -Infinity;
  let faultCount = 0;

  function isOneTooMany(): boolean {
    const nowMs = systemClock.monotonicMs();
    if (nowMs - minuteStartMs > MINUTE_MS) {
      minuteStartMs = nowMs;
      faultCount = 0;
    }
    faultCount++;
    return faultCount > FAULTS_LOGGED_PER_MINUTE;
  }

  node.error = (error: unknown, msg?: NodeMessage): void => {
    if (!(error instanceof LcdError)) return report(error, msg);
    const isCaught = msg ? offerToCatch(node, error, msg) : false;
    if (isCaught === undefined) return report(error, msg);
    if (isCaught || (isFault(error) && isOneTooMany())) return;
    report(`${error.message} (${error.code})`);
  };
}
