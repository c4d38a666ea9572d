import { createHash } from 'node:crypto';

const MAX_READABLE_CHARACTERS = 32;
const HASH_CHARACTERS = 10;

export function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, HASH_CHARACTERS);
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
  /** Where Home Assistant says that it has started. */
  readonly birth: string;
  readonly availability: string;
  private readonly base: string;

  constructor(discoveryPrefix: string, panelId: string) {
    this.deviceId = `rohm-lcd_${idOf(panelId)}`;
    this.base = `rohm-lcd/${idOf(panelId)}`;
    this.config = `${discoveryPrefix}/device/${this.deviceId}/config`;
    this.birth = `${discoveryPrefix}/status`;
    this.availability = `${this.base}/availability`;
  }

  state(entityId: string): string {
    return `${this.base}/${entityId}/state`;
  }

  command(entityId: string): string {
    return `${this.base}/${entityId}/set`;
  }
}
