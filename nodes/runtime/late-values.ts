import type { NodeMessage } from 'node-red';
import { Alarm, type Clock } from '../../lib/base/clock';
import { LcdError, messageOf } from '../../lib/base/errors';
import { isRecord } from '../../lib/values/basic';

/** Gives a message's value, or throws why it has none. */
export type ValueReader = (msg: NodeMessage) => unknown;

type LookUp = (msg: NodeMessage, answer: (error: unknown, value: unknown) => void) => void;

/** A context store that has died must not hold up a deploy. */
const CLOSING_WAIT_MS = 2000;
/** How long a value that has arrived waits for earlier ones. It is short, since the value may switch a port off. */
const OVERTAKING_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 30_000;

/** A message that waits for its value, or for those of earlier messages. */
interface Waiting {
  askedAtMs: number;
  take(read: ValueReader, askedAtMs: number): void;
  /** Undefined until its answer has come. */
  read?: ValueReader;
}

function failing(error: LcdError): ValueReader {
  return () => {
    throw error;
  };
}

/** JSONata throws plain objects. */
export function reasonOf(error: unknown): string {
  return isRecord(error) && typeof error.message === 'string' ? error.message : messageOf(error);
}

/** Values from a context store or an expression. They may come late and in any order, and are handed on in the order of their messages. */
export class LateValues {
  private readonly queue: Waiting[] = [];
  private readonly closingLimit: Alarm;
  private readonly overtakingLimit: Alarm;
  private readonly longestLimit: Alarm;
  private onEmpty: (() => void) | undefined;

  constructor(
    private readonly lookUp: LookUp,
    private readonly clock: Clock,
  ) {
    this.closingLimit = new Alarm(clock);
    this.overtakingLimit = new Alarm(clock);
    this.longestLimit = new Alarm(clock);
  }

  request(msg: NodeMessage, take: Waiting['take']): void {
    const waiting: Waiting = { askedAtMs: this.clock.monotonicMs(), take };
    const answer = (error: unknown, value?: unknown): void => {
      if (waiting.read) return;
      waiting.read = error
        ? failing(new LcdError('BAD_PAYLOAD', `The value could not be read: ${reasonOf(error)}`))
        : () => value;
      if (waiting === this.queue[0]) this.handOn();
      else if (!this.overtakingLimit.isSet)
        this.overtakingLimit.set(OVERTAKING_WAIT_MS, () => this.giveUpOnOvertaken());
    };
    this.queue.push(waiting);
    if (!this.longestLimit.isSet) this.limitOldestWait();
    try {
      this.lookUp(msg, answer);
    } catch (error) {
      answer(error);
    }
  }

  /** Calls back once every waiting message has been handed on. */
  close(onEmpty: () => void): void {
    const error = new LcdError('CLOSED', 'The node stopped before its value had come.');
    this.onEmpty = onEmpty;
    this.closingLimit.set(CLOSING_WAIT_MS, () => this.giveUp(this.queue, error));
    this.handOn();
  }

  private limitOldestWait(): void {
    const [oldest] = this.queue;
    const leftMs = oldest.askedAtMs + LONGEST_WAIT_MS - this.clock.monotonicMs();
    this.longestLimit.set(leftMs, () => {
      this.giveUp([oldest]);
      if (this.queue.length > 0) this.limitOldestWait();
    });
  }

  private giveUpOnOvertaken(): void {
    const lastAnswered = this.queue.findLastIndex(({ read }) => read);
    this.giveUp(this.queue.slice(0, lastAnswered + 1));
  }

  private giveUp(
    queue: readonly Waiting[],
    error = new LcdError('TOO_LATE', "This message's value did not come in time."),
  ): void {
    for (const waiting of queue) waiting.read ??= failing(error);
    this.handOn();
  }

  private handOn(): void {
    const { queue } = this;
    while (queue.at(0)?.read) {
      const [waiting] = queue.splice(0, 1);
      if (waiting.read) waiting.take(waiting.read, waiting.askedAtMs);
    }
    if (!queue.some(({ read }) => read)) this.overtakingLimit.cancel();
    if (queue.length > 0) return;
    const { onEmpty } = this;
    this.longestLimit.cancel();
    this.closingLimit.cancel();
    this.onEmpty = undefined;
    onEmpty?.();
  }
}
