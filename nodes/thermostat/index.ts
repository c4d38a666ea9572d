import type { NodeAPI, NodeStatus } from 'node-red';
import { isBlank, toWord } from '../../lib/values/basic';
import { attachThermostat } from '../../lib/features/thermostat/attach';
import { THERMOSTAT_ACTIONS } from '../../lib/features/thermostat/options';
import type { Thermostat, ThermostatChange } from '../../lib/features/thermostat/thermostat';
import { kept } from '../runtime/deploy/kept';
import { featureHostOf, withMessageWording } from '../runtime/features';
import {
  type FlowNodeContext,
  type InputHandler,
  type Message,
  registerFlowNode,
} from '../runtime/flow-node';
import { idsWiredTo } from '../runtime/node-red-internals';
import type { Translate } from '../shared/strings';
import { readValueSetting } from '../shared/value-options';
import { THERMOSTAT_NODE_SCHEMA } from './options';

const toTenths = (degrees: number | null | undefined): number => Number(degrees?.toFixed(1));

function statusOf(thermostat: Thermostat, t: Translate): NodeStatus {
  const { hindrance, isOn, isWaiting, settings, temperature, setPoint } = thermostat;
  if (hindrance)
    return {
      fill: hindrance === 'disabled' ? 'grey' : 'yellow',
      shape: 'ring',
      text: t(`statusThermostat_${hindrance}`),
    };
  const state = isOn ? settings.mode : 'idle';
  const degrees = { temperature: toTenths(temperature), setPoint: toTenths(setPoint) };
  const text = isWaiting
    ? t(isOn ? 'statusThermostat_stopsSoon' : 'statusThermostat_startsSoon')
    : t(`statusThermostat_${state}`, degrees);
  return { fill: isWaiting ? 'blue' : 'green', shape: isOn ? 'dot' : 'ring', text };
}

/** A node that has been deleted or disabled cannot send, but what it switched on must hear of the off. */
function send({ RED, node }: FlowNodeContext, change: ThermostatChange): void {
  kept.whenFlowsRun(() => {
    const current = RED.nodes.getNode(node.id) as typeof node | null;
    if (current) return current.send({ ...change });
    for (const id of idsWiredTo(node))
      (RED.nodes.getNode(id) as typeof node | null)?.receive({ ...change });
  });
}

/** A sensor's message may have an `action` of its own, which must not cost the reading. */
function isAction({ action, payload }: Message): boolean {
  if (THERMOSTAT_ACTIONS.some((each) => each === toWord(action))) return true;
  return !isBlank(action) && payload === undefined;
}

function startThermostat(context: FlowNodeContext): InputHandler {
  const { config, panel, status, t, onClose, raise } = context;
  const thermostat = attachThermostat(featureHostOf(context), config, {
    onChange: (change) => send(context, change),
    onError: (error) => raise(error, {}),
  });

  const describe = (): NodeStatus => statusOf(thermostat, t);
  onClose(thermostat.changed.listen(() => status.tell(describe)));

  const source = readValueSetting(config, THERMOSTAT_NODE_SCHEMA);
  const readsWholePayload = source.type === 'msg' && source.text === 'payload';
  const isSetPoint = ({ topic }: Message): boolean =>
    readsWholePayload && typeof topic === 'string' && topic === thermostat.settings.setPoint;

  return withMessageWording((msg, _send, done, valueOf, cameAtMs) => {
    const isRetained = 'retain' in msg && msg.retain === true;
    if (isAction(msg)) thermostat.act(msg.action);
    else if (isSetPoint(msg)) thermostat.takeSetPoint(msg.payload);
    else thermostat.takeReading(valueOf(msg), { cameAtMs, isRetained });
    panel.whenWritten(done);
  });
}

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, {
    type: 'rohm-lcd-thermostat',
    start: startThermostat,
    choosesValue: true,
    valueSchema: THERMOSTAT_NODE_SCHEMA,
    runsByItself: () => true,
  });
}
