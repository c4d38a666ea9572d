import type { NodeAPI, NodeStatus } from 'node-red';
import { forArgument, orUndefined, withSample } from '../../lib/base/errors';
import type { PortModifiers } from '../../lib/panel/ports/command';
import type { LevelWaiter } from '../../lib/panel/ports/dimmer';
import { attachPortControl } from '../../lib/features/port/attach';
import type { PortControlSettings } from '../../lib/features/port/options';
import type { Output } from '../../lib/panel/ports/output';
import type { Panel } from '../../lib/panel/panel';
import type { RestoreBar } from '../../lib/panel/ports/rules';
import { checkSwitch, isBlank, toNumber, toSwitch, toWord } from '../../lib/values/basic';
import { featureHostOf, withMessageWording } from '../runtime/features';
import {
  type FlowNodeContext,
  type InputHandler,
  type Message,
  registerFlowNode,
} from '../runtime/flow-node';
import type { StoredNode } from '../runtime/config';
import { nameReader } from '../runtime/message-path';
import { valueIfAny } from '../runtime/payload-path';
import { readValueSetting } from '../shared/value-options';
import { checkKeyName, isKeyName } from './key-name';
import { PWM_GPO_SCHEMA, readLevelOnly } from './options';
import { levelStatus, notRestoredStatus } from './status';

/** Whether the node changes its port even when no message comes. */
function runsByItself({ idleSeconds, nightFrom, remember }: StoredNode): boolean {
  return toNumber(idleSeconds) > 0 || !isBlank(nightFrom) || toSwitch(remember) === true;
}

function ownOutput(config: StoredNode, { ports }: Panel): Output | undefined {
  if (config.portType === 'msg') return undefined;
  const find = (): Output => ports.outputNamed(config.port);
  return runsByItself(config) ? find() : orUndefined(find);
}

/** A flow that knows nothing of night may use `msg.night` for something else. */
function readNight({ night }: Message, { nightTimes }: PortControlSettings): boolean | undefined {
  if (isBlank(night)) return undefined;
  if (!nightTimes) return toSwitch(night);
  return forArgument(() => checkSwitch('BAD_PAYLOAD', 'night', night));
}

/** A flow may have a `start` event of its own, which is no restore. */
function modifiersOf({
  transition,
  pulse,
  lateSeconds,
  event,
  lcdRestore,
}: Message): PortModifiers {
  return { transition, pulse, lateSeconds, event: lcdRestore === true ? event : undefined };
}

function startPwmGpo(context: FlowNodeContext): InputHandler {
  const { config, panel, status, t, RED, onClose } = context;
  const portOf = nameReader(RED, config, PWM_GPO_SCHEMA.port);
  const readsMessage = readValueSetting(config).type === 'msg';
  const wantsLevelOnly = readLevelOnly(config);
  const control = attachPortControl(featureHostOf(context), config, () => ownOutput(config, panel));
  const { settings } = control;
  const usesLimits = settings.idleSeconds > 0 || settings.nightTimes !== undefined;
  const isLevelOnly = wantsLevelOnly && !usesLimits;

  let latestPort = config.port;
  const describe = (): NodeStatus => levelStatus(panel.ports.outputNamed(latestPort), control, t);
  const setCount = (): number | undefined =>
    orUndefined(() => panel.ports.outputNamed(latestPort).setCount);
  /** The reason stands until something else sets the port. */
  const tellBar = (bar: RestoreBar): void => {
    const countWhenBarred = setCount();
    status.tell(() => (setCount() === countWhenBarred ? notRestoredStatus(bar, t) : describe()));
  };
  const hasOwnPort = ownOutput(config, panel) !== undefined;
  if (control.restoreBar) tellBar(control.restoreBar);
  else if (hasOwnPort) status.tell(describe);
  // Fades, pulses, idleness, the night and standby move the level after the message has gone on.
  onClose(panel.ports.changed.listen(() => status.update()));
  onClose(control.changed.listen(() => status.update()));
  onClose(panel.screen.device.litChanged.listen(() => status.update()));

  return withMessageWording((msg, send, done, valueOf, cameAtMs) => {
    const hasLevel = !isBlank(readsMessage ? valueIfAny(valueOf, msg) : msg.payload);
    const extras: Message = isLevelOnly && hasLevel ? {} : msg;
    const isNight = readNight(extras, settings);
    const isWake = toWord(extras.action) === 'wake';
    if (isWake || (isNight !== undefined && !hasLevel)) {
      if (isNight !== undefined) control.night.decide(isNight);
      if (isWake) control.wake();
      if (hasOwnPort) status.tell(describe);
      return panel.whenWritten(done);
    }
    const port = portOf(msg);
    const passOn: LevelWaiter = (error, percent) => {
      if (!error) send(Object.assign(msg, { payload: percent }));
      done(error);
    };
    const value = valueOf(msg);
    if (readsMessage && isKeyName(value, msg)) checkKeyName(value, settings);
    let bar: RestoreBar | undefined;
    try {
      bar = control.set(port, value, modifiersOf(msg), passOn, cameAtMs);
    } catch (error) {
      throw withSample(value, error);
    }
    latestPort = port;
    if (bar) {
      tellBar(bar);
      return done();
    }
    if (isNight !== undefined) control.night.decide(isNight);
    status.tell(describe);
  });
}

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, {
    type: 'rohm-lcd-pwm-gpo',
    start: startPwmGpo,
    choosesValue: true,
    runsByItself,
  });
}
