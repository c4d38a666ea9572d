import type { NodeAPI } from 'node-red';
import { LcdError } from '../../lib/base/errors';
import type { FlowNodeContext } from '../runtime/flow-node';
import { attempt } from '../runtime/attempt';
import { isEnabledInFlows, isInFlows, type StoredNode, storedNodes } from '../runtime/config';
import { kept } from '../runtime/deploy/kept';
import { memoryOf } from '../runtime/deploy/memory';
import { featureHostOf } from '../runtime/features';
import { deviceClaim } from '../shared/clashes';
import { stateReporter, statusOf } from './connection/broker-status';
import { connectionOf } from './connection/client-options';
import { Device, type DeviceSettings } from './device';
import { deviceClaimsIn, isDeviceGone } from './device-claims';
import type { Flow } from './entities/listing';
import type { Connect } from './connection/mqtt-client';
import { readHomeAssistantSettings } from './options';
import { hashOf, Topics } from './topics';

const OFFERING_TYPES = ['rohm-lcd-menu', 'rohm-lcd-code', 'rohm-lcd-thermostat'];

function makesEntities({ type, offered }: StoredNode): boolean {
  return type === 'rohm-lcd-display' ? offered === true : OFFERING_TYPES.includes(type);
}

export function flowOf(RED: NodeAPI, chipId: unknown): Flow {
  return {
    nameOf: (nodeId) => (RED.nodes.getNode(nodeId) as { name?: string } | null)?.name ?? '',
    stateOf(nodeId) {
      if (kept.has(nodeId)) return 'running';
      return isInFlows(RED, nodeId) ? 'down' : 'gone';
    },
    hasFailedNode: () =>
      storedNodes(RED)
        .filter((node) => node.chip === chipId && makesEntities(node))
        .some(({ id }) => !kept.has(id) && isEnabledInFlows(RED, id)),
  };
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
  const { RED, node, config, panel, status, t, keep, raise } = context;
  const { address, login, panelId, discoveryPrefix, portNames } = readHomeAssistantSettings(config);
  if (!address)
    return void status.tell(() => ({ fill: 'yellow', shape: 'ring', text: t('statusNoAddress') }));
  const connection = connectionOf(context, address, login);
  const topics = new Topics(discoveryPrefix, panelId);
  const memory = memoryOf(RED);
  const claims = deviceClaimsIn(memory);
  const place = `${address.host} ${topics.config}`;
  const claim = { ...deviceClaim(place, panelId), nodeId: node.id, panelId };
  claims.take(featureHostOf(context), [claim]);

  const report = stateReporter(context, `${connection.host}:${connection.port}`);
  const settings: DeviceSettings = {
    portNames,
    onState: (state, reason) => report(device.broker.limit ?? state, reason),
    onError: (error, topic) => raise(error, { topic }),
    isGone: () => isDeviceGone(RED, claim, claims.held),
  };
  const kind = `device ${hashOf(JSON.stringify([connection, topics.config]))}`;
  const flow = flowOf(RED, config.chip);
  const parts = { id: node.id, panel, flow, topics, connection, connect, memory };
  const device: Device = keep(kind, () => new Device(parts, settings));
  device.reconfigure(settings);
  status.tell(() => statusOf(device.broker.limit ?? device.broker.state, t));
  reportLostPorts(context, portNames);
  return undefined;
}
