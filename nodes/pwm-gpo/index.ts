import type { NodeAPI } from 'node-red';
import { readPortCommand, readPortOptions } from '../../lib/panel/port-command';
import { type FlowNodeContext, type InputHandler, registerFlowNode } from '../chip/flow-node';
import { nameReader } from '../runtime/message-path';

function startPwmGpo({ config, panel, status, t, RED, onClose }: FlowNodeContext): InputHandler {
  const options = readPortOptions(config);
  const portOf = nameReader(RED, config, 'port');
  let latestPort: unknown;
  const describeLevel = (): string => {
    const percent = panel.ports.percentOf(latestPort);
    return percent === 0 ? t('statusOff') : `${percent}%`;
  };
  // Fades and pulses move the level after the message has gone on.
  onClose(panel.ports.changed.listen(() => status.update()));

  return (msg, send, done) => {
    const port = portOf(msg);
    panel.ports.set(port, readPortCommand(msg.payload, msg, options), (error, percent) => {
      if (!error) send(Object.assign(msg, { payload: percent }));
      done(error);
    });
    latestPort = port;
    status.good(describeLevel);
  };
}

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, { type: 'rohm-lcd-pwm-gpo', start: startPwmGpo });
}
