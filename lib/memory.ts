/** Values that outlive a restart. They must be plain JSON. */
export interface Memory {
  get(key: string): unknown;
  /** Undefined forgets the key. It is written within a few seconds. */
  set(key: string, value: unknown): void;
  /** Writes what has changed before returning. */
  flush(): void;
}

/** Forgets everything with the process. */
export function volatileMemory(): Memory {
  const values = new Map<string, unknown>();
  return {
    get: (key) => values.get(key),
    set: (key, value) => void values.set(key, value),
    flush: () => undefined,
  };
}
