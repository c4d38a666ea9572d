import type { IPublishPacket, ISubscriptionMap, MqttClient } from 'mqtt';
import { Alarm, type Clock } from '../../../lib/base/clock';
import { Arrivals } from './arrivals';

export interface Subscriptions {
  /** Topics whose retained message is wanted. */
  states: readonly string[];
  /** A filter for topics whose retained messages are not. */
  commands: string;
  /** A topic that nobody subscribes to. */
  unused: string;
}

export interface Incoming {
  topic: string;
  payload: Buffer;
  /** The broker had kept it from before the subscription. */
  isStored: boolean;
  /** It may be a retained message from any time, which a bridge has passed on as new. */
  mayBeOld: boolean;
  /** The earliest moment at which it may have arrived, on the monotonic clock. */
  arrivedAtMs: number;
}

/** How long retained messages get to follow a subscription, also from beyond a bridge. */
const SETTLE_MS = 500;
/** How long our own message gets to come back. */
const ECHO_MS = 2000;
const SEND_NO_RETAINED = 2;
/** In a SUBACK, in both versions. Lower codes are the granted QoS. */
const FIRST_FAILURE_CODE = 128;

/** The subscriptions of one connection, and what can be known of each message's age. */
export class Inbox {
  private readonly arrivals: Arrivals;
  private readonly settling: Alarm;
  private readonly echoWait: Alarm;
  private refusedFilters: string[] = [];
  /** The topics on which we have published and have not had the message back. */
  private readonly unheard = new Set<string>();
  private isSettled = false;
  private isStopped = false;

  /** `onReady` is called once the retained messages have been read, and again when the refused topics may have changed. */
  constructor(
    private readonly client: MqttClient,
    clock: Clock,
    private readonly subscriptions: Subscriptions,
    private readonly onMessage: (message: Incoming) => void,
    private readonly onReady: (refused: readonly string[]) => void,
  ) {
    this.arrivals = new Arrivals(clock, (onAnswer) => this.roundTrip(onAnswer));
    this.settling = new Alarm(clock);
    this.echoWait = new Alarm(clock);
    client.on('message', (topic, payload, packet) => this.read(topic, payload, packet));
    this.subscribe();
  }

  /** Under its `acl_file`, Mosquitto grants every subscription and then drops messages without a word. */
  expectBack(topic: string): void {
    if (!this.subscriptions.states.includes(topic)) return;
    this.unheard.add(topic);
    // In a process that was frozen, what has come back may still be unread.
    this.echoWait.set(ECHO_MS, () => this.roundTrip(() => this.report()));
  }

  stop(): void {
    this.isStopped = true;
    this.arrivals.stop();
    this.settling.cancel();
    this.echoWait.cancel();
  }

  private subscribe(): void {
    const { states, commands } = this.subscriptions;
    const filters: ISubscriptionMap = {
      ...Object.fromEntries(states.map((topic) => [topic, { qos: 0 }])),
      // MQTT.js leaves out "retain as published" and "retain handling" in 3.1.1.
      [commands]: { qos: 0, rap: true, rh: SEND_NO_RETAINED },
    };
    const settle = (): void => {
      this.isSettled = true;
      this.onReady(this.refusedFilters);
    };
    this.client.subscribe(filters, (_error, _grants, answer) => {
      // With no answer, the connection has been lost.
      if (!answer || this.isStopped) return;
      const codes = answer.granted as number[];
      this.refusedFilters = Object.keys(filters).filter((_, at) => codes[at] >= FIRST_FAILURE_CODE);
      // The timer alone could run out in a frozen process, with the retained messages still unread.
      this.settling.set(SETTLE_MS, () => this.roundTrip(settle));
    });
  }

  private read(topic: string, payload: Buffer, { retain }: IPublishPacket): void {
    if (this.isStopped) return;
    // In MQTT 5 no stored command is sent, and the flag is the one that its publisher has set.
    const hasPublishersFlag =
      this.client.options.protocolVersion === 5 && !this.subscriptions.states.includes(topic);
    // This is how a retained command is cleared from the broker. It is no command itself.
    if (hasPublishersFlag && retain && payload.length === 0) return;
    this.onMessage({
      topic,
      payload,
      isStored: retain && !hasPublishersFlag,
      mayBeOld: retain || !this.isSettled,
      arrivedAtMs: this.arrivals.earliestMs,
    });
    const wasAwaited = this.unheard.delete(topic);
    if (wasAwaited && this.unheard.size === 0) this.report();
  }

  private report(): void {
    // While the wait runs, a message that is unheard may only be on its way.
    if (!this.isSettled || this.echoWait.isSet) return;
    this.onReady([...new Set([...this.refusedFilters, ...this.unheard])]);
  }

  /** Every broker must answer an unsubscription, even from a topic that was never subscribed to. */
  private roundTrip(onAnswer: () => void): void {
    this.client.unsubscribe(this.subscriptions.unused, (_error, answer) => {
      if (answer && !this.isStopped) onAnswer();
    });
  }
}
