import type { NodeAPI, NodeStatus } from 'node-red';
import { attachMenu } from '../../lib/features/menu/attach';
import type { Menu } from '../../lib/features/menu/menu';
import { isBlank } from '../../lib/values/basic';
import { featureHostOf, withMessageWording } from '../runtime/features';
import { type FlowNodeContext, type InputHandler, registerFlowNode } from '../runtime/flow-node';
import { quoted } from '../runtime/status-text';
import type { Translate } from '../shared/strings';

function statusOf({ mode, item, values, settings }: Menu, t: Translate): NodeStatus {
  if (mode === 'failed') return { fill: 'red', shape: 'ring', text: t('status_NOT_CONFIRMED') };
  if (values.isPending(item))
    return { fill: 'yellow', shape: 'ring', text: t('statusAwaitingEcho') };
  if (mode !== 'closed')
    return {
      fill: 'blue',
      shape: 'dot',
      text: t('statusAt', { item: quoted(item.label || item.topic, 15) }),
    };
  if (!settings.isSetPoint || item.type === 'action')
    return { fill: 'green', shape: 'ring', text: t('statusClosed') };
  const value = values.trueValueOf(item);
  return value === null
    ? { fill: 'yellow', shape: 'ring', text: t('remark_noValue') }
    : { fill: 'green', shape: 'dot', text: quoted(String(value)) };
}

function startMenu(context: FlowNodeContext): InputHandler {
  const { config, panel, status, t, onClose, emit, raise } = context;
  const menu = attachMenu(featureHostOf(context), config, {
    onChange: (change) =>
      emit(change.event === 'start' ? { ...change, lcdRestore: true } : { ...change }),
    onError: (error, topic) => raise(error, { topic }),
  });

  const describe = (): NodeStatus => statusOf(menu, t);
  onClose(menu.changed.listen(() => status.tell(describe)));
  status.tell(describe);

  return withMessageWording((msg, _send, done, valueOf, cameAtMs) => {
    const { paintCount } = panel.screen;
    if (isBlank(msg.action)) menu.setTrueValue(msg.topic, valueOf(msg));
    else menu.act(msg.action, cameAtMs);
    panel.whenPainted(paintCount, done);
  });
}

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, {
    type: 'rohm-lcd-menu',
    start: startMenu,
    choosesValue: true,
    runsByItself: () => true,
  });
}
