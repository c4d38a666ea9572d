import type { RequestOptions } from 'node:https';
import type { IClientOptions } from 'mqtt';
import type { NodeAPI } from 'node-red';
import { LcdError, quote } from '../../../lib/base/errors';
import { isBlank } from '../../../lib/values/basic';
import type { FlowNodeContext } from '../../runtime/flow-node';
import { withTlsConfig } from '../../runtime/node-red-internals';
import type { BrokerAddress, Login } from '../options';

const DEFAULT_PORTS = { mqtt: 1883, mqtts: 8883, ws: 80, wss: 443 };

function withTls(RED: NodeAPI, id: unknown, connection: IClientOptions): IClientOptions {
  const secured = withTlsConfig(RED, String(id), connection);
  if (secured) return secured;
  throw new LcdError(
    'NO_CONFIG',
    `The TLS config node ${quote(id)} is missing or wrong. Open this node and choose one.`,
  );
}

/** A TLS config node means TLS whatever the address says, so that a slip cannot send the password in the clear. */
export function connectionOf(
  { RED, node, config }: FlowNodeContext,
  { host, port, isSecure, webSocketPath }: BrokerAddress,
  login: Login | undefined,
): IClientOptions {
  const { user, password } = node.credentials as Partial<Login>;
  const usesTls = isSecure || !isBlank(config.tls);
  const plainProtocol = webSocketPath === undefined ? 'mqtt' : 'ws';
  const protocol = usesTls ? (`${plainProtocol}s` as const) : plainProtocol;
  const connection: IClientOptions = {
    protocol,
    host,
    port: port ?? DEFAULT_PORTS[protocol],
    path: webSocketPath,
    username: String(user || login?.user || '') || undefined,
    password: String(password || login?.password || '') || undefined,
    rejectUnauthorized: true,
  };
  if (connection.password && !connection.username)
    throw new LcdError('BAD_SETTING', 'A password needs a user name.', { property: 'user' });
  const options = isBlank(config.tls) ? connection : withTls(RED, config.tls, connection);
  if (plainProtocol === 'mqtt') return options;
  // For a WebSocket, MQTT.js puts the host in a URL as it is, and forgets the TLS config's server name.
  const hostname = host.includes(':') ? `[${host}]` : host;
  const wsOptions: RequestOptions = { servername: options.servername };
  return { ...options, hostname, wsOptions };
}
