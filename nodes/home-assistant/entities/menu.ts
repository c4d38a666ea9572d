import { quote, refusal } from '../../../lib/base/errors';
import { Menu } from '../../../lib/features/menu/menu';
import {
  type ItemValue,
  type MenuItem,
  type NumberItem,
  readItemValue,
} from '../../../lib/features/menu/items';
import type { Panel } from '../../../lib/panel/panel';
import { checkChoice, checkNumber } from '../../../lib/values/basic';
import { type Entity, type EntityParts, NO_STATE, nodeEntityOf } from './entity';
import { idOf } from '../topics';

/** Home Assistant refuses a finer one. */
const FINEST_STEP = 0.001;

export function numberParts(menu: Menu, item: NumberItem): EntityParts {
  const { min, max, step, unit, decimals } = item;
  return {
    options: {
      min,
      // Home Assistant makes no entity of a number whose ends are equal.
      max: max > min ? max : min + step,
      step: Math.max(FINEST_STEP, step),
      ...(unit !== '' && { unit_of_measurement: unit }),
    },
    state() {
      const value = menu.values.trueValueOf(item);
      // Home Assistant would ignore one beyond the ends, and go on showing an old one.
      return typeof value === 'number' && value >= min && value <= max ? String(value) : NO_STATE;
    },
    obey(command) {
      const value = checkNumber('BAD_PAYLOAD', `The value of ${quote(item.topic)}`, command, {
        min,
        max,
      });
      const onStep = Number((min + Math.round((value - min) / step) * step).toFixed(decimals));
      menu.change(item, value === max ? max : Math.min(max, onStep));
    },
  };
}

/** Home Assistant takes "None", in any case, for unknown. Such a choice is offered in brackets. */
function offeredChoice(choice: string, choices: readonly string[]): string {
  if (choice.toLowerCase() !== NO_STATE.toLowerCase()) return choice;
  let offered = choice;
  while (choices.includes(offered)) offered = `(${offered})`;
  return offered;
}

function valueParts(menu: Menu, item: MenuItem): EntityParts {
  const choices = item.type === 'choice' ? item.options : [];
  const offered = choices.map((choice) => offeredChoice(choice, choices));
  const read = (command: string): ItemValue | null =>
    choices[offered.indexOf(command)] ?? readItemValue(item, command);
  return {
    options: item.type === 'choice' ? { options: offered } : {},
    state() {
      const value = menu.values.trueValueOf(item);
      if (typeof value === 'boolean') return value ? 'ON' : 'OFF';
      return value === null ? NO_STATE : offeredChoice(String(value), choices);
    },
    obey(command) {
      const value = read(command);
      if (value === null)
        throw refusal(
          'BAD_PAYLOAD',
          `The value of ${quote(item.topic)}`,
          command,
          'one of its values',
        );
      menu.change(item, value);
    },
    switchesOn: (command) => read(command) === true,
  };
}

function buttonParts(menu: Menu, item: MenuItem): EntityParts {
  return {
    obey(command, { arrivedAtMs }) {
      checkChoice('BAD_PAYLOAD', `The command for ${quote(item.topic)}`, command, ['PRESS']);
      menu.change(item, true, arrivedAtMs);
    },
    switchesOn: () => true,
  };
}

function itemEntity(menu: Menu, item: MenuItem): Entity {
  const origin = { nodeId: menu.owner, role: idOf(item.topic) };
  const name = item.label || item.topic || 'menu';
  const entityAs = (platform: Entity['platform'], parts: EntityParts): Entity =>
    nodeEntityOf(platform, origin, name, { ...parts, changes: [menu.values.changed] });
  if (item.type === 'number') return entityAs('number', numberParts(menu, item));
  if (item.type === 'action') return entityAs('button', buttonParts(menu, item));
  return entityAs(item.type === 'choice' ? 'select' : 'switch', valueParts(menu, item));
}

export function menusOf({ screen }: Panel): Menu[] {
  return [...screen.layers.dialogs.all].filter((dialog) => dialog instanceof Menu);
}

export function menuEntities(panel: Panel): Entity[] {
  return menusOf(panel).flatMap((menu) =>
    menu.settings.items.map((item) => itemEntity(menu, item)),
  );
}
