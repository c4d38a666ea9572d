import type { IClientOptions, MqttClient } from 'mqtt';
import { Alarm, type Clock } from '../../lib/base/clock';
import { Inbox, type Incoming, type Subscriptions } from './inbox';
import type { Connect } from './mqtt-client';

export type BrokerState =
  'connecting' | 'connected' | 'loginRefused' | 'noSuchHost' | 'refused' | 'tlsFailed' | 'noAnswer';

export interface BrokerSettings {
  clock: Clock;
  connect: Connect;
  options: IClientOptions;
  subscriptions: Subscriptions;
  onMessage(message: Incoming): void;
  /**
   * Told of each new state. `reason` is the system's own code, if it gave one. `connected` comes
   * only after the retained messages that the subscriptions bring.
   */
  onState(state: BrokerState, reason: string): void;
}

const MQTT_5 = 5;
const MQTT_3_1_1 = 4;
type Version = typeof MQTT_5 | typeof MQTT_3_1_1;

/** How far one try at a connection has come. */
interface Attempt {
  version: Version;
  /** Something has taken the TCP connection. */
  isReached: boolean;
  /** Of the first error, since a broker may cut the line after a refusal. */
  errorCode?: string;
}

const RECONNECT_MS = 2000;
const CONNECT_TIMEOUT_MS = 5000;
const KEEP_ALIVE_SECONDS = 15;
/** How long the last messages get to leave. */
const GOODBYE_MS = 500;
/** CONNACK's codes for a bad user name or password, and for no authority: in 3.1.1, then in 5. */
const LOGIN_CODES = ['4', '5', '134', '135'];
/** CONNACK's codes for a version that the broker does not speak. */
const VERSION_CODES = ['1', '132'];

function codeOf(error: unknown): string {
  const { code = '' } = error as { code?: string | number };
  return String(code);
}

function stateFor(code: string): BrokerState {
  if (LOGIN_CODES.includes(code)) return 'loginRefused';
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return 'noSuchHost';
  if (code === 'ECONNREFUSED') return 'refused';
  return /CERT|TLS|SSL|SIGNATURE|EPROTO/.test(code) ? 'tlsFailed' : 'noAnswer';
}

/** One connection that keeps trying, in MQTT 5 if it can, and keeps nothing for later. */
export class Broker {
  state: BrokerState = 'connecting';
  private client: MqttClient | undefined;
  private inbox: Inbox | undefined;
  /** Starts the next attempt or, after the end, cuts the line. */
  private readonly next: Alarm;
  private hasSpokenMqtt5 = false;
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

  /** Dropped if there is no connection. */
  publish(topic: string, payload: string, retain: boolean): void {
    if (this.client?.connected) this.client.publish(topic, payload, { qos: 0, retain });
  }

  /** Returns at once. Without a goodbye the broker sends the last will. */
  end(): void {
    const { client } = this;
    this.isEnded = true;
    this.next.cancel();
    this.inbox?.stop();
    if (!client) return;
    this.next.set(GOODBYE_MS, () => client.stream.destroy());
    client.end(!client.connected);
  }

  private open(version: Version): void {
    const attempt: Attempt = { version, isReached: false };
    try {
      this.client = this.settings.connect({
        ...this.settings.options,
        protocolVersion: version,
        clientId: `rohm-lcd-${crypto.randomUUID().slice(-12)}`,
        clean: true,
        keepalive: KEEP_ALIVE_SECONDS,
        connectTimeout: CONNECT_TIMEOUT_MS,
        // Each attempt has its own client, since a client keeps to one version.
        reconnectPeriod: 0,
        queueQoSZero: false,
        // Its cache of numbers costs megabytes.
        writeCache: false,
      });
      this.follow(this.client, attempt);
    } catch (error) {
      // A certificate or key that cannot be read throws here.
      this.tryAgain({ ...attempt, errorCode: codeOf(error) });
    }
  }

  private follow(client: MqttClient, attempt: Attempt): void {
    const { clock, subscriptions } = this.settings;
    let inbox: Inbox | undefined;
    client.stream.once('connect', () => {
      attempt.isReached = true;
    });
    client.on('connect', () => {
      if (this.isEnded) return;
      this.hasSpokenMqtt5 = attempt.version === MQTT_5;
      inbox = new Inbox(client, clock, subscriptions, () => this.enter('connected'));
      this.inbox = inbox;
    });
    client.on('message', (topic, payload, packet) => {
      if (inbox && !this.isEnded) this.settings.onMessage(inbox.read(topic, payload, packet));
    });
    client.on('error', (error) => {
      attempt.errorCode ??= codeOf(error);
    });
    client.once('close', () => {
      inbox?.stop();
      this.client = undefined;
      if (this.isEnded) this.next.cancel();
      else this.tryAgain(attempt);
    });
  }

  private tryAgain(attempt: Attempt): void {
    const { errorCode } = attempt;
    if (this.mayLackMqtt5(attempt)) return this.open(MQTT_3_1_1);
    this.next.set(RECONNECT_MS, () => this.open(MQTT_5));
    if (errorCode !== undefined) this.enter(stateFor(errorCode), errorCode);
    else this.enter(this.state === 'connected' ? 'connecting' : 'noAnswer');
  }

  /**
   * An old broker should refuse the version, but may hang up or say nothing. So does one that is
   * restarting, and that must not cost the connection its MQTT 5.
   */
  private mayLackMqtt5({ version, isReached, errorCode = '' }: Attempt): boolean {
    if (version !== MQTT_5) return false;
    if (VERSION_CODES.includes(errorCode)) return true;
    return isReached && !this.hasSpokenMqtt5 && stateFor(errorCode) === 'noAnswer';
  }

  private enter(state: BrokerState, reason = ''): void {
    if (state === this.state) return;
    this.state = state;
    this.settings.onState(state, reason);
  }
}
