import type { NodeAPI, NodeStatus } from 'node-red';
import { Alarm } from '../../lib/clock';
import { FRESH_MS } from '../../lib/freshness';
import { CodeEntry, type CodeResult, type CodeSetUp } from '../../lib/layers/code';
import { readCodeOptions } from '../../lib/layers/code-options';
import { textFieldNamed } from '../../lib/layers/content';
import { systemClock } from '../../lib/system-clock';
import {
  type FlowNodeContext,
  type InputHandler,
  type Message,
  registerFlowNode,
} from '../chip/flow-node';
import { memoryOf } from '../runtime/memory';
import { residents } from '../runtime/residents';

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
}: FlowNodeContext): InputHandler {
  const { screen } = panel;
  const { codes } = node.credentials as { codes?: unknown };
  onClose(screen.layers.dialogs.expectCodes());
  const options = readCodeOptions(config, codes, panel.settings.keys);
  const setUp: CodeSetUp = {
    ...options,
    field: textFieldNamed(screen.glass, config.field),
    onResult(result, request = {}) {
      const enteredMs = systemClock.monotonicMs();
      residents.whenFlowsRun(() => {
        const opens = result.event === 'right' || result.event === 'entered';
        // A code that a slow deploy has held up must not open a door that nobody is standing at.
        const isLate = systemClock.monotonicMs() - enteredMs > FRESH_MS;
        emit(outputsFor(opens && isLate ? { event: 'timeout' } : result, request as Message));
      });
    },
  };
  onClose(screen.layers.dialogs.claimKeys(options.digitKeys));
  const entry = keep('code', () => new CodeEntry(node.id, screen.layers, memoryOf(RED), setUp));
  entry.reconfigure(setUp);

  const lockEnd = new Alarm(systemClock);
  const describe = (): NodeStatus => {
    if (entry.lock.leftMs > 0) return { fill: 'red', shape: 'dot', text: t('statusLocked') };
    if (entry.isOpen) return { fill: 'blue', shape: 'dot', text: t('statusEntering') };
    if (options.codes.length === 0)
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

  return (msg, _send, done) => {
    const { paintCount } = screen;
    entry.begin(msg);
    panel.whenPainted(paintCount, done);
  };
}

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, {
    type: 'rohm-lcd-code',
    start: startCode,
    runsByItself: () => true,
    credentials: { codes: { type: 'password' } },
  });
}
