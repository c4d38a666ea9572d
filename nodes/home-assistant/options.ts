import { badSetting, orUndefined, settingError } from '../../lib/base/errors';
import type { Stored } from '../../lib/values/basic';
import * as option from '../../lib/values/schema';

export const HOME_ASSISTANT_SCHEMA = option.defineSchema({
  url: option.text('Broker', '', { placeholder: 'such as mqtt://homeassistant.local:1883' }),
  panelId: option.trimmedText('Panel id', '', {
    hint: 'Each board on one broker needs its own.',
    placeholder: "the chip node's id",
    section: 'sectionIdentity',
  }),
  discoveryPrefix: option.trimmedText('Prefix', 'homeassistant', {
    hint: "Home Assistant's discovery prefix, if you have changed it there.",
    section: 'sectionIdentity',
  }),
  ports: option.list<string>('Ports', {
    hint: 'With none ticked, every dimmed port is offered and no on/off port.',
  }),
});

export interface BrokerAddress {
  isSecure: boolean;
  host: string;
  port: number | undefined;
  /** With its query. Undefined for MQTT without WebSockets. */
  webSocketPath: string | undefined;
}

export interface Login {
  user: string;
  password: string;
}

export interface HomeAssistantSettings {
  /** Undefined connects nowhere. */
  address: BrokerAddress | undefined;
  /** One that was typed into the address. */
  login: Login | undefined;
  panelId: string;
  discoveryPrefix: string;
  /** Empty offers the PWM ports. */
  portNames: readonly unknown[];
}

const ADDRESS = /^(?:(\w+):\/\/)?(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?(\/[^\s#]*)?$/i;
const PLAIN_SCHEMES = ['mqtt', 'tcp', 'ws'];
const SECURE_SCHEMES = ['mqtts', 'ssl', 'tls', 'wss'];
const WEB_SOCKET_SCHEMES = ['ws', 'wss'];
const PREFIX = /^[^\p{Cc}/+#$][^\p{Cc}+#]{0,199}(?<!\/)$/u;

/** Everything between the scheme and the last @ is a login, whatever characters its password has. */
export function splitLogin(url: string): { url: string; login: Login | undefined } {
  const match = /^(\w+:\/\/)?([^:]*)(?::(.*))?@([^@]*)$/s.exec(url.trim());
  if (!match) return { url: url.trim(), login: undefined };
  const [, scheme = '', user, password = '', rest] = match;
  const decoded = (text: string): string => orUndefined(() => decodeURIComponent(text)) ?? text;
  return { url: scheme + rest, login: { user: decoded(user), password: decoded(password) } };
}

function readAddress(url: string): BrokerAddress {
  const [, typedScheme = 'mqtt', ipv6 = '', name = '', digits = '', path = '/'] =
    ADDRESS.exec(url) ?? [];
  const scheme = typedScheme.toLowerCase();
  const host = ipv6 + name;
  const port = digits === '' ? undefined : Number(digits);
  const isSecure = SECURE_SCHEMES.includes(scheme);
  const isWebSocket = WEB_SOCKET_SCHEMES.includes(scheme);
  const isSchemeKnown = isSecure || PLAIN_SCHEMES.includes(scheme);
  const isPortValid = port === undefined || (port > 0 && port <= 65535);
  const isPathValid = isWebSocket || path === '/';
  if (host !== '' && isSchemeKnown && isPortValid && isPathValid)
    return { isSecure, host, port, webSocketPath: isWebSocket ? path : undefined };
  // The address is not quoted, since a mistyped one may hold a password.
  throw settingError(
    HOME_ASSISTANT_SCHEMA.url,
    "The broker's address cannot be read. Write it like mqtt://host:1883, mqtts://host or ws://host:9001/mqtt.",
  );
}

export function readHomeAssistantSettings(stored: Stored): HomeAssistantSettings {
  const settings = option.readSettings(HOME_ASSISTANT_SCHEMA, stored);
  const { discoveryPrefix, panelId, ports } = settings;
  const { url, login } = splitLogin(settings.url);
  if (!PREFIX.test(discoveryPrefix))
    throw badSetting(
      HOME_ASSISTANT_SCHEMA.discoveryPrefix,
      discoveryPrefix,
      'a topic with no + or #, like homeassistant',
    );
  // Every board on which the variable is missing would be the same device.
  if (/^\$\{.*\}$/.test(panelId))
    throw badSetting(
      HOME_ASSISTANT_SCHEMA.panelId,
      panelId,
      'a name, or an environment variable that is set',
    );
  return {
    address: url === '' && !login ? undefined : readAddress(url),
    login,
    panelId: panelId || String(stored.chip),
    discoveryPrefix,
    portNames: ports,
  };
}
