import { Alarm, type Clock } from '../../base/clock';
import type { Memory } from '../../memory/memory';
import type { FeatureHost } from '../../panel/feature-host';
import { TopicMemory } from '../../panel/topic-memory';
import { Signal } from '../../base/signal';
import { isRecord, toSwitch } from '../../values/basic';
import type { ItemValue, MenuItem } from './items';

interface Pending {
  value: ItemValue;
  deadline: Alarm;
}

/** A menu's values by topic: the true ones, and those that have been sent and await their echo. */
export class MenuValues {
  /** Fires when a true value may have changed. */
  readonly changed = new Signal();
  /** Only those that have been set, so that the others follow an edit of their initial value. */
  private readonly known = new Map<string, ItemValue>();
  /** Their device says that it has no value now. An edit starts from the last known one. */
  private readonly unavailable = new Set<string>();
  private readonly pending = new Map<string, Pending>();
  /** The topics whose value came from the memory, and has not been set since. */
  private readonly fromMemory = new Set<string>();
  private remembers = false;
  private readonly clock: Clock;
  private readonly memory: Memory;
  private readonly stored: TopicMemory;
  /** Where releases 0.2 and 0.3 stored the values. */
  private readonly oldKey: string;

  constructor(host: FeatureHost) {
    const { screen, home } = host.panel;
    this.clock = screen.clock;
    this.memory = home.memory;
    this.stored = new TopicMemory(home, 'menu-values', host);
    this.oldKey = `menu ${host.id}`;
  }

  /** Keeps each value that still suits its item. The memory fills in for those that are missing. */
  reconfigure(items: readonly MenuItem[], remembers: boolean): void {
    const topics = remembers ? items.map(({ topic }) => topic) : [];
    const before = new Map([...(remembers ? this.recall(items) : []), ...this.known]);
    for (const topic of before.keys()) if (!this.known.has(topic)) this.fromMemory.add(topic);
    this.known.clear();
    for (const item of items) {
      const value = before.get(item.topic);
      if (suits(item, value)) this.known.set(item.topic, value);
    }
    for (const topic of this.pending.keys())
      if (!items.some((item) => item.topic === topic)) this.forgetPending(topic);
    this.stored.replace(new Map(topics.map((topic) => [topic, this.known.get(topic) ?? null])));
    this.memory.set(this.oldKey, undefined);
    this.remembers = remembers;
    this.changed.emit();
  }

  /** Null while it is unavailable. */
  trueValueOf(item: MenuItem): ItemValue | null {
    return this.unavailable.has(item.topic) ? null : this.lastKnown(item);
  }

  /** What the glass shows: a value that awaits its echo, or else the true one. */
  shownValueOf(item: MenuItem): ItemValue | null {
    return this.pending.get(item.topic)?.value ?? this.trueValueOf(item);
  }

  /** What Send at start sends. Null if that could undo an edit, or if the menu itself could not have chosen it. */
  startValueOf(item: MenuItem): ItemValue | null {
    const value = this.trueValueOf(item);
    if (item.type === 'action' || this.isPending(item)) return null;
    if (item.type !== 'number' || value === null) return value;
    return Number(value) >= item.min && Number(value) <= item.max ? value : null;
  }

  /** Turns remembered switches off if the memory is out of date, since it may have missed an off. */
  switchOffIfInDoubt(items: readonly MenuItem[]): void {
    const remembered = items.filter(({ topic }) => this.fromMemory.has(topic));
    const switchedOn = remembered.filter(({ topic }) => this.known.get(topic) === true);
    if (switchedOn.length === 0 || this.memory.isUpToDate()) return;
    this.take(switchedOn, false);
    // One write for them all, since each write holds up the flows.
    this.save();
    this.changed.emit();
  }

  lastKnown(item: MenuItem): ItemValue {
    return this.known.get(item.topic) ?? item.initial;
  }

  isPending({ topic }: MenuItem): boolean {
    return this.pending.has(topic);
  }

  /** A value other than the awaited one is stored too. The wait goes on, since it may be an old report. */
  setTrue(item: MenuItem, value: ItemValue | null): void {
    const { topic } = item;
    const goesOff = isOff(value) && value !== this.known.get(topic);
    const isEcho = this.pending.get(topic)?.value === value;
    if (isEcho) this.forgetPending(topic);
    if (value === null) this.unavailable.add(topic);
    else this.take([item], value);
    if (goesOff || isEcho) this.save();
    this.changed.emit();
  }

  /** Writes them to the disk now, for a change that a power cut must not undo. */
  save(): void {
    if (this.remembers) this.stored.save();
  }

  awaitEcho({ topic }: MenuItem, value: ItemValue, seconds: number, onFailed: () => void): void {
    const deadline = this.pending.get(topic)?.deadline ?? new Alarm(this.clock);
    this.pending.set(topic, { value, deadline });
    deadline.set(seconds * 1000, () => {
      this.pending.delete(topic);
      onFailed();
      this.changed.emit();
    });
  }

  stop(): void {
    for (const topic of this.pending.keys()) this.forgetPending(topic);
  }

  private take(items: readonly MenuItem[], value: ItemValue): void {
    const topics = items.map(({ topic }) => topic);
    for (const topic of topics) {
      this.unavailable.delete(topic);
      this.fromMemory.delete(topic);
      this.known.set(topic, value);
    }
    if (this.remembers) this.stored.set(topics, value);
  }

  private recall(items: readonly MenuItem[]): Map<string, unknown> {
    const old = this.memory.get(this.oldKey);
    if (isRecord(old)) return new Map(Object.entries(old));
    const byTopic = new Map(items.map((item) => [item.topic, item]));
    const mayPass = (topic: string, value: unknown): boolean =>
      mayInherit(byTopic.get(topic), value);
    return this.stored.own() ?? this.stored.inherit([...byTopic.keys()], null, mayPass);
  }

  private forgetPending(topic: string): void {
    this.pending.get(topic)?.deadline.cancel();
    this.pending.delete(topic);
  }
}

/** A value that may switch a port off, and so must be neither forgotten nor dropped. */
export function isOff(value: ItemValue | null): boolean {
  return toSwitch(value) === false;
}

/** The menu that left this value may have been for another load, so nothing passes that could start one. */
function mayInherit(item: MenuItem | undefined, value: unknown): boolean {
  if (item?.type === 'number' && typeof value === 'number')
    return value >= item.min && value <= item.max;
  return toSwitch(value) !== true;
}

function suits(item: MenuItem, value: unknown): value is ItemValue {
  if (item.type === 'choice') return typeof value === 'string' && item.options.includes(value);
  return item.type !== 'action' && typeof value === typeof item.initial;
}
