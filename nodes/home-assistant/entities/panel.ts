import { isDigitName, type Key } from '../../../lib/model/key-settings';
import type { Panel } from '../../../lib/panel/panel';
import { checkNumber } from '../../../lib/values/basic';
import { type Entity, entityOf, textParts } from './entity';
import { idOf } from '../topics';

export const KEY_EVENT_TYPES = ['click', 'double', 'hold'];

/** Counts the safe steps from the faintest, so that the slider has no dead places. */
export function contrastEntities({ contrast }: Panel): Entity[] {
  const { steps } = contrast;
  const range = { min: 1, max: steps.length };
  if (steps.length < 2) return [];
  return [
    entityOf('number', 'contrast', 'contrast', {
      options: { ...range, step: 1, mode: 'slider', entity_category: 'config' },
      state: () => String(1 + steps.findIndex(({ step }) => step === contrast.level.step)),
      set(command) {
        const position = checkNumber('BAD_PAYLOAD', 'The contrast', command, {
          ...range,
          whole: true,
        });
        contrast.set({ step: steps[position - 1].step });
      },
    }),
  ];
}

export function textEntities(
  { screen }: Panel,
  show: (field: string, text: string) => void,
): Entity[] {
  const fields = [...screen.glass.fields.values()].filter(({ type }) => type === 'text');
  return fields.map(({ name }) =>
    entityOf('text', idOf(name), name, {
      ...textParts(() => screen.layers.values.byField.get(name)?.rendering.text ?? ''),
      set: (command) => show(name, command),
    }),
  );
}

export function noticeEntities({ screen }: Panel, show: (text: string) => void): Entity[] {
  if (![...screen.glass.fields.values()].some(({ type }) => type === 'text')) return [];
  return [entityOf('notify', 'notice', 'notice', { set: show })];
}

export const keyEntityId = (keyNumber: number): string => `event_KD${keyNumber}`;

export function keyEntities({ keys, screen }: Panel): Entity[] {
  const isSecret = ({ name }: Key): boolean =>
    isDigitName(name) && screen.layers.dialogs.hasCodeEntry;
  return keys.list
    .filter((key) => !isSecret(key))
    .map(({ number, name }) => ({
      id: keyEntityId(number),
      platform: 'event',
      name,
      options: { event_types: KEY_EVENT_TYPES, device_class: 'button' },
    }));
}

/** Its state is `ok` or the fault's code, and its attribute `message` has the remedy. */
export function faultEntity(panel: Panel): Entity {
  return entityOf('sensor', 'fault', 'fault', {
    options: { entity_category: 'diagnostic' },
    state: () => panel.fault?.code ?? 'ok',
    channels: {
      details: {
        stateOption: 'json_attributes_topic',
        state: () => JSON.stringify({ message: panel.fault?.message ?? '' }),
      },
    },
    // A fault makes the device unavailable, which would hide the one entity that says why.
    outlastsDevice: () => panel.fault !== undefined,
  });
}
