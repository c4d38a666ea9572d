import type { LcdError } from '../base/errors';

/** Values that outlive a restart. They must be plain JSON, and undefined forgets a key. */
export interface Memory {
  get(key: string): unknown;
  keys(): string[];
  /** It is written within a few seconds, or within minutes if this key keeps changing. */
  set(key: string, value: unknown): void;
  /**
   * For what a power cut must not undo, such as an off. It is written before this returns. If that
   * fails, the result is a MEMORY_FAILED error. The value then holds in this run, and is tried again.
   */
  save(key: string, value: unknown): LcdError | undefined;
  /** Writes all that has changed before returning. For a stop. */
  flush(): void;
  /**
   * False if a newer value than `get` gives may have been lost, because the file cannot be written
   * or once could not be. Ask after `get`, since that may come upon a value that is in doubt.
   */
  isUpToDate(): boolean;
  /** Whether `get` has had to do without stored values in this run, because their file was lost or unreadable. */
  hasForgotten(): boolean;
}

/** Forgets everything with the process. */
export function volatileMemory(): Memory {
  const values = new Map<string, unknown>();
  const set = (key: string, value: unknown): undefined => {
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
    hasForgotten: () => false,
  };
}
