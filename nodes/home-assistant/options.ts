import { badSetting, LcdError, orUndefined } from '../../lib/base/errors';
import { SettingsReader } from '../../lib/values/settings-reader';
import type { Stored } from '../../lib/values/basic';

export const HOME_ASSISTANT_DEFAULTS = {
  url: '',
  panelId: '',
  discoveryPrefix: 'homeassistant',
  ports: [],
} as const;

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
  throw new LcdError(
    'BAD_SETTING',
    "The broker's address cannot be read. Write it like mqtt://host:1883, mqtts://host or ws://host:9001/mqtt.",
    { property: 'url' },
  );
}

export function readHomeAssistantSettings(stored: Stored): HomeAssistantSettings {
  const read = new SettingsReader(stored, HOME_ASSISTANT_DEFAULTS);
  const { url, login } = splitLogin(read.text('url'));
  const discoveryPrefix = read.text('discoveryPrefix').trim();
  const panelId = read.text('panelId').trim();
  if (!PREFIX.test(discoveryPrefix))
    throw badSetting(
      'discoveryPrefix',
      discoveryPrefix,
      'a topic with no + or #, like homeassistant',
    );
  // Every board on which the variable is missing would be the same device.
  if (/^\$\{.*\}$/.test(panelId))
    throw badSetting('panelId', panelId, 'a name, or an environment variable that is set');
  return {
    address: url === '' && !login ? undefined : readAddress(url),
    login,
    panelId: panelId || String(stored.chip),
    discoveryPrefix,
    portNames: read.list('ports'),
  };
}
