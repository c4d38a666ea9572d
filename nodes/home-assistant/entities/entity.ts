import type { Signal } from '../../../lib/base/signal';
import type { Settable } from '../../../lib/panel/named-values';
import type { Stored } from '../../../lib/values/basic';
import type { Topics } from '../topics';

/** One thing that Home Assistant can read, or set, or both. */
export interface Control extends Partial<Settable> {
  /** Never empty, since an empty retained message is no message. */
  state?(): string;
}

/** A control, with the options that tell Home Assistant of its topics. */
export interface Channel extends Control {
  stateOption: string;
  commandOption?: string;
  /** How long a command that switches on is held back, so that those sent with it take effect first. */
  onDelayMs?: number;
}

/** The flow node that an entity comes from. */
export interface Origin {
  nodeId: string;
  /** Tells it from that node's other entities. */
  role: string;
  /** Tells a pasted copy of its node from other new nodes, where the role is not enough. */
  name?: string;
}

export interface EntityParts extends Control {
  /** The options of its platform, apart from its topics. */
  options?: Stored;
  /** Further controls, by the endings of their topics' ids. */
  channels?: Readonly<Record<string, Channel>>;
  /** Has `send` called with each of its events. Returns the function that stops that. */
  watchEvents?(send: (event: Stored) => void): () => void;
  /** Whether it must stay available now, though the device is not. */
  outlastsDevice?(): boolean;
}

/** Something on the panel, as Home Assistant knows it. */
export interface Entity extends EntityParts {
  /** Safe in a topic. It starts with the platform, since an entity cannot change that. */
  id: string;
  platform:
    | 'light'
    | 'switch'
    | 'number'
    | 'select'
    | 'button'
    | 'text'
    | 'notify'
    | 'event'
    | 'climate'
    | 'sensor';
  name: string;
  /** Left out for what the chip itself has. */
  origin?: Origin;
  /** Fires when a state may have changed. Left out if a signal of the whole panel tells of that. */
  changed?: Signal;
}

/** The longest state that Home Assistant keeps. */
const MAX_STATE_CHARACTERS = 255;

function cutToState(text: string): string {
  return [...text].slice(0, MAX_STATE_CHARACTERS).join('');
}

/** A text's state travels as JSON, since it may be empty. */
export function textParts(read: () => string): EntityParts {
  return {
    options: { value_template: '{{ value_json.text }}' },
    state: () => JSON.stringify({ text: cutToState(read()) }),
  };
}

export function entityOf(
  platform: Entity['platform'],
  key: string,
  name: string,
  parts: EntityParts,
): Entity {
  return { id: `${platform}_${key}`, platform, name, ...parts };
}

/** All of an entity's controls, each with the id in its topics. */
export function channelsOf(entity: Entity): [string, Channel][] {
  const further = Object.entries(entity.channels ?? {});
  return [
    [entity.id, { ...entity, stateOption: 'state_topic', commandOption: 'command_topic' }],
    ...further.map(([ending, channel]): [string, Channel] => [`${entity.id}_${ending}`, channel]),
  ];
}

/** An entity's part of the device's announcement. */
export function componentOf(entity: Entity, topics: Topics): Stored {
  const { id, platform, name, options } = entity;
  const component: Record<string, unknown> = {
    platform,
    unique_id: `${topics.deviceId}_${id}`,
    name,
  };
  if (platform === 'event') component.state_topic = topics.state(id);
  for (const [topicId, channel] of channelsOf(entity)) {
    const { stateOption, commandOption } = channel;
    if (channel.state) component[stateOption] = topics.state(topicId);
    if (channel.set && commandOption) component[commandOption] = topics.command(topicId);
  }
  return { ...component, ...options };
}
