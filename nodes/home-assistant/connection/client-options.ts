import type { IClientOptions } from 'mqtt';
import type { NodeAPI } from 'node-red';
import { LcdError, quote } from '../../../lib/base/errors';
import { isBlank } from '../../../lib/values/basic';
import type { FlowNodeContext } from '../../runtime/flow-node';
import { withTlsConfig } from '../../runtime/node-red-internals';
import type { BrokerAddress, Login } from '../options';
import { DEFAULT_PORTS, protocolFor } from './protocols';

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
  const protocol = protocolFor(usesTls, webSocketPath !== undefined);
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
  return isBlank(config.tls) ? connection : withTls(RED, config.tls, connection);
}
