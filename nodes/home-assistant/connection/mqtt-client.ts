import { createRequire } from 'node:module';
import type { IClientOptions, MqttClient } from 'mqtt';

export type Connect = (options: IClientOptions) => MqttClient;

/** MQTT.js is loaded only now, so that flows with no broker do not wait for it. */
export const connectWithMqttJs: Connect = (options) => {
  const { connect } = createRequire(__filename)('mqtt') as { connect: Connect };
  return connect(options);
};
