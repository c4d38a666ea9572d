import { isRecord } from '../values/basic';

const MEMORY_VERSION = 1;

/** Each key's value as JSON text, which is easy to compare and which no caller can alter. */
export type Entries = ReadonlyMap<string, string>;

export interface Contents {
  entries: Entries;
  /** The keys that may have missed a change when a write was lost, and have not been used since. */
  inDoubt: ReadonlySet<string>;
}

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

/** What a memory file's text holds, or why this release cannot use it. */
export function parseMemory(text: string): Contents | 'newer' | 'damaged' {
  const stored = fromJson(text);
  if (!isRecord(stored)) return 'damaged';
  const { version, values, inDoubt } = stored;
  if (typeof version === 'number' && version > MEMORY_VERSION) return 'newer';
  if (version !== MEMORY_VERSION || !isRecord(values)) return 'damaged';
  return {
    entries: new Map(Object.entries(values).map(([key, value]) => [key, JSON.stringify(value)])),
    inDoubt: new Set(Array.isArray(inDoubt) ? inDoubt.map(String) : []),
  };
}

export function formatMemory({ entries, inDoubt }: Contents): string {
  const stored = {
    version: MEMORY_VERSION,
    values: Object.fromEntries([...entries].map(([key, json]) => [key, fromJson(json)])),
    inDoubt: inDoubt.size > 0 ? [...inDoubt] : undefined,
  };
  return `${JSON.stringify(stored, null, 2)}\n`;
}
