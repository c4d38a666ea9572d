const MAX_READABLE_CHARACTERS = 32;
const FNV_OFFSET = 0xcbf29ce484222325n;
const FNV_PRIME = 0x100000001b3n;

/** FNV-1a. It only has to tell names apart, and loading Node's crypto module would slow every start down. */
export function hashOf(text: string): string {
  let hash = FNV_OFFSET;
  for (const byte of Buffer.from(text))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * FNV_PRIME);
  return hash.toString(36);
}

/** Any text as a part of an id or a topic. It is the same each time, and differs for different texts. */
export function idOf(text: string): string {
  const readable = text.replace(/[^A-Za-z0-9-]/g, '').slice(0, MAX_READABLE_CHARACTERS);
  return readable === text && text !== '' ? text : `${readable}_${hashOf(text)}`;
}

/** The MQTT topics of one panel. */
export class Topics {
  readonly deviceId: string;
  readonly config: string;
  /** Where Home Assistant may say that it has started or stopped. Its own default ignores the prefix. */
  readonly births: readonly string[];
  readonly availability: string;
  /** For the entities that are unavailable while the device is not. */
  readonly alwaysOffline: string;
  /** For those that are available while the device is not. */
  readonly alwaysOnline: string;
  /** Nothing is ever sent on it. */
  readonly unused: string;
  readonly base: string;

  constructor(discoveryPrefix: string, panelId: string) {
    this.deviceId = `rohm-lcd_${idOf(panelId)}`;
    this.base = `rohm-lcd/${idOf(panelId)}`;
    this.config = `${discoveryPrefix}/device/${this.deviceId}/config`;
    this.births = [...new Set(['homeassistant/status', `${discoveryPrefix}/status`])];
    this.availability = `${this.base}/availability`;
    this.alwaysOffline = `${this.base}/always-offline`;
    this.alwaysOnline = `${this.base}/always-online`;
    this.unused = `${this.base}/unused`;
  }

  state(entityId: string): string {
    return `${this.base}/${entityId}/state`;
  }

  isState(topic: unknown): topic is string {
    // The base has only characters that mean nothing in a pattern.
    return typeof topic === 'string' && new RegExp(`^${this.base}/[\\w-]+/state$`).test(topic);
  }

  command(entityId: string): string {
    return `${this.base}/${entityId}/set`;
  }
}
