import { createRequire } from 'node:module';
import type { IClientOptions, MqttClient } from 'mqtt';

export type BrokerState =
  'connecting' | 'connected' | 'loginRefused' | 'noSuchHost' | 'refused' | 'tlsFailed' | 'noAnswer';

export interface BrokerListener {
  onConnect(): void;
  onMessage(topic: string, payload: Buffer, isRetained: boolean): void;
  /** Told of each new state. `reason` is the system's own code, if it gave one. */
  onState(state: BrokerState, reason: string): void;
}

const RECONNECT_MS = 2000;
const CONNECT_TIMEOUT_MS = 5000;
const KEEP_ALIVE_SECONDS = 15;
/** How long the last messages get to leave. */
const GOODBYE_MS = 500;
/** CONNACK's codes for a bad user name or password, and for no authority. */
const LOGIN_CODES = ['4', '5'];

function stateFor(code: string): BrokerState {
  if (LOGIN_CODES.includes(code)) return 'loginRefused';
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return 'noSuchHost';
  if (code === 'ECONNREFUSED') return 'refused';
  return /CERT|TLS|SSL|SIGNATURE|EPROTO/.test(code) ? 'tlsFailed' : 'noAnswer';
}

/** One connection that keeps trying, and keeps nothing for later. */
export class Broker {
  state: BrokerState = 'connecting';
  private client: MqttClient | undefined;
  private readonly opening: NodeJS.Immediate;
  private hasFailedAttempt = false;
  private isEnded = false;

  constructor(
    options: IClientOptions,
    private readonly listener: BrokerListener,
  ) {
    // Loading MQTT.js takes a while, and a deploy must not wait for it.
    this.opening = setImmediate(() => this.open(options));
  }

  /** False also while the broker is not reading, since more would only pile up. */
  get canSend(): boolean {
    return this.client?.connected === true && !this.client.stream.writableNeedDrain;
  }

  /** Dropped if there is no connection. */
  publish(topic: string, payload: string, retain: boolean): void {
    if (this.client?.connected) this.client.publish(topic, payload, { qos: 0, retain });
  }

  subscribe(topics: string[]): void {
    this.client?.subscribe(topics, { qos: 0 });
  }

  /** Returns at once. Without a goodbye the broker sends the last will. */
  end(): void {
    const { client } = this;
    this.isEnded = true;
    clearImmediate(this.opening);
    if (!client) return;
    client.end(!client.connected);
    setTimeout(() => client.stream.destroy(), GOODBYE_MS).unref();
  }

  private open(options: IClientOptions): void {
    try {
      const { connect } = createRequire(__filename)('mqtt') as {
        connect: (options: IClientOptions) => MqttClient;
      };
      this.client = connect({
        ...options,
        clientId: `rohm-lcd-${crypto.randomUUID().slice(-12)}`,
        clean: true,
        keepalive: KEEP_ALIVE_SECONDS,
        connectTimeout: CONNECT_TIMEOUT_MS,
        reconnectPeriod: RECONNECT_MS,
        reconnectOnConnackError: true,
        resubscribe: false,
        queueQoSZero: false,
        // Its cache of numbers costs megabytes.
        writeCache: false,
      });
      this.follow(this.client);
    } catch (error) {
      // A certificate or key that cannot be read throws here.
      this.fail(error);
    }
  }

  private follow(client: MqttClient): void {
    client.on('connect', () => {
      this.enter('connected');
      if (!this.isEnded) this.listener.onConnect();
    });
    client.on('message', (topic, payload, { retain }) => {
      if (!this.isEnded) this.listener.onMessage(topic, payload, retain);
    });
    client.on('error', (error) => this.fail(error));
    client.on('close', () => {
      if (!this.hasFailedAttempt)
        this.enter(this.state === 'connected' ? 'connecting' : 'noAnswer');
      this.hasFailedAttempt = false;
    });
  }

  /** A broker may cut the line after a refusal, which must not hide the refusal. */
  private fail(error: unknown): void {
    const { code = '' } = error as { code?: string | number };
    if (!this.hasFailedAttempt) this.enter(stateFor(String(code)), String(code));
    this.hasFailedAttempt = true;
  }

  private enter(state: BrokerState, reason = ''): void {
    if (state === this.state || this.isEnded) return;
    this.state = state;
    this.listener.onState(state, reason);
  }
}
