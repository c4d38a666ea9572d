import type { NodeAPI } from 'node-red';
import { registerFlowNode } from '../runtime/flow-node';
import { connectWithMqttJs } from './mqtt-client';
import { startHomeAssistant } from './start';

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, {
    type: 'rohm-lcd-home-assistant',
    start: (context) => startHomeAssistant(context, connectWithMqttJs),
    runsByItself: () => true,
    credentials: { user: { type: 'text' }, password: { type: 'password' } },
  });
}
