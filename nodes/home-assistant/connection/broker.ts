import type { IClientOptions, MqttClient } from 'mqtt';
import { Alarm, type Clock } from '../../../lib/base/clock';
import { Inbox, type Incoming, type Subscriptions } from './inbox';
import type { Connect } from './mqtt-client';
import { problemOf, reasonOf, type Failure, type Problem } from './problems';

export type BrokerState = 'connecting' | 'connected' | Problem;

export interface BrokerSettings {
  clock: Clock;
  connect: Connect;
  options: IClientOptions;
  subscriptions: Subscriptions;
  onMessage: (message: Incoming) => void;
  /**
   * Called when `state` or `limit` changes. `reason` is a problem's code, or the refused topics.
   * `connected` comes only after the retained messages that the subscriptions bring.
   */
  onState(state: BrokerState, reason: string): void;
}

const MQTT_5 = 5;
const MQTT_3_1_1 = 4;
type Version = typeof MQTT_5 | typeof MQTT_3_1_1;

const RECONNECT_MS = 2000;
/** How long the last messages get to leave before the socket is destroyed. */
const GOODBYE_MS = 500;
const VERSION_REFUSED_CODES: readonly Failure['code'][] = [1, 132];

const CLIENT_OPTIONS: IClientOptions = {
  clean: true,
  keepalive: 15,
  connectTimeout: 5000,
  // Each try has its own client, since a client keeps to one version of MQTT.
  reconnectPeriod: 0,
  queueQoSZero: false,
  // Its cache of numbers costs megabytes.
  writeCache: false,
};

/** One connection that keeps trying, in MQTT 5 if it can, and queues nothing for later. */
export class Broker {
  state: BrokerState = 'connecting';
  /** Set while it is connected but the broker's rules deny some topics. The others still work. */
  limit: 'topicsRefused' | undefined;
  private client: MqttClient | undefined;
  private inbox: Inbox | undefined;
  /** Starts the next try or, after `end`, destroys the socket. */
  private readonly next: Alarm;
  /** The version of the last connection that the broker accepted. */
  private acceptedVersion: Version | undefined;
  private isEnded = false;

  constructor(private readonly settings: BrokerSettings) {
    this.next = new Alarm(settings.clock);
    // Loading MQTT.js takes a while, and a deploy must not wait for it.
    this.next.set(0, () => this.open(MQTT_5));
  }

  /** False also while the broker is not reading, since more would only pile up. */
  get canSend(): boolean {
    return this.client?.connected === true && !this.client.stream.writableNeedDrain;
  }

  /** The message is dropped if there is no connection. */
  publish(topic: string, payload: string, retain: boolean): void {
    if (!this.client?.connected) return;
    this.client.publish(topic, payload, { qos: 0, retain });
    this.inbox?.expectBack(topic);
  }

  /** Returns at once, so that a silent broker cannot hold up a deploy. */
  end(): void {
    const { client } = this;
    this.isEnded = true;
    this.next.cancel();
    this.inbox?.stop();
    if (!client) return;
    this.next.set(GOODBYE_MS, () => client.stream.destroy());
    client.end(!client.connected);
  }

  private open(protocolVersion: Version): void {
    const { connect, options } = this.settings;
    const clientId = `rohm-lcd-${crypto.randomUUID().slice(-12)}`;
    try {
      this.client = connect({ ...options, ...CLIENT_OPTIONS, clientId, protocolVersion });
      this.follow(this.client, protocolVersion);
    } catch (error) {
      // A certificate or a key cannot be read.
      this.tryLater(error as Failure);
    }
  }

  private follow(client: MqttClient, version: Version): void {
    const { clock, subscriptions, onMessage } = this.settings;
    let isReached = false;
    // The first failure counts, since a broker may reset the socket after it has refused.
    let failure: Failure | undefined;
    client.stream.once('connect', () => {
      isReached = true;
    });
    client.on('error', (error) => {
      failure ??= error;
    });
    client.on('disconnect', ({ reasonCode }) => {
      // The code 0 is an ordinary goodbye.
      failure ??= reasonCode ? { code: reasonCode } : {};
    });
    client.on('connect', () => {
      if (this.isEnded) return;
      this.acceptedVersion = version;
      this.inbox = new Inbox(client, clock, subscriptions, onMessage, (refused) =>
        this.enter(
          'connected',
          refused.join(', '),
          refused.length > 0 ? 'topicsRefused' : undefined,
        ),
      );
    });
    client.once('close', () => {
      this.inbox?.stop();
      this.inbox = undefined;
      this.client = undefined;
      failure ??= {};
      if (this.isEnded) this.next.cancel();
      else if (version === MQTT_5 && this.mayLackMqtt5(failure, isReached)) this.open(MQTT_3_1_1);
      else this.tryLater(failure);
    });
  }

  /**
   * An old broker should refuse the version, but may hang up or say nothing. So may a new one that
   * is restarting. That one must keep its MQTT 5, in which old commands are easier to recognise.
   */
  private mayLackMqtt5(failure: Failure, isReached: boolean): boolean {
    if (VERSION_REFUSED_CODES.includes(failure.code)) return true;
    if (this.acceptedVersion === MQTT_5) return false;
    const problem = problemOf(failure);
    return problem === 'hungUp' || problem === 'wrongPort' || (problem === 'noAnswer' && isReached);
  }

  private tryLater(failure: Failure): void {
    this.next.set(RECONNECT_MS, () => this.open(MQTT_5));
    const hasBrokersReason = typeof failure.code === 'number';
    // A lost connection is a problem only if the next try fails too.
    if (this.state === 'connected' && !hasBrokersReason) return this.enter('connecting');
    const problem = problemOf(failure);
    const hasPortWorked = this.acceptedVersion !== undefined;
    this.enter(problem === 'wrongPort' && hasPortWorked ? 'hungUp' : problem, reasonOf(failure));
  }

  private enter(state: BrokerState, reason = '', limit?: Broker['limit']): void {
    if (state === this.state && limit === this.limit) return;
    this.state = state;
    this.limit = limit;
    this.settings.onState(state, reason);
  }
}
