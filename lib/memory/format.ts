import { isRecord } from '../values/basic';

const MEMORY_VERSION = 1;

/** Each key's value as JSON text, which is easy to compare and which no caller can alter. */
export type Entries = ReadonlyMap<string, string>;

export function toJson(value: unknown): string | undefined {
  return JSON.stringify(value);
}

export function fromJson(json: string | undefined): unknown {
  try {
    return JSON.parse(json ?? '');
  } catch {
    return undefined;
  }
}

/** The entries in a memory file's text, or why it has none that this release can use. */
export function parseMemory(text: string): Entries | 'newer' | 'damaged' {
  const stored = fromJson(text);
  if (!isRecord(stored)) return 'damaged';
  const { version, values } = stored;
  if (typeof version === 'number' && version > MEMORY_VERSION) return 'newer';
  if (version !== MEMORY_VERSION || !isRecord(values)) return 'damaged';
  return new Map(Object.entries(values).map(([key, value]) => [key, JSON.stringify(value)]));
}

export function formatMemory(entries: Entries): string {
  const values = Object.fromEntries([...entries].map(([key, json]) => [key, fromJson(json)]));
  return `${JSON.stringify({ version: MEMORY_VERSION, values }, null, 2)}\n`;
}
