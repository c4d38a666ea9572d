import type { NodeAPI, NodeStatus } from 'node-red';
import { Alarm } from '../../lib/base/clock';
import { attachCode } from '../../lib/features/code/attach';
import type { CodeResult } from '../../lib/features/code/code';
import { systemClock } from '../../lib/base/system-clock';
import type { Stored } from '../../lib/values/basic';
import { featureHostOf } from '../runtime/features';
import {
  type FlowNodeContext,
  type InputHandler,
  type Message,
  registerFlowNode,
} from '../runtime/flow-node';
import { kept } from '../runtime/deploy/kept';
import { addUsersRoute, feedsPortNow, noteRunning } from './form-route';
import { keepDigitsSecret } from './secrecy';
import { CODE_CREDENTIALS, CODE_TYPE, userChangesOf } from './users';

/** This package's nodes act on these fields, so they are not passed on. `pulse: 0` would hold a door strike on. */
const ACTED_ON = ['pulse', 'transition', 'action', 'event', 'user', 'night', 'blink', 'showFor'];

function harmlessFieldsOf(request: object): Message {
  return Object.fromEntries(Object.entries(request).filter(([name]) => !ACTED_ON.includes(name)));
}

function outputsFor(result: CodeResult, request: Message): (Message | null)[] {
  if (result.event === 'right') return [{ ...request, payload: true, user: result.user }, null];
  if (result.event === 'entered') return [{ ...request, payload: result.digits }, null];
  return [null, { ...request, payload: false, event: result.event }];
}

/** How the last entry ended. `locked` is shown only once the lock is over. */
const RESULT_LOOKS: Record<CodeResult['event'], NodeStatus> = {
  right: { fill: 'green', shape: 'dot' },
  entered: { fill: 'green', shape: 'dot' },
  wrong: { fill: 'red', shape: 'ring' },
  timeout: { fill: 'yellow', shape: 'ring' },
  locked: { fill: 'yellow', shape: 'ring' },
};

function startCode(context: FlowNodeContext): InputHandler {
  const { config, node, panel, status, t, RED, onClose, emit, raise } = context;
  const { screen } = panel;
  const credentials = node.credentials as Stored;
  onClose(screen.layers.dialogs.expectCodes());
  onClose(() => panel.chip.connection.channel.trace.forgetReads());
  onClose(noteRunning(node));
  const entry = attachCode(featureHostOf(context), config, {
    codes: credentials.codes,
    users: userChangesOf(config, credentials),
    // Asked anew each time, since a deploy can change a node's wires and leave it running.
    signOfCodes() {
      // Node-RED stores no blank credential, so a blank one has come from the environment.
      if (credentials.codes !== undefined) return 'a variable should hold them';
      return feedsPortNow(RED, node) ? 'the first output is wired to a port' : undefined;
    },
    onResult(result, request = {}) {
      const reason = result.event === 'wrong' ? whyShut() : undefined;
      if (reason) raise(reason, harmlessFieldsOf(request));
      emit(outputsFor(result, harmlessFieldsOf(request)));
    },
  });
  const { whyShut, codes, check } = entry.settings;

  const lockEnd = new Alarm(systemClock);
  const describe = (): NodeStatus => {
    if (whyShut()) return { fill: 'red', shape: 'ring', text: t('statusShut') };
    if (entry.lock.leftMs > 0) return { fill: 'red', shape: 'dot', text: t('statusLocked') };
    if (entry.isOpen) return { fill: 'blue', shape: 'dot', text: t('statusEntering') };
    if (codes.length === 0 && !check)
      return { fill: 'yellow', shape: 'ring', text: t('statusNoCodes') };
    const { latestEvent } = entry;
    if (!latestEvent) return { fill: 'green', shape: 'ring', text: t('statusReady') };
    return { ...RESULT_LOOKS[latestEvent], text: t(`statusCode_${latestEvent}`) };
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
