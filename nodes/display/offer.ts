import type { NodeAPI, NodeMessage } from 'node-red';
import { orUndefined } from '../../lib/base/errors';
import type { Display } from '../../lib/features/display/display';
import { offerValues } from '../../lib/panel/feature-host';
import { kept } from '../runtime/deploy/kept';
import { featureHostOf } from '../runtime/features';
import type { FlowNodeContext } from '../runtime/flow-node';
import { readValueSetting, type ValueSetting } from '../shared/value-options';
import { type Inlet, OfferedDisplay, offeredKeyOf } from './offered';
import { isOffered } from './options';

/** Home Assistant can send only a bare text, so that is put where the node's Value looks. */
function messageWith(RED: NodeAPI, value: ValueSetting, text: string): NodeMessage {
  const parsed = orUndefined((): unknown => JSON.parse(text)) ?? text;
  // An expression cannot reckon with text.
  if (value.type === 'jsonata') return { payload: parsed };
  const hasOwnPaths = typeof parsed === 'object' && value.text.startsWith('payload');
  if (value.type !== 'msg' || hasOwnPaths) return { payload: text };
  const message = {};
  RED.util.setMessageProperty(message, value.text, text, true);
  return { payload: text, ...message };
}

function inletOf({ RED, node, config }: FlowNodeContext): Inlet {
  const value = readValueSetting(config);
  return {
    messageFor: (text) => messageWith(RED, value, text),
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
  const { node, config, panel, keep } = context;
  const { memory } = panel.home;
  const key = offeredKeyOf(node.id);
  if (!isOffered(config)) {
    if (memory.get(key) !== undefined) memory.set(key, undefined);
    return undefined;
  }
  const inlet = inletOf(context);
  const offered = keep('offered display', () => new OfferedDisplay(display, memory, inlet));
  offered.inlet = inlet;
  offered.restore();
  offerValues(featureHostOf(context), offered.offer);
  return offered;
}
