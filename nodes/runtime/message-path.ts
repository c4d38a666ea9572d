import type { NodeAPI, NodeMessage } from 'node-red';
import { badSetting } from '../../lib/base/errors';
import type { StoredNode } from './config';

/** Reads a path like `payload.temperature`. A malformed one throws now, and not with each message. */
export function pathReader(
  RED: NodeAPI,
  property: string,
  path: string,
): (msg: NodeMessage) => unknown {
  try {
    RED.util.normalisePropertyExpression(path);
  } catch {
    throw badSetting(property, path, 'a message property like topic or payload.name');
  }
  return (msg): unknown => {
    try {
      return RED.util.getMessageProperty(msg, path);
    } catch {
      // A path through a property that the message lacks names nothing.
      return undefined;
    }
  };
}

/** Reads a property that holds a name, or with `<property>Type: "msg"` the message property that does. */
export function nameReader(
  RED: NodeAPI,
  config: StoredNode,
  property: string,
): (msg: NodeMessage) => unknown {
  const value = config[property];
  if (config[`${property}Type`] !== 'msg') return () => value;
  return pathReader(RED, property, typeof value === 'string' && value !== '' ? value : 'topic');
}
