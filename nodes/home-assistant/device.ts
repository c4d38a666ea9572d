import type { IClientOptions } from 'mqtt';
import { Alarm, type Clock } from '../../lib/base/clock';
import { asLcdError, type LcdError } from '../../lib/base/errors';
import { attachDisplay } from '../../lib/features/display/attach';
import { attachKeys } from '../../lib/features/keys/attach';
import { Attachment } from '../../lib/panel/feature-host';
import type { Memory } from '../../lib/memory/memory';
import type { ChipPanel } from '../../lib/assembly/chip-panel';
import { readPayload, type Stored } from '../../lib/values/basic';
import type { KeptAcrossDeploys } from '../runtime/deploy/kept';
import { Announcer, type Listing } from './entities/announcer';
import { Broker, type BrokerState } from './connection/broker';
import { channelsOf, type Entity } from './entities/entity';
import type { Incoming } from './connection/inbox';
import { KnownEntities } from './entities/known-entities';
import { type Flow, listingOf, type ListingSources } from './entities/listing';
import type { Connect } from './connection/mqtt-client';
import { KEY_EVENT_TYPES, keyEntityId } from './entities/panel';
import { hashOf, type Topics } from './topics';

/** What stays the same for the whole life of a device. */
export interface DeviceParts {
  /** Its node's id. */
  id: string;
  panel: ChipPanel;
  flow: Flow;
  topics: Topics;
  connection: IClientOptions;
  connect: Connect;
  memory: Memory;
}

/** What may change in a deploy that keeps the connection. */
export interface DeviceSettings {
  portNames: readonly unknown[];
  onState(state: BrokerState, reason: string): void;
  onError(error: LcdError, topic: string): void;
  /** Asked when the device stops: whether it is gone for good, and not only offline. */
  isGone(): boolean;
}

/** A value that changes faster than this is reported at this pace, ending on its latest. */
const MIN_INTERVAL_MS = 100;
/** How often a fault is repeated, since Home Assistant lets it expire. */
const RENEWAL_MS = 5000;

/** One panel as a Home Assistant device. Its states are read from the panel, whoever has changed them. */
export class Device implements KeptAcrossDeploys {
  readonly broker: Broker;
  private readonly panel: ChipPanel;
  private readonly topics: Topics;
  private readonly clock: Clock;
  private readonly announcer: Announcer;
  private readonly sources: Omit<ListingSources, 'portNames'>;
  private readonly attachment: Attachment;
  private readonly pace: Alarm;
  private readonly renewal: Alarm;
  private readonly stoppers: (() => void)[];
  /** The commands that are held back, by topic. */
  private readonly held = new Map<string, Alarm>();
  private entityStoppers: (() => void)[] = [];
  /** Undefined when the flow has changed since it was made. */
  private listed: Listing | undefined;
  private isPaused = false;
  private syncedAtMs = -Infinity;

  constructor(
    { id, panel, flow, topics, connection, connect, memory }: DeviceParts,
    private settings: DeviceSettings,
  ) {
    const { layers, clock } = panel.screen;
    this.panel = panel;
    this.topics = topics;
    this.clock = clock;
    this.pace = new Alarm(clock);
    this.renewal = new Alarm(clock);
    const will = {
      topic: topics.availability,
      payload: Buffer.from('offline'),
      qos: 1,
      retain: true,
    } as const;
    this.broker = new Broker({
      clock,
      connect,
      options: { ...connection, will },
      subscriptions: {
        states: [topics.config, topics.availability, ...topics.births],
        commands: topics.command('+'),
        unused: topics.unused,
      },
      onMessage: (message) => this.receive(message),
      onState: (state, reason) => this.noteState(state, reason),
    });
    const known = new KnownEntities(topics, memory);
    this.announcer = new Announcer(this.broker, topics, known, clock);
    this.attachment = new Attachment(id, panel);
    // These show only text, so that a command cannot reach another field by looking like JSON.
    const texts = attachDisplay(this.attachment, { format: 'text' });
    const notices = attachDisplay(this.attachment, { format: 'text', layer: 'notice' });
    this.sources = {
      panel,
      flow,
      known,
      showText: (field, text) => texts.show(field, text, {}),
      // The same text again replaces its notice, and another waits its turn.
      showNotice: (text) => notices.show('', text, { topic: hashOf(text) }),
    };
    attachKeys(this.attachment, { events: KEY_EVENT_TYPES, hears: 'all' }, ({ key, event }) => {
      // A digit of a code comes with no `key`.
      if (key) this.sendEvent(keyEntityId(key.number), { event_type: event });
    });
    const signals = [
      panel.ports.changed,
      panel.contrast.changed,
      panel.healthChanged,
      layers.values.changed,
    ];
    this.stoppers = [
      ...signals.map((signal) => signal.listen(this.syncSoon)),
      panel.namedValues.listChanged.listen(() => this.relist()),
      // A code entry hides the digit keys.
      layers.dialogs.listChanged.listen(() => this.relist()),
      panel.watchFault(() => this.relist()),
    ];
  }

  reconfigure(settings: DeviceSettings): void {
    this.settings = settings;
    this.relist();
  }

  /** In mid-deploy some nodes are missing, and their entities would be removed with their settings. */
  pause(): void {
    this.isPaused = true;
  }

  resume(): void {
    this.isPaused = false;
    this.relist();
  }

  stop(): void {
    for (const stop of [...this.stoppers, ...this.entityStoppers]) stop();
    for (const alarm of [this.pace, this.renewal, ...this.held.values()]) alarm.cancel();
    if (this.settings.isGone()) this.announcer.retract();
    else this.announcer.reportStop();
    this.broker.end();
    this.attachment.remove();
  }

  private get listing(): Listing {
    if (this.listed) return this.listed;
    this.listed = listingOf({ ...this.sources, portNames: this.settings.portNames });
    for (const stop of this.entityStoppers) stop();
    this.entityStoppers = this.follow(this.listed.entities);
    return this.listed;
  }

  /** Returns the functions that stop following. */
  private follow(entities: readonly Entity[]): (() => void)[] {
    // A menu's items share one signal.
    const signals = new Set(entities.flatMap(({ changed }) => changed ?? []));
    const eventStoppers = entities.flatMap(
      (entity) => entity.watchEvents?.((event) => this.sendEvent(entity.id, event)) ?? [],
    );
    return [...eventStoppers, ...[...signals].map((signal) => signal.listen(this.syncSoon))];
  }

  private relist(): void {
    this.listed = undefined;
    this.syncSoon();
  }

  private readonly syncSoon = (): void => {
    if (this.pace.isSet || this.broker.state !== 'connected') return;
    this.pace.set(Math.max(0, this.syncedAtMs + MIN_INTERVAL_MS - this.clock.monotonicMs()), () =>
      this.sync(),
    );
  };

  private sync(): void {
    const { panel, announcer } = this;
    if (this.isPaused || this.broker.state !== 'connected') return;
    this.syncedAtMs = this.clock.monotonicMs();
    if (!this.broker.canSend) return this.syncSoon();
    const isAnnounced = announcer.announce(this.listing);
    if (!isAnnounced) this.syncSoon();
    announcer.reportStates(this.listing.entities);
    if (panel.fault && !this.renewal.isSet) this.renewal.set(RENEWAL_MS, () => this.renew());
    // A chip that is only starting is neither, and must not make the device flicker.
    if (panel.fault || panel.isClosed) announcer.reportAvailability(false);
    else if (panel.isOnline && isAnnounced) announcer.reportAvailability(true);
  }

  private renew(): void {
    if (this.listed) this.announcer.renewStates(this.listed.entities);
    this.syncSoon();
  }

  private noteState(state: BrokerState, reason: string): void {
    if (state !== 'connected') this.announcer.noteConnectionLost();
    this.relist();
    this.settings.onState(state, reason);
  }

  private receive(message: Incoming): void {
    const { topics, announcer } = this;
    const { topic, payload, isStored } = message;
    if (topic === topics.availability) announcer.noteAvailability(payload.toString());
    else if (topics.births.includes(topic)) announcer.noteHomeAssistantStatus(payload.toString());
    else if (topic === topics.config) this.noteConfig(message);
    // A stored command would undo, at each reconnect, whatever has been set since.
    else if (!isStored) this.obey(message);
    this.syncSoon();
  }

  private noteConfig({ payload, isStored }: Incoming): void {
    if (payload.length === 0) return this.announcer.noteDeviceDeleted();
    if (!isStored) return;
    this.sources.known.noteOldAnnouncement(payload.toString());
    this.relist();
  }

  private obey(message: Incoming, hasWaited = false): void {
    const { topic, payload, mayBeOld } = message;
    if (this.panel.isClosed) return;
    try {
      const channels = this.listing.entities.flatMap(channelsOf);
      const [, channel] = channels.find(([id]) => this.topics.command(id) === topic) ?? [];
      if (!channel?.set) return;
      const command = readPayload(payload) as string;
      // A reconnect, ours or a bridge's, must not open a door.
      if (mayBeOld && channel.switchesOn?.(command)) return;
      const delayMs = hasWaited ? undefined : channel.onDelayMs;
      if (delayMs && channel.switchesOn?.(command)) return this.holdBack(message, delayMs);
      this.held.get(topic)?.cancel();
      channel.set(command, message);
    } catch (error) {
      this.settings.onError(asLcdError(error, 'BAD_PAYLOAD'), topic);
    }
  }

  /** A later command on the same topic takes its place. */
  private holdBack(message: Incoming, delayMs: number): void {
    const alarm = this.held.get(message.topic) ?? new Alarm(this.clock);
    this.held.set(message.topic, alarm);
    alarm.set(delayMs, () => this.obey(message, true));
  }

  /** An event that cannot go now is dropped, since a late one could open a door. */
  private sendEvent(entityId: string, event: Stored): void {
    if (this.broker.canSend)
      this.broker.publish(this.topics.state(entityId), JSON.stringify(event), false);
  }
}
