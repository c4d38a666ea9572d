import type { Node, NodeAPI } from 'node-red';
import { badSetting, type SettingName } from '../../lib/base/errors';
import { systemClock } from '../../lib/base/system-clock';
import { toNumber, toSwitch } from '../../lib/values/basic';
import { readValueSetting, VALUE_SCHEMA } from '../shared/value-options';
import type { StoredNode } from './config';
import { LateValues, reasonOf, type ValueReader } from './late-values';
import { pathReader } from './message-path';
import { MissingValue, payloadPathReader } from './payload-path';

function expressionValues(
  RED: NodeAPI,
  node: Node,
  setting: SettingName,
  text: string,
): LateValues {
  try {
    const expression = RED.util.prepareJSONataExpression(text, node);
    return new LateValues(
      (msg, answer) => RED.util.evaluateJSONataExpression(expression, msg, answer),
      systemClock,
    );
  } catch (error) {
    throw badSetting(setting, text, `a JSONata expression (${reasonOf(error)})`);
  }
}

/** Is given a path into the payload at the start. Returns what to call for each value that comes by it. */
export type PathWatcher = (path: string) => () => void;

export const readPayloadOf: ValueReader = (msg) => msg.payload;

function messageValues(
  RED: NodeAPI,
  setting: SettingName,
  path: string,
  watchPath: PathWatcher,
): ValueReader {
  if (path === 'payload') return readPayloadOf;
  const read = payloadPathReader(RED, path);
  if (!read) return pathReader(RED, setting, path);
  const noteValue = watchPath(path);
  return (msg) => {
    const value = read(msg);
    if (value === undefined) throw new MissingValue(path);
    if (value !== null) noteValue();
    return value;
  };
}

/**
 * Follows a node's `value` and `valueType`. Throws if they are wrong. A mistyped path into the
 * payload raises no error, so `watchPath` hears of that path and its values.
 */
export function valueSourceOf(
  RED: NodeAPI,
  node: Node,
  config: StoredNode,
  watchPath: PathWatcher,
  schema = VALUE_SCHEMA,
): ValueReader | LateValues {
  const { type, text } = readValueSetting(config, schema);
  if (type === 'port') return readPayloadOf;
  if (type === 'msg') return messageValues(RED, schema.value, text, watchPath);
  if (type === 'jsonata') return expressionValues(RED, node, schema.value, text);
  if (type === 'flow' || type === 'global')
    return new LateValues(
      (msg, answer) => RED.util.evaluateNodeProperty(text, type, node, msg, answer),
      systemClock,
    );
  if (type === 'env') return (msg): unknown => RED.util.evaluateNodeProperty(text, type, node, msg);
  const constant = { str: text, num: toNumber(text), bool: toSwitch(text) }[type];
  return () => constant;
}
