/** Values that outlive a restart. They must be plain JSON, and undefined forgets a key. */
export interface Memory {
  get(key: string): unknown;
  keys(): string[];
  /** It is written within a few seconds, or within minutes if this key keeps changing. */
  set(key: string, value: unknown): void;
  /** For what a power cut must not undo, such as an off. It is written before this returns. */
  save(key: string, value: unknown): void;
  /** Writes all that has changed before returning. */
  flush(): void;
  /** False if a newer value than `get` gives may have been lost, because the file cannot be written. */
  isUpToDate(): boolean;
}

/** Forgets everything with the process. */
export function volatileMemory(): Memory {
  const values = new Map<string, unknown>();
  const set = (key: string, value: unknown): void => {
    if (value === undefined) values.delete(key);
    else values.set(key, value);
  };
  return {
    get: (key) => values.get(key),
    keys: () => [...values.keys()],
    set,
    save: set,
    flush: () => undefined,
    isUpToDate: () => true,
  };
}
