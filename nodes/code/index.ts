import type { NodeAPI, NodeStatus } from 'node-red';
import { Alarm } from '../../lib/base/clock';
import type { LcdError } from '../../lib/base/errors';
import { CodeEntry, type CodeResult, type CodeSetUp } from '../../lib/features/code/code';
import { hasHadCodes } from '../../lib/features/code/lock';
import { missingCodesError, noCodesError, readCodeSettings } from '../../lib/features/code/options';
import { textFieldNamed } from '../../lib/layers/content';
import { sameKeyError } from '../../lib/layers/dialogs';
import { systemClock } from '../../lib/base/system-clock';
import type { Stored } from '../../lib/base/values';
import {
  type FlowNodeContext,
  type InputHandler,
  type Message,
  registerFlowNode,
} from '../runtime/flow-node';
import { memoryOf } from '../runtime/deploy/memory';
import { kept } from '../runtime/deploy/kept';
import { addUsersRoute, feedsPortNow, hasRivalWithCodes, noteRunning } from './form-route';
import { keepDigitsSecret } from './secrecy';
import { CODE_CREDENTIALS, CODE_TYPE, userChangesOf } from './users';

/** This package's nodes act on these. On a request, `pulse: 0` would latch the strike behind the keypad. */
const ACTED_ON = ['pulse', 'transition', 'action', 'event', 'user', 'night', 'blink', 'showFor'];

function travellingFieldsOf(request: object): Message {
  return Object.fromEntries(Object.entries(request).filter(([name]) => !ACTED_ON.includes(name)));
}

function outputsFor(result: CodeResult, request: Message): (Message | null)[] {
  if (result.event === 'right') return [{ ...request, payload: true, user: result.user }, null];
  if (result.event === 'entered') return [{ ...request, payload: result.digits }, null];
  return [null, { ...request, payload: false, event: result.event }];
}

function startCode({
  config,
  node,
  panel,
  status,
  t,
  RED,
  onClose,
  keep,
  emit,
  raise,
}: FlowNodeContext): InputHandler {
  const { screen } = panel;
  const credentials = node.credentials as Stored;
  const memory = memoryOf(RED);
  onClose(screen.layers.dialogs.expectCodes());
  onClose(() => panel.connection.channel.trace.forgetReads());
  onClose(noteRunning(node));
  const users = userChangesOf(config, credentials);
  const options = readCodeSettings(config, credentials.codes, panel.settings.keys, users);
  /** Asked anew each time, since a deploy can change a node's wires and leave it running. */
  const whyShut = (): LcdError | undefined => {
    const missingCodes = missingCodesError(options, hasHadCodes(memory, node.id));
    if (missingCodes || options.check || options.codes.length > 0) return missingCodes;
    // Node-RED stores no blank credential, so a blank one has come from the environment.
    if (credentials.codes !== undefined) return noCodesError('a variable should hold them');
    if (feedsPortNow(RED, node)) return noCodesError('the first output is wired to a port');
    return undefined;
  };
  const setUp: CodeSetUp = {
    ...options,
    field: textFieldNamed(screen.glass, config.field),
    mayPassOn: () => options.codes.length === 0 && !whyShut(),
    onResult(result, request = {}) {
      const reason = result.event === 'wrong' ? whyShut() : undefined;
      if (reason) raise(reason, travellingFieldsOf(request));
      emit(outputsFor(result, travellingFieldsOf(request)));
    },
  };
  // A copy has no codes, and must not take the keys from the node that it was copied from.
  if (whyShut() && hasRivalWithCodes(RED, config)) throw sameKeyError(options.digitKeys[0]);
  onClose(screen.layers.dialogs.claimKeys(options.digitKeys));
  const entry = keep('code', () => new CodeEntry(node.id, screen.layers, memory, setUp));
  entry.reconfigure(setUp);

  const lockEnd = new Alarm(systemClock);
  const describe = (): NodeStatus => {
    if (whyShut()) return { fill: 'red', shape: 'ring', text: t('statusShut') };
    if (entry.lock.leftMs > 0) return { fill: 'red', shape: 'dot', text: t('statusLocked') };
    if (entry.isOpen) return { fill: 'blue', shape: 'dot', text: t('statusEntering') };
    if (options.codes.length === 0 && !options.check)
      return { fill: 'yellow', shape: 'ring', text: t('statusNoCodes') };
    return {
      fill: 'green',
      shape: 'ring',
      text: t(entry.latestEvent ? `statusCode_${entry.latestEvent}` : 'statusReady'),
    };
  };
  const showStatus = (): void => {
    if (entry.lock.leftMs > 0) lockEnd.set(entry.lock.leftMs, showStatus);
    status.tell(describe);
  };
  showStatus();
  onClose(entry.changed.listen(showStatus));
  onClose(() => lockEnd.cancel());

  let wasShut = false;
  const reportIfShut = (): void => {
    const reason = whyShut();
    if (reason && !wasShut) raise(reason, {});
    wasShut = reason !== undefined;
    showStatus();
  };
  onClose(kept.deployed.listen(reportIfShut));

  return (msg, _send, done) => {
    const { paintCount } = screen;
    entry.begin(msg);
    panel.whenPainted(paintCount, done);
  };
}

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, {
    type: CODE_TYPE,
    start: startCode,
    runsByItself: () => true,
    credentials: CODE_CREDENTIALS,
  });
  keepDigitsSecret(RED);
  addUsersRoute(RED);
}
