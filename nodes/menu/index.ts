import type { NodeAPI, NodeStatus } from 'node-red';
import { Menu, type MenuSetUp } from '../../lib/features/menu/menu';
import { MENU_ACTIONS, readMenuFields, readMenuSettings } from '../../lib/features/menu/options';
import { checkChoice, isBlank, toWord } from '../../lib/base/values';
import { type FlowNodeContext, type InputHandler, registerFlowNode } from '../runtime/flow-node';
import { memoryOf } from '../runtime/deploy/memory';
import { quoted } from '../runtime/status';
import type { Translate } from '../shared/strings';

function statusOf({ mode, item, values, setUp }: Menu, t: Translate): NodeStatus {
  if (mode === 'failed') return { fill: 'red', shape: 'ring', text: t('status_NOT_CONFIRMED') };
  if (values.isPending(item))
    return { fill: 'yellow', shape: 'ring', text: t('statusAwaitingEcho') };
  if (mode !== 'closed')
    return {
      fill: 'blue',
      shape: 'dot',
      text: t('statusAt', { item: quoted(item.label || item.topic, 15) }),
    };
  if (!setUp.isSetPoint || item.type === 'action')
    return { fill: 'green', shape: 'ring', text: t('statusClosed') };
  const value = values.trueValueOf(item);
  return value === null
    ? { fill: 'yellow', shape: 'ring', text: t('remark_noValue') }
    : { fill: 'green', shape: 'dot', text: quoted(String(value)) };
}

function startMenu({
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
  const setUp: MenuSetUp = {
    ...readMenuSettings(config, panel.settings.keys),
    ...readMenuFields(config, screen.glass),
    onChange: (change) => emit({ ...change }),
    onError: (error, topic) => raise(error, { topic }),
  };
  onClose(screen.layers.dialogs.claimKeys(setUp.openKeys));
  const menu = keep('menu', () => new Menu(node.id, screen.layers, memoryOf(RED), setUp));
  if (menu.setUp !== setUp) menu.reconfigure(setUp);

  const describe = (): NodeStatus => statusOf(menu, t);
  onClose(menu.changed.listen(() => status.tell(describe)));
  status.tell(describe);
  if (setUp.sendAtStart) {
    const start = setImmediate(() => menu.sendStartValues());
    onClose(() => clearImmediate(start));
  }

  return (msg, _send, done) => {
    const { paintCount } = screen;
    if (isBlank(msg.action)) menu.setTrueValue(msg.topic, msg.payload);
    else menu.act(checkChoice('BAD_PAYLOAD', 'msg.action', toWord(msg.action), MENU_ACTIONS));
    panel.whenPainted(paintCount, done);
  };
}

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, { type: 'rohm-lcd-menu', start: startMenu, runsByItself: () => true });
}
