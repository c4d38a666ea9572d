import type { NodeStatus } from 'node-red';
import { badSetting, LcdError } from '../../lib/base/errors';
import type { FlowNodeContext } from '../runtime/flow-node';
import { attempt } from '../runtime/attempt';
import { isInFlows } from '../runtime/config';
import { memoryOf } from '../runtime/deploy/memory';
import type { Translate } from '../shared/strings';
import type { BrokerState } from './broker';
import { connectionOf } from './connection';
import { Device, type DeviceSettings } from './device';
import type { Connect } from './mqtt-client';
import { readHomeAssistantSettings } from './options';
import { hashOf, Topics } from './topics';

/** The running nodes, by the broker and the device that each speaks for. */
const nodeIdsByDevice = new Map<string, string>();

function statusOf(state: BrokerState, t: Translate): NodeStatus {
  const text = t(`statusBroker_${state}`);
  if (state === 'connected') return { fill: 'green', shape: 'dot', text };
  return { fill: state === 'connecting' ? 'yellow' : 'red', shape: 'ring', text };
}

/** A listed port that the chip no longer has is reported, and the rest of the device carries on. */
function reportLostPorts(
  { panel, raise, onClose }: FlowNodeContext,
  portNames: readonly unknown[],
): void {
  const errors = portNames
    .map((name) => attempt(() => panel.ports.outputNamed(name)))
    .filter((each) => each instanceof LcdError);
  // The report waits until the flow's Catch nodes have started.
  const report = panel.screen.clock.after(0, () => errors.forEach((error) => raise(error, {})));
  onClose(() => report.cancel());
}

export function startHomeAssistant(context: FlowNodeContext, connect: Connect): undefined {
  const { RED, node, config, panel, status, t, keep, onClose, raise } = context;
  const { address, login, panelId, discoveryPrefix, portNames } = readHomeAssistantSettings(config);
  if (!address)
    return void status.tell(() => ({ fill: 'yellow', shape: 'ring', text: t('statusNoAddress') }));
  const connection = connectionOf(context, address, login);
  const topics = new Topics(discoveryPrefix, panelId);
  const broker = `${connection.host}:${connection.port}`;
  const deviceKey = `${address.host} ${topics.config}`;
  if (nodeIdsByDevice.has(deviceKey))
    throw badSetting('panelId', panelId, 'one that no other home assistant node has');
  nodeIdsByDevice.set(deviceKey, node.id);
  onClose(() => nodeIdsByDevice.delete(deviceKey));

  const logged = new Set<BrokerState>();
  const settings: DeviceSettings = {
    portNames,
    onState(state, reason) {
      status.tell(() => statusOf(state, t));
      if (state === 'connected') logged.clear();
      if (state === 'connected' || state === 'connecting' || logged.has(state)) return;
      logged.add(state);
      node.warn(
        t('logBroker', { broker, problem: `${t(`statusBroker_${state}`)} ${reason}`.trim() }),
      );
    },
    onError: (error, topic) => raise(error, { topic }),
    isGone() {
      const hasAnotherDevice = [...nodeIdsByDevice.values()].includes(node.id);
      return !nodeIdsByDevice.has(deviceKey) && (hasAnotherDevice || !isInFlows(RED, node.id));
    },
  };
  const kind = `device ${hashOf(JSON.stringify([connection, topics.config]))}`;
  const device = keep(
    kind,
    () =>
      new Device(
        { id: node.id, panel, topics, connection, connect, memory: memoryOf(RED) },
        settings,
      ),
  );
  device.reconfigure(settings);
  status.tell(() => statusOf(device.broker.state, t));
  reportLostPorts(context, portNames);
  return undefined;
}
