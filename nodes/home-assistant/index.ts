import { createRequire } from 'node:module';
import type { NodeAPI } from 'node-red';
import { registerFlowNode } from '../runtime/flow-node';
import { connectWithMqttJs } from './connection/mqtt-client';
import type * as Start from './start';

/** Loaded only now, so that flows with no such node do not wait for it. */
const loadStart = (): typeof Start => createRequire(__filename)('./start') as typeof Start;

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, {
    type: 'rohm-lcd-home-assistant',
    start: (context) => loadStart().startHomeAssistant(context, connectWithMqttJs),
    runsByItself: () => true,
    credentials: { user: { type: 'text' }, password: { type: 'password' } },
  });
}
