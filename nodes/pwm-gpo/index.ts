import type { NodeAPI } from 'node-red';
import { orUndefined } from '../../lib/base/errors';
import type { LevelWaiter } from '../../lib/panel/ports/dimmer';
import { PortControl } from '../../lib/features/port/port-control';
import { type PortControlSettings, readPortControlSettings } from '../../lib/features/port/options';
import type { Output } from '../../lib/panel/ports/output';
import type { Panel } from '../../lib/panel/panel';
import type { RestoreBar } from '../../lib/panel/ports/rules';
import { checkSwitch, isBlank, toNumber, toSwitch, toWord } from '../../lib/base/values';
import {
  type FlowNodeContext,
  type InputHandler,
  type Message,
  registerFlowNode,
} from '../runtime/flow-node';
import type { StoredNode } from '../runtime/config';
import { nameReader } from '../runtime/message-path';
import type { Translate } from '../shared/strings';
import { readValueSetting } from '../shared/value-options';
import { readLevelOnly } from './options';

/** Whether it moves its port with no message. */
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
  return nightTimes ? checkSwitch('BAD_PAYLOAD', 'msg.night', night) : toSwitch(night);
}

function describeLevel(percent: number, { isIdle, night }: PortControl, t: Translate): string {
  if (percent === 0) return t('statusOff');
  const limits = [night.isNight && t('statusNight'), isIdle && t('statusIdle')];
  return [`${percent}%`, ...limits.filter(Boolean)].join(', ');
}

function startPwmGpo({
  config,
  node,
  panel,
  status,
  t,
  RED,
  onClose,
  keep,
}: FlowNodeContext): InputHandler {
  const settings = readPortControlSettings(config);
  const portOf = nameReader(RED, config, 'port');
  const output = ownOutput(config, panel);
  const readsMessage = readValueSetting(config).type === 'msg';
  const usesLimits = settings.idleSeconds > 0 || settings.nightTimes !== undefined;
  const isLevelOnly = readLevelOnly(config) && !usesLimits;
  const light = keep('light', () => new PortControl(node.id, panel, settings));
  light.reconfigure(settings, output);

  let latestPort = config.port;
  const describe = (): string => describeLevel(panel.ports.percentOf(latestPort), light, t);
  const tellBar = (bar: RestoreBar): void =>
    status.tell(() => ({ fill: 'yellow', shape: 'ring', text: t(`statusNotRestored_${bar}`) }));
  if (light.restoreBar) tellBar(light.restoreBar);
  else if (output && runsByItself(config)) status.good(describe);
  // Fades, pulses, idleness and the night move the level after the message has gone on.
  onClose(panel.ports.changed.listen(() => status.update()));
  onClose(light.changed.listen(() => status.update()));

  return (msg, send, done, valueOf, cameAtMs) => {
    const hasLevel = !isBlank(readsMessage ? valueOf(msg) : msg.payload);
    const controls: Message = isLevelOnly && hasLevel ? {} : msg;
    const isNight = readNight(controls, settings);
    const isWake = toWord(controls.action) === 'wake';
    if (isWake || (isNight !== undefined && !hasLevel)) {
      if (isNight !== undefined) light.night.decide(isNight);
      if (isWake) light.wake();
      return panel.whenWritten(done);
    }
    const port = portOf(msg);
    const passOn: LevelWaiter = (error, percent) => {
      if (!error) send(Object.assign(msg, { payload: percent }));
      done(error);
    };
    const bar = light.set(port, valueOf(msg), msg, passOn, cameAtMs);
    if (bar) {
      tellBar(bar);
      return done();
    }
    if (isNight !== undefined) light.night.decide(isNight);
    latestPort = port;
    status.good(describe);
  };
}

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, {
    type: 'rohm-lcd-pwm-gpo',
    start: startPwmGpo,
    choosesValue: true,
    runsByItself,
  });
}
