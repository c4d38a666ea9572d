import type { MqttClient } from 'mqtt';
import { Alarm, type Clock } from '../../../lib/base/clock';
import { MQTT_5 } from './dial';
import type { Inbox, Incoming, Subscriptions } from './inbox';

/** What a broker's rules can keep from a connection, the worst first. */
export const LIMITS = [
  'commandsRefused',
  'publishingRefused',
  'messagesDropped',
  'topicsRefused',
] as const;

export type Limit = (typeof LIMITS)[number];

export interface RightsSettings {
  client: MqttClient;
  clock: Clock;
  inbox: Inbox;
  subscriptions: Subscriptions;
  /** `limit` may have changed. */
  onChange(): void;
  /** The broker now allows something that it did not. */
  onMended(): void;
}

/** A retained message on a topic that we subscribe to, which has not come back yet. */
interface Unheard {
  payload: string;
  isRepeated: boolean;
  verdict?: 'publishingRefused' | 'messagesDropped';
}

/** How long a message gets to come back. */
const ECHO_MS = 2000;
/** How often the broker is asked again for what it has denied. */
const RETRY_MS = 10000;

/**
 * Knows what the broker's rules deny to one connection, and keeps asking for it. Some brokers grant
 * every subscription and then deliver nothing, so our own messages are expected back.
 */
export class Rights {
  private readonly unheard = new Map<string, Unheard>();
  private readonly nextCheck: Alarm;
  private isStopped = false;

  constructor(private readonly settings: RightsSettings) {
    this.nextCheck = new Alarm(settings.clock);
    this.planCheck();
  }

  /** The worst one, with the topics that show it. */
  get limit(): { name: Limit; topics: readonly string[] } | undefined {
    const limits = LIMITS.map((name) => ({ name, topics: this.topicsUnder(name) }));
    return limits.find(({ topics }) => topics.length > 0);
  }

  noteRetained(topic: string, payload: string): void {
    const { subscriptions, inbox } = this.settings;
    if (!subscriptions.states.includes(topic) || inbox.refused.includes(topic)) return;
    this.unheard.set(topic, { isRepeated: false, ...this.unheard.get(topic), payload });
    this.planCheck();
  }

  /** Whoever has sent it, our own message must not be repeated over it. */
  noteReceived({ topic }: Incoming): void {
    const unheard = this.unheard.get(topic);
    this.unheard.delete(topic);
    if (unheard?.verdict) this.settings.onMended();
  }

  stop(): void {
    this.isStopped = true;
    this.nextCheck.cancel();
  }

  private topicsUnder(limit: Limit): readonly string[] {
    const { inbox, subscriptions } = this.settings;
    if (limit === 'topicsRefused') return inbox.refused;
    if (limit === 'commandsRefused')
      return inbox.refused.filter((filter) => filter === subscriptions.commands);
    return [...this.unheard].filter(([, { verdict }]) => verdict === limit).map(([topic]) => topic);
  }

  private planCheck(): void {
    const { limit } = this;
    if (this.isStopped || this.nextCheck.isSet) return;
    if (!limit && this.unheard.size === 0) return;
    this.nextCheck.set(limit ? RETRY_MS : ECHO_MS, () => this.check());
  }

  private check(): void {
    const { inbox } = this.settings;
    inbox.retryRefused(() => this.settings.onMended());
    if (this.unheard.size === 0) return this.planCheck();
    // In a process that was frozen, what has come back may still be unread.
    inbox.roundTrip(() => {
      for (const [topic, unheard] of this.unheard) this.repeat(topic, unheard);
      this.settings.onChange();
      this.planCheck();
    });
  }

  /** MQTT 5 answers a message of QoS 1 with whether it was allowed. 3.1.1 has no such answer. */
  private repeat(topic: string, unheard: Unheard): void {
    const { client } = this.settings;
    if (unheard.isRepeated) unheard.verdict ??= 'messagesDropped';
    unheard.isRepeated = true;
    const qos = client.options.protocolVersion === MQTT_5 ? 1 : 0;
    client.publish(topic, unheard.payload, { qos, retain: true }, (error) => {
      const latest = this.unheard.get(topic);
      if (!latest || this.isStopped) return;
      // An error without the broker's code is only a lost connection.
      const isRefused = typeof (error as { code?: unknown } | undefined)?.code === 'number';
      if (isRefused) {
        latest.verdict = 'publishingRefused';
        this.settings.onChange();
      } else if (!error && latest.verdict === 'publishingRefused') this.settings.onMended();
    });
  }
}
