import type { NodeAPI, NodeMessage } from 'node-red';
import { isRecord, parseObjectText } from '../../lib/base/values';
import type { Display } from '../../lib/features/display/display';
import { kept } from '../runtime/deploy/kept';
import type { FlowNodeContext } from '../runtime/flow-node';
import { readValueSetting, VALUE_TYPES_WITH_PORT } from '../shared/value-options';
import { type Inlet, OfferedDisplay, offeredKeyOf } from './offered';
import { isOffered } from './options';

/** Home Assistant sends a bare value, so it goes where the node's Value looks. JSON has its own paths. */
function messageWith(RED: NodeAPI, path: string | undefined, text: string): NodeMessage {
  const isJson = isRecord(parseObjectText(text));
  if (path === undefined || (isJson && path.startsWith('payload'))) return { payload: text };
  const message = {};
  RED.util.setMessageProperty(message, path, text, true);
  return { payload: text, ...message };
}

function inletOf({ RED, node, config }: FlowNodeContext): Inlet {
  const { type, text: path } = readValueSetting(config, VALUE_TYPES_WITH_PORT);
  return {
    messageFor: (text) => messageWith(RED, type === 'msg' ? path : undefined, text),
    // In a deploy, the message waits for the node that takes this one's place.
    receive: (message) =>
      kept.whenFlowsRun(() => (RED.nodes.getNode(node.id) as typeof node | null)?.receive(message)),
  };
}

/** Offers a node's display to Home Assistant, if the node says so. */
export function offerDisplay(
  context: FlowNodeContext,
  display: Display,
): OfferedDisplay | undefined {
  const { node, config, panel, onClose } = context;
  const { memory } = panel.home;
  const key = offeredKeyOf(node.id);
  if (!isOffered(config)) {
    if (memory.get(key) !== undefined) memory.set(key, undefined);
    return undefined;
  }
  const inlet = inletOf(context);
  const offered = kept.claim(key, panel, 'offer', () => new OfferedDisplay(display, memory, inlet));
  onClose(() => kept.park(key));
  offered.inlet = inlet;
  offered.restore();
  return offered;
}
