import type { IClientOptions } from 'mqtt';
import type { NodeAPI, NodeStatus } from 'node-red';
import { badSetting, LcdError, quote } from '../../lib/errors';
import { isBlank } from '../../lib/values';
import { type FlowNodeContext, registerFlowNode } from '../chip/flow-node';
import { attempt } from '../runtime/attempt';
import { isInFlows } from '../runtime/config';
import { memoryOf } from '../runtime/memory';
import type { Translate } from '../shared/strings';
import type { BrokerState } from './broker';
import { Device, type DeviceSetUp } from './device';
import { type BrokerAddress, type Login, readHomeAssistantOptions } from './options';
import { hashOf, Topics } from './topics';

interface TlsNode {
  valid?: boolean;
  addTLSOptions?(options: IClientOptions): IClientOptions;
}

/** The running nodes, by the broker and the device that each speaks for. */
const speakers = new Map<string, string>();

function withTls(RED: NodeAPI, id: unknown, connection: IClientOptions): IClientOptions {
  const tls = RED.nodes.getNode(String(id)) as TlsNode | null;
  if (tls?.addTLSOptions && tls.valid !== false) return tls.addTLSOptions(connection);
  throw new LcdError(
    'NO_CONFIG',
    `The TLS config node ${quote(id)} is missing or wrong. Open this node and choose one.`,
  );
}

/** A TLS config node means TLS whatever the address says, so that a slip cannot send the password in the clear. */
function connectionOf(
  { RED, node, config }: FlowNodeContext,
  { host, port, isSecure }: BrokerAddress,
  login: Login | undefined,
): IClientOptions {
  const { user, password } = node.credentials as Partial<Login>;
  const usesTls = isSecure || !isBlank(config.tls);
  const connection: IClientOptions = {
    protocol: usesTls ? 'mqtts' : 'mqtt',
    host,
    port: port ?? (usesTls ? 8883 : 1883),
    username: String(user || login?.user || '') || undefined,
    password: String(password || login?.password || '') || undefined,
    rejectUnauthorized: true,
  };
  if (connection.password && !connection.username)
    throw new LcdError('BAD_SETTING', 'A password needs a user name.', { property: 'user' });
  return isBlank(config.tls) ? connection : withTls(RED, config.tls, connection);
}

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
  const report = setImmediate(() => errors.forEach((error) => raise(error, {})));
  onClose(() => clearImmediate(report));
}

function startHomeAssistant(context: FlowNodeContext): undefined {
  const { RED, node, config, panel, status, t, keep, onClose, raise } = context;
  const { address, login, panelId, discoveryPrefix, portNames } = readHomeAssistantOptions(config);
  if (!address)
    return void status.tell(() => ({ fill: 'yellow', shape: 'ring', text: t('statusNoAddress') }));
  const connection = connectionOf(context, address, login);
  const topics = new Topics(discoveryPrefix, panelId);
  const broker = `${connection.host}:${connection.port}`;
  const speaksFor = `${address.host} ${topics.config}`;
  if (speakers.has(speaksFor))
    throw badSetting('panelId', panelId, 'one that no other home assistant node has');
  speakers.set(speaksFor, node.id);
  onClose(() => speakers.delete(speaksFor));

  const logged = new Set<BrokerState>();
  const setUp: DeviceSetUp = {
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
      const speaksForAnother = [...speakers.values()].includes(node.id);
      return !speakers.has(speaksFor) && (speaksForAnother || !isInFlows(RED, node.id));
    },
  };
  const kind = `device ${hashOf(JSON.stringify([connection, topics.config]))}`;
  const device = keep(
    kind,
    () => new Device(node.id, panel, topics, connection, memoryOf(RED), setUp),
  );
  device.reconfigure(setUp);
  status.tell(() => statusOf(device.broker.state, t));
  reportLostPorts(context, portNames);
  return undefined;
}

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, {
    type: 'rohm-lcd-home-assistant',
    start: startHomeAssistant,
    runsByItself: () => true,
    credentials: { user: { type: 'text' }, password: { type: 'password' } },
  });
}
