import { badSetting, LcdError, orUndefined } from '../../lib/base/errors';
import { SettingsReader } from '../../lib/base/settings-reader';
import type { Stored } from '../../lib/base/values';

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

const ADDRESS = /^(?:(mqtts?):\/\/)?(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?\/?$/i;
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
  const [, scheme = '', ipv6 = '', name = '', digits = ''] = ADDRESS.exec(url) ?? [];
  const port = digits === '' ? undefined : Number(digits);
  if (ipv6 + name !== '' && port !== 0 && (port ?? 0) <= 65535)
    return { isSecure: scheme.toLowerCase() === 'mqtts', host: ipv6 + name, port };
  // The address is not quoted, since a mistyped one may hold a password.
  throw new LcdError(
    'BAD_SETTING',
    "The broker's address cannot be read. Write it like mqtt://host:1883 or mqtts://host.",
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
