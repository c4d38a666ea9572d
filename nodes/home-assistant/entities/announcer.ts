import type { Clock } from '../../../lib/base/clock';
import type { Stored } from '../../../lib/values/basic';
import type { Broker } from '../connection/broker';
import { channelsOf, componentOf, type Entity } from './entity';
import type { KnownEntities, KnownEntity } from './known-entities';
import type { Topics } from '../topics';

/** The least time between two announcements. While Home Assistant sets up the entities of one, it drops part of the next. */
const CONFIG_GAP_MS = 500;

/** A connection has only one last will, so an entity that outlasts its device must expire when Node-RED dies. */
const EXPIRY_SECONDS = 30;

/** The parts of an announcement, by entity id. */
type Components = [string, Stored | undefined][];

/** What a device consists of now. */
export interface Listing {
  device: Stored;
  entities: readonly Entity[];
  /** Whether an entity that is not listed may come back, and must only be unavailable until then. */
  isAwaited(known: KnownEntity): boolean;
}

/**
 * The id that Home Assistant made by itself until 2026.6, when it began to put the area in front.
 * It counts only for a new entity. Undefined for a name that Home Assistant has to transliterate.
 */
function suggestedIdOf(device: Stored, { platform, name }: Stored): string | undefined {
  if (typeof name !== 'string') return undefined;
  const fullName = `${String(device.name)} ${name}`;
  const unaccented = fullName.normalize('NFD').replace(/\p{Mark}/gu, '');
  if (/[^ -~]/.test(unaccented)) return undefined;
  const words = unaccented.toLowerCase().match(/[a-z0-9]+/g);
  return words ? `${String(platform)}.${words.join('_')}` : undefined;
}

/** Keeps a device's retained messages in step with its entities, and sends only what has changed. */
export class Announcer {
  /** The retained messages that the broker has had on this connection, by topic. */
  private readonly sent = new Map<string, string>();
  private configSentAtMs = -Infinity;
  private announced: Listing | undefined;
  /** False until Home Assistant has said "online" on this connection. */
  private isHomeAssistantRunning = false;

  constructor(
    private readonly broker: Broker,
    private readonly topics: Topics,
    private readonly known: KnownEntities,
    private readonly clock: Clock,
  ) {}

  /** What was sent or heard on a lost connection does not count on the next. */
  noteConnectionLost(): void {
    this.isHomeAssistantRunning = false;
    this.startOver();
  }

  noteHomeAssistantStatus(text: string): void {
    this.isHomeAssistantRunning = text === 'online';
    if (this.isHomeAssistantRunning) this.startOver();
  }

  /** The user has deleted the device in Home Assistant. It is announced again after the next deploy, not at once. */
  noteDeviceDeleted(): void {
    this.sent.delete(this.topics.config);
  }

  /** An earlier connection's last will may arrive after this one has said "online". */
  noteAvailability(text: string): void {
    if (text === 'offline' && this.sent.get(this.topics.availability) === 'online')
      this.sent.delete(this.topics.availability);
  }

  /** Takes the next step towards this listing. Returns false if it has to be called again. */
  announce(listing: Listing): boolean {
    if (listing === this.announced) return true;
    if (this.clock.monotonicMs() < this.configSentAtMs + CONFIG_GAP_MS) return false;
    const { known } = this;
    const { device, entities } = listing;
    const listedIds = new Set(entities.map(({ id }) => id));
    const unlisted = known.all.filter(({ id }) => !listedIds.has(id));
    const missing = unlisted.filter(({ removal }) => !removal);
    const awaited = missing.filter((each) => listing.isAwaited(each));
    const gone = missing.filter((each) => !awaited.includes(each));
    const missedRemovals = unlisted.filter(({ removal }) => removal === 'sent');
    const components = [...this.componentsOf(entities), ...this.unavailableComponentsOf(awaited)];
    // A new entity would get an id that ends in _2 if it came before its namesake had gone.
    const staying = components.filter(([id]) => known.isAnnounced(id));

    if (gone.length > 0) {
      this.remove(gone, device, staying);
    } else if (missedRemovals.length > 0 && this.isHomeAssistantRunning) {
      this.announceAgain(missedRemovals, device, staying);
    } else {
      this.sendConfig(device, components);
      known.noteAnnounced(entities);
      this.announced = listing;
    }
    known.save();
    return this.announced === listing;
  }

  reportStates(entities: readonly Entity[]): void {
    for (const [id, channel] of entities.flatMap(channelsOf))
      if (channel.state) this.retain(this.topics.state(id), channel.state());
  }

  /** Has the next report repeat the states that would otherwise expire. */
  renewStates(entities: readonly Entity[]): void {
    for (const entity of entities)
      if (entity.outlastsDevice?.()) this.sent.delete(this.topics.state(entity.id));
  }

  reportAvailability(isAvailable: boolean): void {
    this.retain(this.topics.availability, isAvailable ? 'online' : 'offline');
  }

  /** Nothing will be kept up to date from now on, so no entity may stay available. */
  reportStop(): void {
    const { alwaysOnline } = this.topics;
    if (this.sent.has(alwaysOnline)) this.retain(alwaysOnline, 'offline');
    this.reportAvailability(false);
  }

  /** Takes the whole device out of Home Assistant, and off the broker. */
  retract(): void {
    const { topics, known } = this;
    const availabilities = [topics.availability, topics.alwaysOffline, topics.alwaysOnline];
    for (const topic of [...known.configTopics, ...availabilities]) this.erase(topic);
    for (const each of known.all) this.eraseStates(each);
    if (this.broker.canSend) known.forget();
  }

  private startOver(): void {
    this.sent.clear();
    this.announced = undefined;
  }

  private componentsOf(entities: readonly Entity[]): Components {
    const { topics } = this;
    return entities.map((entity) => {
      const component = componentOf(entity, topics);
      if (!entity.outlastsDevice?.()) return [entity.id, component];
      this.retain(topics.alwaysOnline, 'online');
      return [
        entity.id,
        { ...component, availability_topic: topics.alwaysOnline, expire_after: EXPIRY_SECONDS },
      ];
    });
  }

  private unavailableComponentsOf(awaited: readonly KnownEntity[]): Components {
    const { alwaysOffline } = this.topics;
    if (awaited.length > 0) this.retain(alwaysOffline, 'offline');
    return awaited.map(({ id, component }) => [
      id,
      component && { ...component, availability_topic: alwaysOffline },
    ]);
  }

  /** Home Assistant removes an entity that comes with only its platform. One that is merely left out stays. */
  private remove(gone: readonly KnownEntity[], device: Stored, staying: Components): void {
    const removals: Components = gone.map(({ id, platform }) => [id, { platform }]);
    this.sendConfig(device, [...staying, ...removals]);
    for (const each of gone) this.eraseStates(each);
    this.known.noteRemoval(gone, this.isHomeAssistantRunning ? 'heard' : 'sent');
  }

  /**
   * Home Assistant may have been stopped when these were removed. It removes only entities that have
   * been announced since its start, so they are announced once more, and the next step removes them.
   */
  private announceAgain(
    removed: readonly KnownEntity[],
    device: Stored,
    staying: Components,
  ): void {
    const again: Components = removed.map(({ id, component }) => [id, component]);
    this.sendConfig(device, [...staying, ...again]);
    this.known.noteRemoval(removed, undefined);
  }

  private sendConfig(device: Stored, components: Components): void {
    const { topics } = this;
    const withIds: Components = components.map(([id, component]) => [
      id,
      component && { ...component, default_entity_id: suggestedIdOf(device, component) },
    ]);
    const config = {
      device: { identifiers: [topics.deviceId], ...device },
      origin: { name: 'node-red-rohm-lcd' },
      availability_topic: topics.availability,
      components: Object.fromEntries(withIds),
    };
    const text = JSON.stringify(config);
    if (text !== this.sent.get(topics.config)) this.configSentAtMs = this.clock.monotonicMs();
    this.retain(topics.config, text);
  }

  private eraseStates({ id, component = {} }: KnownEntity): void {
    const { topics } = this;
    const named = Object.values(component).filter((value) => topics.isState(value));
    for (const topic of new Set([topics.state(id), ...named])) this.erase(topic);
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
