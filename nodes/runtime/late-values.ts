import type { NodeMessage } from 'node-red';
import { Alarm, type Clock } from '../../lib/base/clock';
import { LcdError, messageOf } from '../../lib/base/errors';
import { isRecord } from '../../lib/base/values';

/** Gives a message's value, or throws why it has none. */
export type ValueReader = (msg: NodeMessage) => unknown;

type LookUp = (msg: NodeMessage, answer: (error: unknown, value: unknown) => void) => void;

/** A context store that has died must not hold up a deploy. */
const CLOSING_WAIT_MS = 2000;
/** How long a value that has come waits for those before it. It may be an off. */
const OVERTAKING_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 30_000;

interface Turn {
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
  private readonly turns: Turn[] = [];
  private readonly closingLimit: Alarm;
  private readonly overtakingLimit: Alarm;
  private readonly longestLimit: Alarm;
  private onDrained: (() => void) | undefined;

  constructor(
    private readonly lookUp: LookUp,
    private readonly clock: Clock,
  ) {
    this.closingLimit = new Alarm(clock);
    this.overtakingLimit = new Alarm(clock);
    this.longestLimit = new Alarm(clock);
  }

  request(msg: NodeMessage, take: Turn['take']): void {
    const turn: Turn = { askedAtMs: this.clock.monotonicMs(), take };
    const answer = (error: unknown, value?: unknown): void => {
      if (turn.read) return;
      turn.read = error
        ? failing(new LcdError('BAD_PAYLOAD', `The value could not be read: ${reasonOf(error)}`))
        : () => value;
      if (turn === this.turns[0]) this.handOn();
      else if (!this.overtakingLimit.isSet)
        this.overtakingLimit.set(OVERTAKING_WAIT_MS, () => this.giveUpOnOvertaken());
    };
    this.turns.push(turn);
    if (!this.longestLimit.isSet) this.awaitOldest();
    try {
      this.lookUp(msg, answer);
    } catch (error) {
      answer(error);
    }
  }

  /** Calls back once every message has had its turn. */
  close(onDrained: () => void): void {
    const error = new LcdError('CLOSED', 'The node stopped before its value had come.');
    this.onDrained = onDrained;
    this.closingLimit.set(CLOSING_WAIT_MS, () => this.giveUp(this.turns, error));
    this.handOn();
  }

  private awaitOldest(): void {
    const [oldest] = this.turns;
    const leftMs = oldest.askedAtMs + LONGEST_WAIT_MS - this.clock.monotonicMs();
    this.longestLimit.set(leftMs, () => {
      this.giveUp([oldest]);
      if (this.turns.length > 0) this.awaitOldest();
    });
  }

  private giveUpOnOvertaken(): void {
    const lastAnswered = this.turns.findLastIndex(({ read }) => read);
    this.giveUp(this.turns.slice(0, lastAnswered + 1));
  }

  private giveUp(
    turns: readonly Turn[],
    error = new LcdError('TOO_LATE', "This message's value did not come in time."),
  ): void {
    for (const turn of turns) turn.read ??= failing(error);
    this.handOn();
  }

  private handOn(): void {
    const { turns } = this;
    while (turns.at(0)?.read) {
      const [turn] = turns.splice(0, 1);
      if (turn.read) turn.take(turn.read, turn.askedAtMs);
    }
    if (!turns.some(({ read }) => read)) this.overtakingLimit.cancel();
    if (turns.length > 0) return;
    const { onDrained } = this;
    this.longestLimit.cancel();
    this.closingLimit.cancel();
    this.onDrained = undefined;
    onDrained?.();
  }
}
