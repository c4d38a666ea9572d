import type { Node, NodeAPI, NodeMessage } from 'node-red';
import { Alarm } from '../../lib/clock';
import { badSetting, LcdError, messageOf } from '../../lib/errors';
import { systemClock } from '../../lib/system-clock';
import { isRecord, toNumber, toSwitch } from '../../lib/values';
import { readValueSetting } from '../shared/value-options';
import type { StoredNode } from './config';
import { pathReader } from './message-path';

/** Gives a message's value, or throws why it has none. */
export type ValueReader = (msg: NodeMessage) => unknown;

type LookUp = (msg: NodeMessage, answer: (error: unknown, value: unknown) => void) => void;

/** A context store that has died must not hold up a deploy. */
const CLOSING_WAIT_MS = 2000;

interface Turn {
  take(read: ValueReader): void;
  /** Undefined until its answer has come. */
  read?: ValueReader;
}

function failing(error: LcdError): ValueReader {
  return () => {
    throw error;
  };
}

/** Values from a context store or an expression. They may come late and in any order, and are handed on in the order of their messages. */
export class LateValues {
  private readonly turns: Turn[] = [];
  private readonly closingLimit = new Alarm(systemClock);
  private onDrained: (() => void) | undefined;

  constructor(private readonly lookUp: LookUp) {}

  request(msg: NodeMessage, take: Turn['take']): void {
    const turn: Turn = { take };
    const answer = (error: unknown, value?: unknown): void => {
      turn.read ??= error
        ? failing(new LcdError('BAD_PAYLOAD', `The value could not be read: ${reasonOf(error)}`))
        : () => value;
      this.handOn();
    };
    this.turns.push(turn);
    try {
      this.lookUp(msg, answer);
    } catch (error) {
      answer(error);
    }
  }

  /** Calls back once every message has had its turn. */
  close(onDrained: () => void): void {
    this.onDrained = onDrained;
    this.closingLimit.set(CLOSING_WAIT_MS, () => {
      for (const turn of this.turns)
        turn.read ??= failing(
          new LcdError('CLOSED', 'The node stopped before its value had come.'),
        );
      this.handOn();
    });
    this.handOn();
  }

  private handOn(): void {
    const { turns, onDrained } = this;
    while (turns.at(0)?.read) {
      const [turn] = turns.splice(0, 1);
      if (turn.read) turn.take(turn.read);
    }
    if (turns.length > 0 || !onDrained) return;
    this.closingLimit.cancel();
    this.onDrained = undefined;
    onDrained();
  }
}

/** JSONata throws plain objects. */
function reasonOf(error: unknown): string {
  return isRecord(error) && typeof error.message === 'string' ? error.message : messageOf(error);
}

function expressionValues(RED: NodeAPI, node: Node, text: string): LateValues {
  try {
    const expression = RED.util.prepareJSONataExpression(text, node);
    return new LateValues((msg, answer) =>
      RED.util.evaluateJSONataExpression(expression, msg, answer),
    );
  } catch (error) {
    throw badSetting('value', text, `a JSONata expression (${reasonOf(error)})`);
  }
}

export const readPayloadOf: ValueReader = (msg) => msg.payload;

/** Follows a node's `value` and `valueType`. Throws if they are wrong. */
export function valueSourceOf(
  RED: NodeAPI,
  node: Node,
  config: StoredNode,
): ValueReader | LateValues {
  const { type, text } = readValueSetting(config);
  if (type === 'msg') return text === 'payload' ? readPayloadOf : pathReader(RED, 'value', text);
  if (type === 'jsonata') return expressionValues(RED, node, text);
  if (type === 'flow' || type === 'global')
    return new LateValues((msg, answer) =>
      RED.util.evaluateNodeProperty(text, type, node, msg, answer),
    );
  if (type === 'env') return (msg): unknown => RED.util.evaluateNodeProperty(text, type, node, msg);
  const constant = { str: text, num: toNumber(text), bool: toSwitch(text) }[type];
  return () => constant;
}
