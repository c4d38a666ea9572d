import type { NodeStatus } from 'node-red';
import type { FlowNodeContext } from '../runtime/flow-node';
import type { Translate } from '../shared/strings';
import type { BrokerState } from './broker';

export function statusOf(state: BrokerState, t: Translate): NodeStatus {
  const text = t(`statusBroker_${state}`);
  if (state === 'connected') return { fill: 'green', shape: 'dot', text };
  return { fill: state === 'connecting' ? 'yellow' : 'red', shape: 'ring', text };
}

/** Shows each state of the connection, and logs each problem once until it has connected. */
export function stateReporter(
  { node, status, t }: FlowNodeContext,
  broker: string,
): (state: BrokerState, reason: string) => void {
  const logged = new Set<BrokerState>();
  return (state, reason) => {
    status.tell(() => statusOf(state, t));
    if (state === 'connected') logged.clear();
    if (state === 'connected' || state === 'connecting' || logged.has(state)) return;
    logged.add(state);
    const problem = `${t(`statusBroker_${state}`)} ${reason}`.trim();
    node.warn(t('logBroker', { broker, problem }));
  };
}
