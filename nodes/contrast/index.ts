import type { NodeAPI } from 'node-red';
import { noContrastError } from '../../lib/model/contrast';
import { type FlowNodeContext, type InputHandler, registerFlowNode } from '../chip/flow-node';

function startContrast({ panel, status, t }: FlowNodeContext): InputHandler {
  const hasContrast = panel.settings.model.contrast !== undefined;
  if (!hasContrast)
    status.tell(() => ({ fill: 'red', shape: 'ring', text: t('statusNoContrast') }));
  return (msg, send, done) => {
    if (!hasContrast) return done(noContrastError(panel.settings.model));
    const { percent, step, volts } = panel.contrast.set(msg.payload);
    status.good(() => `${percent}%, ${volts.toFixed(2)} V`);
    panel.whenWritten((error) => {
      if (!error) send(Object.assign(msg, { payload: percent, step, volts }));
      done(error);
    });
  };
}

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, { type: 'rohm-lcd-contrast', start: startContrast });
}
