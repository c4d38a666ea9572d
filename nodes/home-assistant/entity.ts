import type { Stored } from '../../lib/base/values';
import type { Topics } from './topics';

/** Something on the panel, as Home Assistant knows it. */
export interface Entity {
  /** Safe in a topic. It starts with the platform, since an entity cannot change that. */
  id: string;
  platform: 'light' | 'switch' | 'number' | 'select' | 'button' | 'text' | 'notify' | 'event';
  name: string;
  /** The options of its platform, apart from its topics. */
  options?: Stored;
  /** Never empty, since an empty retained message is no message. */
  state?(): string;
  /** Throws for a bad command. `madeAtMs` is the earliest that it may have come, on the monotonic clock. */
  obey?(command: string, madeAtMs: number): void;
  /** Whether a command would switch something on or set it off. Such a command is dropped if it may be old. */
  switchesOn?(command: string): boolean;
}

export type EntityParts = Pick<Entity, 'options' | 'state' | 'obey' | 'switchesOn'>;

/** What Home Assistant takes for "unknown". */
export const NO_STATE = 'None';

export function entityOf(
  platform: Entity['platform'],
  key: string,
  name: string,
  rest: EntityParts,
): Entity {
  return { id: `${platform}_${key}`, platform, name, ...rest };
}

/** Its part of the device's announcement. */
export function componentOf(entity: Entity, topics: Topics): Stored {
  const { id, platform, name, options } = entity;
  return {
    platform,
    unique_id: `${topics.deviceId}_${id}`,
    name,
    ...((entity.state !== undefined || platform === 'event') && { state_topic: topics.state(id) }),
    ...(entity.obey && { command_topic: topics.command(id) }),
    ...options,
  };
}
