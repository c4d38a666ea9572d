import type { NodeAPI, NodeStatus } from 'node-red';
import { readDisplayOptions } from '../../lib/glass/options';
import type { Shown } from '../../lib/panel/screen';
import { isBlank } from '../../lib/values';
import { type FlowNodeContext, type InputHandler, registerFlowNode } from '../chip/flow-node';
import { nameReader } from '../runtime/message-path';
import { quoted } from '../runtime/status';
import type { Translate } from '../shared/strings';

function statusOf(shown: readonly Shown[], t: Translate): NodeStatus {
  const missing = [...new Set(shown.flatMap(({ rendering }) => [...rendering.missing]))].join('');
  if (missing !== '')
    return {
      fill: 'yellow',
      shape: 'dot',
      text: t('statusCannotShow', { characters: quoted(missing, 7) }),
    };
  const remarked = shown.find(({ rendering }) => rendering.remark)?.rendering;
  if (remarked?.remark)
    return {
      fill: 'yellow',
      shape: 'ring',
      text: t(`remark_${remarked.remark}`, { text: quoted(remarked.text, 9) }),
    };
  return {
    fill: 'green',
    shape: 'dot',
    text:
      shown.length === 1
        ? quoted(shown[0].rendering.text)
        : t('statusFields', { count: shown.length }),
  };
}

function startDisplay({ config, panel, status, t, RED, onClose }: FlowNodeContext): InputHandler {
  const options = readDisplayOptions(config);
  const fieldOf = nameReader(RED, config, 'field');
  let latest: readonly Shown[] = [];

  if (options.format === 'clock') {
    onClose(panel.screen.showTimeOfDay(fieldOf({}), options));
    status.good(() => t('statusClock'));
  }
  const describeLatest = (): NodeStatus => statusOf(latest, t);
  onClose(
    panel.screen.timeUp.listen((now) => {
      if (!latest.some(({ field }) => field === now.field)) return;
      latest = latest.map((shown) => (shown.field === now.field ? now : shown));
      if (options.format === 'clock') status.good(() => t('statusClock'));
      else status.tell(describeLatest);
    }),
  );
  return (msg, _send, done) => {
    if (isBlank(msg.action)) {
      const shown = panel.screen.show(fieldOf(msg), msg.payload, options, msg);
      if (shown.length > 0) latest = shown;
      status.tell(describeLatest);
    } else {
      const action = panel.act(msg.action);
      status.tell(() => ({ fill: 'blue', shape: 'dot', text: action }));
    }
    panel.whenWritten(done);
  };
}

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, {
    type: 'rohm-lcd-display',
    start: startDisplay,
    runsByItself: ({ format }) => format === 'clock',
  });
}
