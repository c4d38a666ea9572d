import { quote, refusal } from '../../lib/base/errors';
import { Menu } from '../../lib/features/menu/menu';
import { type MenuItem, type NumberItem, readItemValue } from '../../lib/features/menu/items';
import type { Panel } from '../../lib/panel/panel';
import { checkChoice, checkNumber } from '../../lib/base/values';
import { type Entity, entityOf, type EntityParts, NO_STATE } from './entity';
import { idOf } from './topics';

/** Home Assistant refuses a finer one. */
const FINEST_STEP = 0.001;

function numberParts(menu: Menu, item: NumberItem): EntityParts {
  const { min, max, step, unit, decimals } = item;
  return {
    options: {
      min,
      max,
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

function valueParts(menu: Menu, item: MenuItem): EntityParts {
  return {
    options: item.type === 'choice' ? { options: item.options } : {},
    state() {
      const value = menu.values.trueValueOf(item);
      if (typeof value === 'boolean') return value ? 'ON' : 'OFF';
      return String(value ?? NO_STATE);
    },
    obey(command) {
      const value = readItemValue(item, command);
      if (value === null)
        throw refusal(
          'BAD_PAYLOAD',
          `The value of ${quote(item.topic)}`,
          command,
          'one of its values',
        );
      menu.change(item, value);
    },
    switchesOn: (command) => readItemValue(item, command) === true,
  };
}

function buttonParts(menu: Menu, item: MenuItem): EntityParts {
  return {
    obey(command, madeAtMs) {
      checkChoice('BAD_PAYLOAD', `The command for ${quote(item.topic)}`, command, ['PRESS']);
      menu.change(item, true, madeAtMs);
    },
    switchesOn: () => true,
  };
}

function itemEntity(menu: Menu, item: MenuItem): Entity {
  const key = `${idOf(menu.owner)}_${idOf(item.topic)}`;
  const name = item.label || item.topic || 'menu';
  if (item.type === 'number') return entityOf('number', key, name, numberParts(menu, item));
  if (item.type === 'action') return entityOf('button', key, name, buttonParts(menu, item));
  return entityOf(item.type === 'choice' ? 'select' : 'switch', key, name, valueParts(menu, item));
}

export function menusOf({ screen }: Panel): Menu[] {
  return [...screen.layers.dialogs.all].filter((dialog) => dialog instanceof Menu);
}

export function menuEntities(panel: Panel): Entity[] {
  return menusOf(panel).flatMap((menu) =>
    menu.settings.items.map((item) => itemEntity(menu, item)),
  );
}
