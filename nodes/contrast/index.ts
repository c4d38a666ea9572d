import type { NodeAPI } from 'node-red';
import { noContrastError } from '../../lib/model/contrast';
import { attachContrast } from '../../lib/features/contrast/attach';
import { featureHostOf } from '../runtime/features';
import { type FlowNodeContext, type InputHandler, registerFlowNode } from '../runtime/flow-node';

function startContrast(context: FlowNodeContext): InputHandler {
  const { config, panel, status, t, onClose } = context;
  attachContrast(featureHostOf(context), config);
  const hasContrast = panel.contrast.isAdjustable;
  const describe = (): string => {
    const { percent, volts } = panel.contrast.level;
    return `${percent}%, ${volts.toFixed(2)} V`;
  };
  // Remember, another node and Home Assistant set it too.
  if (hasContrast) {
    status.good(describe);
    onClose(panel.contrast.changed.listen(() => status.good(describe)));
  } else status.tell(() => ({ fill: 'red', shape: 'ring', text: t('statusNoContrast') }));
  return (msg, send, done, valueOf) => {
    if (!hasContrast) return done(noContrastError(panel.chip.settings.model));
    const { percent, step, volts } = panel.contrast.set(valueOf(msg));
    panel.whenWritten((error) => {
      if (!error) send(Object.assign(msg, { payload: percent, step, volts }));
      done(error);
    });
  };
}

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, { type: 'rohm-lcd-contrast', start: startContrast, choosesValue: true });
}
