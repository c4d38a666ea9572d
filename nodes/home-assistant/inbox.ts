import type { IPublishPacket, ISubscriptionMap, MqttClient } from 'mqtt';
import { Alarm, type Clock } from '../../lib/base/clock';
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
const SEND_NO_RETAINED = 2;

/** The subscriptions of one connection, and what can be known of each message's age. */
export class Inbox {
  private readonly arrivals: Arrivals;
  private readonly settling: Alarm;
  private isSettled = false;
  private isStopped = false;

  /** `onSettled` is called when all that comes with the subscriptions has been read. */
  constructor(
    private readonly client: MqttClient,
    clock: Clock,
    private readonly subscriptions: Subscriptions,
    onSettled: () => void,
  ) {
    this.arrivals = new Arrivals(clock, (onAnswer) => this.roundTrip(onAnswer));
    this.settling = new Alarm(clock);
    const settle = (): void => {
      this.isSettled = true;
      onSettled();
    };
    client.subscribe(this.filters, () => {
      // The timer alone could run out in a frozen process, with those messages still unread.
      if (!this.isStopped) this.settling.set(SETTLE_MS, () => this.roundTrip(settle));
    });
  }

  read(topic: string, payload: Buffer, { retain }: IPublishPacket): Incoming {
    // In MQTT 5 no stored command is sent, and the flag is the one that its publisher has set.
    const hasPublishersFlag = this.isMqtt5 && !this.subscriptions.states.includes(topic);
    return {
      topic,
      payload,
      isStored: retain && !hasPublishersFlag,
      mayBeOld: retain || !this.isSettled,
      arrivedAtMs: this.arrivals.earliestMs,
    };
  }

  stop(): void {
    this.isStopped = true;
    this.arrivals.stop();
    this.settling.cancel();
  }

  private get isMqtt5(): boolean {
    return this.client.options.protocolVersion === 5;
  }

  /** MQTT.js leaves out "retain as published" and "retain handling" in 3.1.1. */
  private get filters(): ISubscriptionMap {
    const { states, commands } = this.subscriptions;
    return {
      ...Object.fromEntries(states.map((topic) => [topic, { qos: 0 }])),
      [commands]: { qos: 0, rap: true, rh: SEND_NO_RETAINED },
    };
  }

  /** Every broker must answer an unsubscription, even from a topic that was never subscribed to. */
  private roundTrip(onAnswer: () => void): void {
    this.client.unsubscribe(this.subscriptions.unused, (_error, answer) => {
      // With no answer, the connection has been lost.
      if (answer && !this.isStopped) onAnswer();
    });
  }
}
