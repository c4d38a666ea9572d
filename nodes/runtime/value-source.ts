import type { Node, NodeAPI } from 'node-red';
import { badSetting } from '../../lib/base/errors';
import { systemClock } from '../../lib/base/system-clock';
import { toNumber, toSwitch } from '../../lib/base/values';
import { readValueSetting, type ValueType } from '../shared/value-options';
import type { StoredNode } from './config';
import { LateValues, reasonOf, type ValueReader } from './late-values';
import { pathReader } from './message-path';
import { MissingValue, payloadPathReader } from './payload-path';

function expressionValues(RED: NodeAPI, node: Node, text: string): LateValues {
  try {
    const expression = RED.util.prepareJSONataExpression(text, node);
    return new LateValues(
      (msg, answer) => RED.util.evaluateJSONataExpression(expression, msg, answer),
      systemClock,
    );
  } catch (error) {
    throw badSetting('value', text, `a JSONata expression (${reasonOf(error)})`);
  }
}

export const readPayloadOf: ValueReader = (msg) => msg.payload;

function messageValues(
  RED: NodeAPI,
  path: string,
  tellAwaited: (path: string) => void,
): ValueReader {
  if (path === 'payload') return readPayloadOf;
  const read = payloadPathReader(RED, path);
  if (!read) return pathReader(RED, 'value', path);
  let hasHadValue = false;
  tellAwaited(path);
  return (msg) => {
    const value = read(msg);
    if (value === undefined) {
      if (!hasHadValue) tellAwaited(path);
      throw new MissingValue(path);
    }
    hasHadValue ||= value !== null;
    return value;
  };
}

/**
 * Follows a node's `value` and `valueType`. Throws if they are wrong. A mistyped path into the
 * payload raises no error, so `tellAwaited` is given that path until a value has come by it.
 */
export function valueSourceOf(
  RED: NodeAPI,
  node: Node,
  config: StoredNode,
  tellAwaited: (path: string) => void,
  types?: readonly ValueType[],
): ValueReader | LateValues {
  const { type, text } = readValueSetting(config, types);
  if (type === 'port') return readPayloadOf;
  if (type === 'msg') return messageValues(RED, text, tellAwaited);
  if (type === 'jsonata') return expressionValues(RED, node, text);
  if (type === 'flow' || type === 'global')
    return new LateValues(
      (msg, answer) => RED.util.evaluateNodeProperty(text, type, node, msg, answer),
      systemClock,
    );
  if (type === 'env') return (msg): unknown => RED.util.evaluateNodeProperty(text, type, node, msg);
  const constant = { str: text, num: toNumber(text), bool: toSwitch(text) }[type];
  return () => constant;
}
