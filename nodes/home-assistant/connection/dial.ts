import type { EventEmitter } from 'node:events';
import type { ClientRequest } from 'node:http';
import type { IClientOptions, MqttClient } from 'mqtt';
import type { Connect } from './mqtt-client';
import type { Evidence } from './problems';
import { usesWebSocket } from './protocols';

export const MQTT_5 = 5;
export const MQTT_3_1_1 = 4;

const CONNECT_TIMEOUT_MS = 5000;
const KEEP_ALIVE_SECONDS = 15;
/** Enough to tell MQTT from HTTP and TLS. */
const TELLING_BYTES = 5;

export function noteError(evidence: Evidence, error: unknown): void {
  const { code = '', message } = error as Error & { code?: string | number };
  if (typeof code === 'number') evidence.reasonCode ??= code;
  else evidence.error ??= { code, message };
}

function noteWhenReached(socket: Pick<EventEmitter, 'once'>, evidence: Evidence): void {
  socket.once('connect', () => {
    evidence.isReached = true;
  });
}

/** A WebSocket's stream tells nothing of the socket and the request under it. */
function webSocketOptions(
  { host = '', servername }: IClientOptions,
  evidence: Evidence,
): IClientOptions {
  const finishRequest = (request: ClientRequest): void => {
    request.once('socket', (socket) => noteWhenReached(socket, evidence));
    request.once('response', ({ statusCode }) => {
      evidence.httpStatus = statusCode;
    });
    request.end();
  };
  // MQTT.js passes on the rest of a TLS config but not its server name, and puts the host in a URL as it is.
  const wsOptions = { finishRequest, servername };
  return { hostname: host.includes(':') ? `[${host}]` : host, wsOptions };
}

/** Makes one try at a connection, and notes in `evidence` how it goes. Throws if a certificate or key cannot be read. */
export function dial(connect: Connect, options: IClientOptions, evidence: Evidence): MqttClient {
  const client = connect({
    ...options,
    ...(usesWebSocket(options.protocol) && webSocketOptions(options, evidence)),
    clientId: `rohm-lcd-${crypto.randomUUID().slice(-12)}`,
    clean: true,
    keepalive: KEEP_ALIVE_SECONDS,
    connectTimeout: CONNECT_TIMEOUT_MS,
    // Each try has its own client, since a client keeps to one version.
    reconnectPeriod: 0,
    queueQoSZero: false,
    // Its cache of numbers costs megabytes.
    writeCache: false,
  });
  noteWhenReached(client.stream, evidence);
  client.stream.once('data', (bytes: Buffer) => {
    evidence.firstBytes = Buffer.from(bytes.subarray(0, TELLING_BYTES));
  });
  // The client passes on only those of its stream's errors that have a code.
  client.stream.on('error', (error) => noteError(evidence, error));
  client.on('error', (error) => noteError(evidence, error));
  client.on('disconnect', ({ reasonCode }) => {
    evidence.reasonCode ??= reasonCode;
  });
  return client;
}
