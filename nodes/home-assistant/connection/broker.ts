import type { IClientOptions, MqttClient } from 'mqtt';
import { Alarm, type Clock } from '../../../lib/base/clock';
import { dial, MQTT_3_1_1, MQTT_5, noteError } from './dial';
import { Inbox, type Incoming, type Subscriptions } from './inbox';
import type { Connect } from './mqtt-client';
import { PortProbe } from './port-probe';
import { diagnose, type Diagnosis, type Evidence, type Problem } from './problems';
import { Rights, type Limit } from './rights';

export type BrokerState = 'connecting' | 'connected' | Problem;

export interface BrokerSettings {
  clock: Clock;
  connect: Connect;
  options: IClientOptions;
  subscriptions: Subscriptions;
  onMessage(message: Incoming): void;
  /**
   * Told of each new state and each new limit. `reason` is the code behind a problem, or the topics
   * under a limit. `connected` comes only after the retained messages that the subscriptions bring.
   */
  onState(state: BrokerState, reason: string): void;
}

type Version = typeof MQTT_5 | typeof MQTT_3_1_1;

const RECONNECT_MS = 2000;
/** How long the last messages get to leave. */
const GOODBYE_MS = 500;
/** The other side has given no reason. */
const SILENCES: readonly Problem[] = ['hungUp', 'noAnswer'];
/** What a broker may do that does not understand MQTT 5. */
const SIGNS_OF_OLD_BROKER: readonly Problem[] = [
  ...SILENCES,
  'protocolError',
  'clientIdRefused',
  'featureMissing',
  'turnedAway',
];
/** What a port may do that speaks another protocol than the address says. */
const SIGNS_OF_OTHER_PROTOCOL: readonly Problem[] = [
  ...SILENCES,
  'webServer',
  'wrongPath',
  'notBroker',
];

/** One connection that keeps trying, in MQTT 5 if it can, and keeps nothing for later. */
export class Broker {
  state: BrokerState = 'connecting';
  /** What the broker's rules deny while the state is `connected`. All else goes on. */
  limit: Limit | undefined;
  private client: MqttClient | undefined;
  private inbox: Inbox | undefined;
  private rights: Rights | undefined;
  /** Kept for as long as the port fails in the same way. */
  private probed: { problem: Problem; probe: PortProbe } | undefined;
  /** Starts the next attempt or, after a goodbye, cuts the line. */
  private readonly next: Alarm;
  /** Of the last connection that was accepted. */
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

  /** Dropped if there is no connection. */
  publish(topic: string, payload: string, retain: boolean): void {
    if (!this.client?.connected) return;
    this.client.publish(topic, payload, { qos: 0, retain });
    if (retain) this.rights?.noteRetained(topic, payload);
  }

  /** Returns at once. Without a goodbye the broker sends the last will. */
  end(): void {
    this.isEnded = true;
    this.next.cancel();
    this.dropProbe();
    this.sayGoodbye();
  }

  private sayGoodbye(): void {
    const { client } = this;
    this.stopListening();
    if (!client) return;
    this.next.set(GOODBYE_MS, () => client.stream.destroy());
    client.end(!client.connected);
  }

  private stopListening(): void {
    this.inbox?.stop();
    this.rights?.stop();
    this.inbox = undefined;
    this.rights = undefined;
  }

  private open(version: Version): void {
    const { connect, options } = this.settings;
    const evidence: Evidence = { isReached: false };
    try {
      this.client = dial(connect, { ...options, protocolVersion: version }, evidence);
      this.follow(this.client, version, evidence);
    } catch (error) {
      noteError(evidence, error);
      this.tryAgain(version, evidence);
    }
  }

  private follow(client: MqttClient, version: Version, evidence: Evidence): void {
    const { clock, subscriptions } = this.settings;
    client.on('connect', () => {
      if (this.isEnded) return;
      this.acceptedVersion = version;
      this.dropProbe();
      const inbox: Inbox = new Inbox(client, clock, subscriptions, () => this.begin(client, inbox));
      this.inbox = inbox;
    });
    client.on('message', (topic, payload, packet) => {
      if (!this.inbox) return;
      const message = this.inbox.read(topic, payload, packet);
      this.settings.onMessage(message);
      this.rights?.noteReceived(message);
    });
    client.once('close', () => {
      this.stopListening();
      this.client = undefined;
      if (this.isEnded) this.next.cancel();
      else this.tryAgain(version, evidence);
    });
  }

  private begin(client: MqttClient, inbox: Inbox): void {
    const { clock, subscriptions } = this.settings;
    const enterConnected = (): void => {
      const limit = this.rights?.limit;
      this.enter('connected', limit?.topics.join(', '), limit?.name);
    };
    // A new connection reads all that was missed, and sends all that was lost.
    const onMended = (): void => this.sayGoodbye();
    this.rights = new Rights({
      client,
      clock,
      inbox,
      subscriptions,
      onChange: enterConnected,
      onMended,
    });
    enterConnected();
  }

  private tryAgain(version: Version, evidence: Evidence): void {
    const diagnosis = diagnose(evidence);
    const { problem, reason } = diagnosis;
    if (version === MQTT_5 && this.mayLackMqtt5(problem, evidence)) return this.open(MQTT_3_1_1);
    this.next.set(RECONNECT_MS, () => this.open(MQTT_5));
    if (this.state === 'connected' && SILENCES.includes(problem)) return this.enter('connecting');
    if (this.mayBeOtherProtocol(problem, evidence)) return this.enterAfterProbe(diagnosis);
    this.dropProbe();
    this.enter(problem, reason);
  }

  /**
   * An old broker should refuse the version, but may hang up or say nothing. So does one that is
   * restarting, and that must not cost the connection its MQTT 5.
   */
  private mayLackMqtt5(problem: Problem, { isReached }: Evidence): boolean {
    if (problem === 'versionRefused') return true;
    return isReached && this.acceptedVersion !== MQTT_5 && SIGNS_OF_OLD_BROKER.includes(problem);
  }

  private mayBeOtherProtocol(problem: Problem, { isReached }: Evidence): boolean {
    return isReached && !this.acceptedVersion && SIGNS_OF_OTHER_PROTOCOL.includes(problem);
  }

  private enterAfterProbe(diagnosis: Diagnosis): void {
    const { connect, options } = this.settings;
    const { problem, reason } = diagnosis;
    if (this.probed?.problem !== problem) {
      this.dropProbe();
      const probe = new PortProbe(connect, options, () => this.enterAfterProbe(diagnosis));
      this.probed = { problem, probe };
    }
    const { isRunning, finding } = this.probed.probe;
    if (finding) this.enter(finding);
    else if (!isRunning) this.enter(problem, reason);
  }

  private dropProbe(): void {
    this.probed?.probe.stop();
    this.probed = undefined;
  }

  private enter(state: BrokerState, reason = '', limit?: Limit): void {
    if (state === this.state && limit === this.limit) return;
    this.state = state;
    this.limit = limit;
    this.settings.onState(state, reason);
  }
}
