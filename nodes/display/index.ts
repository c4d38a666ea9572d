import type { NodeAPI, NodeStatus } from 'node-red';
import { orUndefined, withSample } from '../../lib/base/errors';
import { actOnDisplay, attachDisplay } from '../../lib/features/display/attach';
import type { Display, DisplayListener } from '../../lib/features/display/display';
import { showsNow } from '../../lib/features/display/options';
import { isBlank, type Stored, toNumber } from '../../lib/values/basic';
import { featureHostOf, withMessageWording } from '../runtime/features';
import {
  type FlowNodeContext,
  type InputHandler,
  type Message,
  registerFlowNode,
} from '../runtime/flow-node';
import type { ValueReader } from '../runtime/late-values';
import { MissingValue } from '../runtime/payload-path';
import { nameReader } from '../runtime/message-path';
import { followStoredNode } from '../runtime/deploy/stored-node';
import { offerDisplay } from './offer';
import { DISPLAY_NODE_SCHEMA, displayOptionsOf } from './options';
import { displayStatus } from './status';

/** Pages with the same order go from top to bottom on the canvas, and then from left to right. */
function canvasPlaceOf({ x, y }: Stored): number[] {
  return [toNumber(y) || 0, toNumber(x) || 0];
}

/** Moving a node does not restart it, so its place is read again after each deploy. */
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

function valueFor({ settings, countdown }: Display, msg: Message, valueOf: ValueReader): unknown {
  // The fixed text is in the settings, and the payload switches it.
  if (settings.textWhileOn !== undefined) return msg.payload;
  try {
    return valueOf(msg);
  } catch (error) {
    // A timer that is stopped elsewhere leaves its end time out.
    if (error instanceof MissingValue && countdown.hasEndTime && countdown.state === 'running')
      return null;
    throw error;
  }
}

function startDisplay(context: FlowNodeContext): InputHandler {
  const { config, panel, status, t, RED, onClose, emit } = context;
  const { screen } = panel;
  const fieldOf = nameReader(RED, config, DISPLAY_NODE_SCHEMA.field);
  const sendEvent: DisplayListener = (event, message) =>
    emit({ ...copyOf(RED, message as Message), event });
  const host = featureHostOf(context);
  const display = attachDisplay(host, displayOptionsOf(config), sendEvent, canvasPlaceOf(config));
  if (display.settings.layer === 'page') onClose(followMoves(RED, display, sendEvent));
  const offered = offerDisplay(context, display);

  const describe = (): NodeStatus => displayStatus(display, t);
  onClose(display.changed.listen(() => status.tell(describe)));
  if (display.contents.length > 0) status.tell(describe);

  return withMessageWording((msg, _send, done, valueOf) => {
    if (isBlank(msg.action)) {
      const { paintCount } = screen;
      const value = valueFor(display, msg, valueOf);
      try {
        display.show(fieldOf(msg), value, msg);
      } catch (error) {
        throw withSample(value, error);
      }
      offered?.noteShown(msg, value);
      status.tell(describe);
      // If all of it is covered, there is no write to wait for.
      return screen.paintCount === paintCount ? done() : screen.device;
    }
    const action = actOnDisplay(panel, display, msg.action, msg);
    status.tell(() => ({ fill: 'blue', shape: 'dot', text: t('statusAction', { action }) }));
    panel.whenWritten(done);
  });
}

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, {
    type: 'rohm-lcd-display',
    start: startDisplay,
    choosesValue: true,
    valueSchema: DISPLAY_NODE_SCHEMA,
    runsByItself: ({ format, valueType }) => showsNow(format) || valueType === 'port',
  });
}
