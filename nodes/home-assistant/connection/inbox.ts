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
const SEND_NO_RETAINED = 2;
/** In a SUBACK, in both versions. Lower codes are the granted QoS. */
const FIRST_FAILURE_CODE = 128;

/** The subscriptions of one connection, and what can be known of each message's age. */
export class Inbox {
  /** The filters that the broker has refused. */
  refused: readonly string[] = [];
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
    this.subscribe(Object.keys(this.filters), (refused) => {
      this.refused = refused;
      // The timer alone could run out in a frozen process, with those messages still unread.
      this.settling.set(SETTLE_MS, () => this.roundTrip(settle));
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

  /** Asks again for what was refused. `onGranted` is called if the broker now allows any of it. */
  retryRefused(onGranted: () => void): void {
    if (this.refused.length === 0) return;
    this.subscribe(this.refused, (refused) => {
      if (refused.length < this.refused.length) onGranted();
    });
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

  private subscribe(names: readonly string[], onAnswer: (refused: string[]) => void): void {
    const { filters } = this;
    const wanted = Object.fromEntries(names.map((name) => [name, filters[name]]));
    this.client.subscribe(wanted, (_error, _grants, answer) => {
      // With no answer, the connection has been lost.
      if (!answer || this.isStopped) return;
      // The codes come in the order of the packet's filters, which is that of the keys.
      const codes = answer.granted as number[];
      onAnswer(Object.keys(wanted).filter((_name, index) => codes[index] >= FIRST_FAILURE_CODE));
    });
  }

  /** Every broker must answer an unsubscription, even from a topic that was never subscribed to. */
  roundTrip(onAnswer: () => void): void {
    this.client.unsubscribe(this.subscriptions.unused, (_error, answer) => {
      // With no answer, the connection has been lost.
      if (answer && !this.isStopped) onAnswer();
    });
  }
}
