import type { Memory } from '../memory/memory';
import { isRecord } from '../values/basic';

/** What a host knows whose features get new ids, as nodes do when they are pasted. */
export interface Predecessors {
  /** Whether the feature with this id has been deleted or disabled. */
  hasLeft(id: string): boolean;
  /** Whether one that has left is only disabled, and so may come back. */
  isDisabled(id: string): boolean;
  /** Whether the host's own feature is known to have had this id before. */
  wasOwnId(id: string): boolean;
}

export interface TopicUser {
  readonly id: string;
  /** Without it, a feature gets only the values that were stored under its own id. */
  readonly predecessors?: Predecessors;
}

/** By topic. A topic that has no value yet is there with null, so that it is handed over too. */
type TopicValues = Map<string, unknown>;
type ValueTest = (topic: string, value: unknown) => boolean;

/**
 * Values that belong to a chip and a topic, and so pass to a feature that comes in place of another.
 * Two features that use one topic side by side have a value each, so each has an entry in the memory.
 */
export class TopicMemory {
  private values: TopicValues = new Map();
  private readonly chipPrefix: string;
  private readonly key: string;

  constructor(
    private readonly home: { id: string; memory: Memory },
    private readonly kind: string,
    private readonly user: TopicUser,
  ) {
    this.chipPrefix = `${kind} ${home.id} of `;
    this.key = this.chipPrefix + user.id;
  }

  /** All that this feature has stored, on whichever chip. Undefined if it is new. */
  own(): TopicValues | undefined {
    const key = this.ownKey();
    return key === undefined ? undefined : this.read(key);
  }

  /**
   * Takes over these topics from features that have left. If several left different values, it gets
   * `inDoubt`. A feature that only shares a topic may be for something else, so `mayPass` judges its values.
   */
  inherit(
    topics: readonly string[],
    inDoubt: unknown,
    mayPass: ValueTest = () => true,
  ): TopicValues {
    const { predecessors } = this.user;
    const inherited: TopicValues = new Map();
    if (!predecessors) return inherited;
    const leftIds = this.idsOnChip().filter((id) => predecessors.hasLeft(id));
    const formerId = leftIds.find((id) => predecessors.wasOwnId(id));
    const sourceIds = formerId === undefined ? leftIds : [formerId];
    const entries = sourceIds.map((id) => ({ id, values: this.read(this.chipPrefix + id) }));
    for (const topic of topics) {
      const sources = entries.map(({ values }) => values).filter((values) => values.has(topic));
      if (sources.length === 0) continue;
      const left = new Set(sources.map((values) => values.get(topic)));
      const value = left.size === 1 ? sources[0].get(topic) : inDoubt;
      if (formerId === undefined && !mayPass(topic, value)) continue;
      inherited.set(topic, value);
      // The next feature that comes for this topic is in the same doubt.
      for (const values of sources) values.set(topic, value);
      sources[0].delete(topic);
    }
    for (const { id, values } of entries) {
      // A feature that is only disabled must find its own values when it comes back.
      if (!predecessors.isDisabled(id)) this.home.memory.set(this.chipPrefix + id, entryOf(values));
    }
    return inherited;
  }

  /** From now on the feature has these topics on this chip, and no others anywhere. */
  replace(values: TopicValues): void {
    const earlierKey = this.ownKey();
    if (earlierKey !== undefined && earlierKey !== this.key)
      this.home.memory.set(earlierKey, undefined);
    this.values = values;
    this.home.memory.set(this.key, entryOf(values));
  }

  set(topics: readonly string[], value: unknown): void {
    for (const topic of topics) this.values.set(topic, value);
    this.home.memory.set(this.key, entryOf(this.values));
  }

  /** Writes them to the disk now, for a change that a power cut must not undo. */
  save(): void {
    this.home.memory.save(this.key, entryOf(this.values));
  }

  /** A feature that an edit moves to another chip takes its values along. */
  private ownKey(): string | undefined {
    const keys = this.home.memory.keys();
    const ownSuffix = ` of ${this.user.id}`;
    return keys.find((key) => key.startsWith(`${this.kind} `) && key.endsWith(ownSuffix));
  }

  private idsOnChip(): string[] {
    return this.home.memory
      .keys()
      .filter((key) => key.startsWith(this.chipPrefix))
      .map((key) => key.slice(this.chipPrefix.length));
  }

  private read(key: string): TopicValues {
    const stored = this.home.memory.get(key);
    return new Map(isRecord(stored) ? Object.entries(stored) : []);
  }
}

function entryOf(values: TopicValues): object | undefined {
  return values.size > 0 ? Object.fromEntries(values) : undefined;
}
