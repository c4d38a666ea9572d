import type { NodeStatus } from 'node-red';
import type { FlowNodeContext } from '../../runtime/flow-node';
import type { Translate } from '../../shared/strings';
import type { BrokerState } from './broker';
import type { Problem } from './problems';
import { LIMITS, type Limit } from './rights';

/** A limit is shown in place of `connected`. */
type Condition = BrokerState | Limit;

function isLimit(condition: Condition): boolean {
  return LIMITS.some((limit) => limit === condition);
}

export function statusOf(condition: Condition, t: Translate): NodeStatus {
  const text = t(`statusBroker_${condition}`);
  if (condition === 'connected') return { fill: 'green', shape: 'dot', text };
  if (isLimit(condition)) return { fill: 'yellow', shape: 'dot', text };
  return { fill: condition === 'connecting' ? 'yellow' : 'red', shape: 'ring', text };
}

function warningOf(
  condition: Problem | Limit,
  reason: string,
  broker: string,
  t: Translate,
): string {
  const name = t(`statusBroker_${condition}`);
  const remedy = t(`remedyBroker_${condition}`, { topics: reason });
  if (isLimit(condition)) return t('logBrokerLimit', { broker, problem: name, remedy });
  return t('logBroker', { broker, problem: reason ? `${name}, ${reason}` : name, remedy });
}

/** Shows each state of the connection, and logs each problem once until it has connected. */
export function stateReporter(
  { node, status, t }: FlowNodeContext,
  broker: string,
): (condition: Condition, reason: string) => void {
  const logged = new Set<Condition>();
  return (condition, reason) => {
    status.tell(() => statusOf(condition, t));
    if (condition === 'connected') logged.clear();
    if (condition === 'connected' || condition === 'connecting' || logged.has(condition)) return;
    logged.add(condition);
    node.warn(warningOf(condition, reason, broker, t));
  };
}
