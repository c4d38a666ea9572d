import type { NodeAPI, NodeMessage } from 'node-red';
import { badSetting, type SettingName } from '../../lib/base/errors';
import type { StoredNode } from './config';

/** Reads a path like `payload.temperature`. A malformed one throws now, and not with each message. */
export function pathReader(
  RED: NodeAPI,
  setting: SettingName,
  path: string,
): (msg: NodeMessage) => unknown {
  try {
    RED.util.normalisePropertyExpression(path);
  } catch {
    throw badSetting(setting, path, 'a message property like topic or payload.name');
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
  setting: SettingName,
): (msg: NodeMessage) => unknown {
  const value = config[setting.name];
  if (config[`${setting.name}Type`] !== 'msg') return () => value;
  return pathReader(RED, setting, typeof value === 'string' && value !== '' ? value : 'topic');
}
