import { quote, refusal } from '../../base/errors';
import type { NamedValue, Offer, Readable, Settable } from '../../panel/named-values';
import { checkNumber } from '../../values/basic';
import { type ItemValue, type MenuItem, type NumberItem, readItemValue } from './items';
import type { Menu } from './menu';

const subjectOf = ({ topic }: MenuItem): string => `The value of ${quote(topic)}`;

/**
 * A number in the item's range, brought onto the nearest step. As on the keys, steps count from the
 * minimum or from zero, so that 22 stays 22 in a range that starts at 7.2.
 */
function readNumber(item: NumberItem, command: string): number {
  const { min, max, step, decimals } = item;
  const value = checkNumber('BAD_PAYLOAD', subjectOf(item), command, { min, max });
  const stepFrom = (origin: number): number =>
    Number((origin + Math.round((value - origin) / step) * step).toFixed(decimals));
  const fromMin = stepFrom(min);
  const fromZero = stepFrom(0);
  const onStep = Math.abs(fromZero - value) < Math.abs(fromMin - value) ? fromZero : fromMin;
  return value === max ? max : Math.min(max, onStep);
}

/** A device may report that it has no value, but a command must name one. */
function readCommand(item: MenuItem, command: string): ItemValue {
  const value = item.type === 'number' ? readNumber(item, command) : readItemValue(item, command);
  if (value === null) throw refusal('BAD_PAYLOAD', subjectOf(item), command, 'one of its values');
  return value;
}

/** A change is sent as if it had been made on the keys. */
function accessTo<Value extends ItemValue>(
  menu: Menu,
  item: MenuItem & { initial: Value },
): Readable<Value> & Settable {
  return {
    // The menu holds only values of the same type as the item's initial one.
    get: () => menu.values.trueValueOf(item) as Value | null,
    changed: menu.values.changed,
    set: (command) => menu.change(item, readCommand(item, command)),
    switchesOn: (command) => readCommand(item, command) === true,
  };
}

function valueOf(menu: Menu, item: MenuItem): NamedValue {
  const names = { name: item.topic, label: item.label || item.topic || 'menu' };
  switch (item.type) {
    case 'number': {
      const { min, max, step, unit } = item;
      return { type: 'number', ...names, min, max, step, unit, ...accessTo(menu, item) };
    }
    case 'choice':
      return { type: 'choice', ...names, options: item.options, ...accessTo(menu, item) };
    case 'switch':
      return { type: 'switch', ...names, ...accessTo(menu, item) };
    case 'action':
      return { type: 'action', ...names, trigger: (madeAtMs) => menu.change(item, true, madeAtMs) };
  }
}

/** Each item is a value, named by its topic. */
export function menuOffer(menu: Menu): Offer {
  return { owner: menu.owner, values: menu.settings.items.map((item) => valueOf(menu, item)) };
}
