import type { IClientOptions } from 'mqtt';
import { Alarm, type Clock } from '../../lib/base/clock';
import { asLcdError, type LcdError } from '../../lib/base/errors';
import { attachDisplay } from '../../lib/features/display/attach';
import type { Display } from '../../lib/features/display/display';
import { attachKeys } from '../../lib/features/keys/attach';
import type { MaskedKeyEvent } from '../../lib/features/keys/gestures';
import { Attachment } from '../../lib/panel/feature-host';
import type { Memory } from '../../lib/memory/memory';
import type { Panel } from '../../lib/panel/panel';
import { readPayload } from '../../lib/base/values';
import type { KeptAcrossDeploys } from '../runtime/deploy/kept';
import { Announcer } from './announcer';
import { Broker, type BrokerState } from './broker';
import type { Entity } from './entity';
import type { Incoming } from './inbox';
import { menuEntities, menusOf } from './menu-entities';
import type { Connect } from './mqtt-client';
import {
  contrastEntities,
  KEY_EVENT_TYPES,
  keyEntities,
  keyEntityId,
  noticeEntities,
  textEntities,
} from './panel-entities';
import { portEntities } from './port-entities';
import type { Topics } from './topics';

/** What stays the same for the whole life of a device. */
export interface DeviceParts {
  /** Its node's id. */
  id: string;
  panel: Panel;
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

/** One panel as a Home Assistant device. Its states are read from the panel, whoever has changed them. */
export class Device implements KeptAcrossDeploys {
  readonly broker: Broker;
  private readonly panel: Panel;
  private readonly topics: Topics;
  private readonly clock: Clock;
  private readonly announcer: Announcer;
  private readonly notices: Display;
  /** It shows only text, so that a command cannot reach another field by looking like JSON. */
  private readonly texts: Display;
  private readonly attachment: Attachment;
  private readonly pace: Alarm;
  private readonly stoppers: (() => void)[];
  private menuStoppers: (() => void)[] = [];
  /** Undefined when the flow has changed since they were listed. */
  private listed: readonly Entity[] | undefined;
  private isPaused = false;
  private syncedAtMs = -Infinity;

  constructor(
    { id, panel, topics, connection, connect, memory }: DeviceParts,
    private settings: DeviceSettings,
  ) {
    const { layers, clock } = panel.screen;
    this.panel = panel;
    this.topics = topics;
    this.clock = clock;
    this.pace = new Alarm(clock);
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
        states: [topics.config, topics.availability, topics.birth],
        commands: topics.command('+'),
        unused: topics.unused,
      },
      onMessage: (message) => this.receive(message),
      onState: (state, reason) => this.noteState(state, reason),
    });
    this.announcer = new Announcer(this.broker, topics, memory);
    this.attachment = new Attachment(id, panel);
    this.texts = attachDisplay(this.attachment, { format: 'text' });
    this.notices = attachDisplay(this.attachment, { format: 'text', layer: 'notice' });
    attachKeys(this.attachment, { events: KEY_EVENT_TYPES, hears: 'all' }, (event) =>
      this.reportKey(event),
    );
    const signals = [
      panel.ports.changed,
      panel.contrast.changed,
      panel.healthChanged,
      layers.values.changed,
    ];
    this.stoppers = [
      ...signals.map((signal) => signal.listen(this.syncSoon)),
      layers.dialogs.listChanged.listen(() => this.relist()),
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
    for (const stop of [...this.stoppers, ...this.menuStoppers]) stop();
    this.pace.cancel();
    if (this.settings.isGone()) this.announcer.retract();
    else this.announcer.reportAvailability(false);
    this.broker.end();
    this.attachment.remove();
  }

  private get entities(): readonly Entity[] {
    this.listed ??= this.list();
    return this.listed;
  }

  private list(): Entity[] {
    const { panel } = this;
    for (const stop of this.menuStoppers) stop();
    this.menuStoppers = menusOf(panel).map(({ values }) => values.changed.listen(this.syncSoon));
    return [
      ...portEntities(panel, this.settings.portNames),
      ...contrastEntities(panel),
      ...textEntities(panel, this.texts),
      ...noticeEntities(panel, this.notices),
      ...keyEntities(panel),
      ...menuEntities(panel),
    ];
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
    announcer.announce(
      { name: panel.connection.channel.chip.name, model: panel.settings.model.name },
      this.entities,
    );
    announcer.reportStates(this.entities);
    // A chip that is only starting is neither, and must not make the device flicker.
    if (panel.fault || panel.isClosed) announcer.reportAvailability(false);
    else if (panel.isOnline) announcer.reportAvailability(true);
  }

  private noteState(state: BrokerState, reason: string): void {
    // What was sent on one connection does not count on the next.
    this.announcer.startOver();
    this.syncSoon();
    this.settings.onState(state, reason);
  }

  private receive(message: Incoming): void {
    const { topics, announcer } = this;
    const { topic, payload, isStored } = message;
    if (topic === topics.availability) announcer.noteAvailability(payload.toString());
    else if (topic === topics.birth && payload.toString() === 'online') announcer.startOver();
    else if (topic === topics.config && isStored) announcer.noteOldAnnouncement(payload.toString());
    // A stored command would undo, at each reconnect, whatever has been set since.
    else if (!isStored) this.obey(message);
    this.syncSoon();
  }

  private obey({ topic, payload, mayBeOld, arrivedAtMs }: Incoming): void {
    if (this.panel.isClosed) return;
    try {
      const entity = this.entities.find(({ id }) => this.topics.command(id) === topic);
      if (!entity?.obey) return;
      const command = readPayload(payload) as string;
      // A reconnect, ours or a bridge's, must not open a door.
      if (mayBeOld && entity.switchesOn?.(command)) return;
      entity.obey(command, arrivedAtMs);
    } catch (error) {
      this.settings.onError(asLcdError(error, 'BAD_PAYLOAD'), topic);
    }
  }

  /** A digit of a code comes with no `key`. */
  private reportKey({ key, event }: MaskedKeyEvent): void {
    if (key && this.broker.canSend)
      this.broker.publish(
        this.topics.state(keyEntityId(key.number)),
        JSON.stringify({ event_type: event }),
        false,
      );
  }
}
