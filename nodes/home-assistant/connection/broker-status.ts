import type { NodeStatus } from 'node-red';
import type { FlowNodeContext } from '../../runtime/flow-node';
import type { Translate } from '../../shared/strings';
import type { BrokerState } from './broker';

type Condition = BrokerState | 'topicsRefused';

export function statusOf(condition: Condition, t: Translate): NodeStatus {
  const text = t(`statusBroker_${condition}`);
  if (condition === 'connected') return { fill: 'green', shape: 'dot', text };
  if (condition === 'topicsRefused') return { fill: 'yellow', shape: 'dot', text };
  return { fill: condition === 'connecting' ? 'yellow' : 'red', shape: 'ring', text };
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
    if (condition === 'topicsRefused') return node.warn(t('logBrokerLimit', { broker, reason }));
    const name = t(`statusBroker_${condition}`);
    const problem = reason ? `${name}, ${reason}` : name;
    node.warn(t('logBroker', { broker, problem, remedy: t(`remedyBroker_${condition}`) }));
  };
}
