import type { NodeAPI, NodeMessage } from 'node-red';
import { orUndefined } from '../../lib/base/errors';
import type { ValueReader } from './late-values';

// Values inside a payload, as devices send them: as JSON text, and not in every message.

/** Ends the handling of a message that lacks its value. That is no error, so it never reaches Catch. */
export class MissingValue extends Error {}

type Key = string | number;

/** Node-RED's types leave out the message, which fills in a path like `payload[msg.topic]`. */
type SplitPath = (path: string, msg?: NodeMessage) => Key[];

const JSON_START = /^([{[]|null$)/;

/** The object in JSON text, and null for empty text. Anything else stays as it is, so `payload[0]` can be a byte. */
function opened(value: unknown): unknown {
  if (typeof value !== 'string' && !Buffer.isBuffer(value)) return value;
  if (value.length === 0) return null;
  // Serial devices fill a text of fixed length with NULs.
  const text = value.toString().replaceAll('\0', '').trim();
  if (text === '' && typeof value === 'string') return null;
  if (!JSON_START.test(text)) return value;
  try {
    return JSON.parse(text);
  } catch {
    return value;
  }
}

function valueAt(payload: unknown, keys: readonly Key[]): unknown {
  let value = payload;
  for (const key of keys) {
    const holder = opened(value);
    if (holder === null || holder === undefined) return holder;
    value = (holder as Record<Key, unknown>)[key];
  }
  return value;
}

/**
 * Undefined unless the path leads into the payload. The reader gives null for no reading, and
 * undefined for a message that lacks the property.
 */
export function payloadPathReader(RED: NodeAPI, path: string): ValueReader | undefined {
  const split: SplitPath = (text, msg) =>
    (RED.util.normalisePropertyExpression as SplitPath)(text.replace(/^msg\./, ''), msg);
  const parts = orUndefined(() => split(path)) ?? [];
  if (parts[0] !== 'payload' || parts.length < 2) return undefined;
  return (msg) => {
    const keys = orUndefined(() => split(path, msg).slice(1));
    return keys && valueAt(msg.payload, keys);
  };
}

/** For a node that has something to do even if the message lacks its value. */
export function valueIfAny(valueOf: ValueReader, msg: NodeMessage): unknown {
  try {
    return valueOf(msg);
  } catch (thrown) {
    if (thrown instanceof MissingValue) return undefined;
    throw thrown;
  }
}
