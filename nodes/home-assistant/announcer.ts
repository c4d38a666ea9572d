import { orUndefined } from '../../lib/base/errors';
import type { Memory } from '../../lib/memory/memory';
import { isRecord, type Stored } from '../../lib/base/values';
import type { Broker } from './broker';
import { componentOf, type Entity } from './entity';
import type { Topics } from './topics';

/** Platforms by entity id. */
type Platforms = ReadonlyMap<string, string>;

const SAFE_ID = /^[\w-]+$/;

function readPlatforms(stored: unknown): Platforms {
  const entries = Object.entries(isRecord(stored) ? stored : {});
  return new Map(
    entries.filter(
      (entry): entry is [string, string] => SAFE_ID.test(entry[0]) && typeof entry[1] === 'string',
    ),
  );
}

/** Keeps a device's retained messages in step with its entities, and sends only what has changed. */
export class Announcer {
  /** The retained messages that the broker has had on this connection, by topic. */
  private readonly sent = new Map<string, string>();
  /** Every entity that Home Assistant may know of. The memory keeps them through a restart. */
  private known: Platforms;
  private announced: readonly Entity[] | undefined;

  constructor(
    private readonly broker: Broker,
    private readonly topics: Topics,
    private readonly memory: Memory,
  ) {
    this.known = readPlatforms(memory.get(this.memoryKey));
  }

  /** The broker or Home Assistant has started afresh, so nothing counts as sent. */
  startOver(): void {
    this.sent.clear();
    this.announced = undefined;
  }

  /** An announcement that the broker has kept from before, perhaps from another board. */
  noteOldAnnouncement(text: string): void {
    const old = orUndefined(() => JSON.parse(text) as unknown);
    const components = Object.entries(
      isRecord(old) && isRecord(old.components) ? old.components : {},
    );
    const platforms = components.map(
      ([id, component]) => [id, isRecord(component) && component.platform] as const,
    );
    this.known = new Map([...readPlatforms(Object.fromEntries(platforms)), ...this.known]);
    this.announced = undefined;
  }

  /** An earlier connection's last will may arrive after this one has said "online". */
  noteAvailability(text: string): void {
    if (text === 'offline' && this.sent.get(this.topics.availability) === 'online')
      this.sent.delete(this.topics.availability);
  }

  announce(device: Stored, entities: readonly Entity[]): void {
    const { topics } = this;
    if (entities === this.announced) return;
    const components = Object.fromEntries(
      entities.map((entity) => [entity.id, componentOf(entity, topics)]),
    );
    const gone = [...this.known].filter(([id]) => !Object.hasOwn(components, id));
    const configWith = (more: Stored): string =>
      JSON.stringify({
        device: { identifiers: [topics.deviceId], ...device },
        origin: { name: 'node-red-rohm-lcd' },
        availability_topic: topics.availability,
        components: { ...components, ...more },
      });
    // Home Assistant removes an entity when it comes with only its platform, and is then left out.
    if (gone.length > 0)
      this.retain(
        topics.config,
        configWith(Object.fromEntries(gone.map(([id, platform]) => [id, { platform }]))),
      );
    this.retain(topics.config, configWith({}));
    for (const [id] of gone) this.erase(topics.state(id));
    this.announced = entities;
    this.known = new Map(entities.map(({ id, platform }) => [id, platform]));
    this.memory.set(this.memoryKey, Object.fromEntries(this.known));
  }

  reportStates(entities: readonly Entity[]): void {
    for (const entity of entities)
      if (entity.state) this.retain(this.topics.state(entity.id), entity.state());
  }

  reportAvailability(isAvailable: boolean): void {
    this.retain(this.topics.availability, isAvailable ? 'online' : 'offline');
  }

  /** Takes the whole device out of Home Assistant, and off the broker. */
  retract(): void {
    const { topics } = this;
    for (const topic of [
      topics.config,
      topics.availability,
      ...[...this.known.keys()].map((id) => topics.state(id)),
    ])
      this.erase(topic);
    if (this.broker.canSend) this.memory.set(this.memoryKey, undefined);
  }

  private get memoryKey(): string {
    return `home-assistant ${this.topics.config}`;
  }

  private retain(topic: string, payload: string): void {
    if (this.sent.get(topic) === payload) return;
    this.sent.set(topic, payload);
    this.broker.publish(topic, payload, true);
  }

  private erase(topic: string): void {
    this.sent.delete(topic);
    this.broker.publish(topic, '', true);
  }
}
