import type { NodeAPI, NodeStatus } from 'node-red';
import { orUndefined } from '../../lib/base/errors';
import { Display, type DisplayListener } from '../../lib/features/display/display';
import { canvasPlaceOf, readDisplaySettings } from '../../lib/features/display/options';
import { actOnDisplay } from '../../lib/features/display/action';
import { isBlank } from '../../lib/base/values';
import {
  type FlowNodeContext,
  type InputHandler,
  type Message,
  registerFlowNode,
} from '../runtime/flow-node';
import { nameReader } from '../runtime/message-path';
import { followStoredNode } from '../runtime/deploy/stored-node';
import { displayStatus } from './status';

/** Pages go by their place on the canvas. */
function followMoves(RED: NodeAPI, display: Display, sendEvent: DisplayListener): () => void {
  return followStoredNode(RED, display.id, (stored) => {
    const { settings } = display;
    const [order, ...before] = settings.place;
    const now = canvasPlaceOf(stored);
    if (now.join() !== before.join())
      display.reconfigure({ ...settings, place: [order, ...now] }, sendEvent);
  });
}

/**
 * One message may lead to two events, and a link call changes the message that it gets back. One
 * that is nested too deeply to be copied goes on as it is.
 */
function copyOf(RED: NodeAPI, message: Message): Message {
  return orUndefined(() => RED.util.cloneMessage(message)) ?? message;
}

function startDisplay({
  config,
  node,
  panel,
  status,
  t,
  RED,
  onClose,
  keep,
  emit,
}: FlowNodeContext): InputHandler {
  const { screen } = panel;
  const settings = readDisplaySettings(config, screen.glass);
  const fieldOf = nameReader(RED, config, 'field');
  const isClock = settings.options.format === 'clock';
  const sendEvent: DisplayListener = (event, message) =>
    emit({ ...copyOf(RED, message as Message), event });

  if (isClock && settings.layer === 'value')
    onClose(screen.layers.values.reserveForClock(screen.glass.target(settings.field)));
  const display = keep('display', () => new Display(node.id, screen.layers, settings, sendEvent));
  if (display.settings !== settings) display.reconfigure(settings, sendEvent);

  if (settings.layer === 'page') onClose(followMoves(RED, display, sendEvent));

  const describe = (): NodeStatus => displayStatus(display, t);
  onClose(display.changed.listen(() => status.tell(describe)));
  if (display.contents.length > 0) status.tell(describe);

  return (msg, _send, done, valueOf) => {
    if (isBlank(msg.action)) {
      const { paintCount } = screen;
      display.show(fieldOf(msg), valueOf(msg), msg);
      status.tell(describe);
      return panel.whenPainted(paintCount, done);
    }
    const action = actOnDisplay(panel, display, msg.action, msg);
    status.tell(() => ({ fill: 'blue', shape: 'dot', text: action }));
    panel.whenWritten(done);
  };
}

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, {
    type: 'rohm-lcd-display',
    start: startDisplay,
    choosesValue: true,
    runsByItself: ({ format }) => format === 'clock',
  });
}
