import type { NodeAPI } from 'node-red';
import { noContrastError } from '../../lib/model/contrast';
import { CONTRAST_DEFAULTS, rememberContrast } from '../../lib/panel/contrast';
import { SettingsReader } from '../../lib/base/settings-reader';
import { type FlowNodeContext, type InputHandler, registerFlowNode } from '../runtime/flow-node';
import { memoryOf } from '../runtime/deploy/memory';

function startContrast({
  config,
  node,
  panel,
  status,
  t,
  RED,
  onClose,
}: FlowNodeContext): InputHandler {
  const remembers = new SettingsReader(config, CONTRAST_DEFAULTS).flag('remember');
  const hasContrast = panel.settings.model.contrast !== undefined;
  if (!hasContrast)
    status.tell(() => ({ fill: 'red', shape: 'ring', text: t('statusNoContrast') }));
  if (hasContrast && remembers)
    onClose(rememberContrast(panel.contrast, memoryOf(RED), `contrast ${node.id}`));
  return (msg, send, done, valueOf) => {
    if (!hasContrast) return done(noContrastError(panel.settings.model));
    const { percent, step, volts } = panel.contrast.set(valueOf(msg));
    status.good(() => `${percent}%, ${volts.toFixed(2)} V`);
    panel.whenWritten((error) => {
      if (!error) send(Object.assign(msg, { payload: percent, step, volts }));
      done(error);
    });
  };
}

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, { type: 'rohm-lcd-contrast', start: startContrast, choosesValue: true });
}
