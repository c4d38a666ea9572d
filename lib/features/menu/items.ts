import {
  badArgument,
  badSetting,
  listChoices,
  messageOf,
  quote,
  refusal,
  settingError,
} from '../../base/errors';
import { decimalOf } from '../../values/decimal';
import { toLevel } from '../../values/number-text';
import { isAbsent, meansNoNumber } from '../../values/words';
import { asWords, type Showable, TEXT_FORMAT } from '../../layers/dialog-parts';
import type { TextField } from '../../glass/glass';
import type { FormatSettings } from '../../glass/options';
import { render } from '../../glass/render';
import * as option from '../../values/schema';
import { checkSwitch, isRecord, readPayload, type Stored, toWord } from '../../values/basic';

export type ItemValue = number | string | boolean;

interface ItemBase {
  topic: string;
  label: string;
}

export interface NumberItem extends ItemBase {
  type: 'number';
  initial: number;
  min: number;
  max: number;
  step: number;
  unit: string;
  /** As many as the steps have. */
  decimals: number;
}

export type MenuItem =
  | NumberItem
  | (ItemBase &
      (
        | { type: 'choice'; initial: string; options: readonly string[] }
        | { type: 'switch' | 'action'; initial: boolean }
      ));

export const ITEMS_SETTING = { name: 'items', label: 'Items' };

const BOUND = { min: -1e9, max: 1e9 };

/** An item has only the options of its type. */
export const ITEM_SCHEMA = option.defineSchema({
  topic: option.text('Topic', ''),
  label: option.text('Label', ''),
  type: option.choice('Type', 'number', {
    number: 'Number',
    choice: 'Choice',
    switch: 'Switch',
    action: 'Action',
  }),
  initial: option.unchecked('At first'),
  min: option.number('From', 0, BOUND),
  max: option.number('To', 100, BOUND),
  step: option.number('Step', 1, { min: 1e-6, max: 1e9 }),
  unit: option.text('Unit', ''),
  options: option.list<string>('Options'),
});

const MAX_DECIMALS = 6;
/** Far less than a step, and far more than the error of a division. */
const ON_GRID_TOLERANCE = 1e-6;

function decimalsOf(number: number): number {
  return Math.min(MAX_DECIMALS, decimalOf(number)?.fraction.length ?? 0);
}

function readInitial<Value>(stored: Stored, check: option.Check<Value>): Value | undefined {
  return option.readOption(ITEM_SCHEMA.initial, stored, option.orBlank(check));
}

function readNumberItem(stored: Stored, base: ItemBase): NumberItem {
  const min = option.readOption(ITEM_SCHEMA.min, stored);
  const max = option.readOption(ITEM_SCHEMA.max, stored, option.numberIn({ min, max: BOUND.max }));
  const step = option.readOption(ITEM_SCHEMA.step, stored);
  return {
    ...base,
    type: 'number',
    min,
    max,
    step,
    decimals: Math.max(...[min, max, step].map(decimalsOf)),
    unit: option.readOption(ITEM_SCHEMA.unit, stored),
    initial: readInitial(stored, option.numberIn({ min, max })) ?? min,
  };
}

function readChoiceItem(stored: Stored, base: ItemBase): MenuItem {
  const listed = option.readOption(ITEM_SCHEMA.options, stored);
  const options = listed.map((each) => option.asName(each, ITEM_SCHEMA.options.label));
  if (options.length === 0 || options.includes('') || new Set(options).size < options.length) {
    throw badSetting(ITEM_SCHEMA.options, options.join(', '), 'one or more different texts');
  }
  const isAnOption: option.Check<string> = (value, label) =>
    option.oneOf(options)(option.asName(value, label), label);
  return {
    ...base,
    type: 'choice',
    options,
    initial: readInitial(stored, isAnOption) ?? options[0],
  };
}

function readItem(stored: Stored): MenuItem {
  const topic = option.readOption(ITEM_SCHEMA.topic, stored);
  const base = { topic, label: option.readOption(ITEM_SCHEMA.label, stored) };
  const type = option.readOption(ITEM_SCHEMA.type, stored);
  if (type === 'number') return readNumberItem(stored, base);
  if (type === 'choice') return readChoiceItem(stored, base);
  const initial = type === 'switch' && readInitial(stored, option.asSwitch) === true;
  return { ...base, type, initial };
}

export function readItems(stored: unknown): MenuItem[] {
  if (!Array.isArray(stored) || stored.length === 0 || !stored.every(isRecord))
    throw badSetting(ITEMS_SETTING, stored, 'a list of one or more items');
  const topics = new Set<string>();
  return stored.map((each, index) => {
    try {
      const item = readItem(each);
      if (topics.has(item.topic))
        throw badSetting(ITEM_SCHEMA.topic, item.topic, 'one that no other item has');
      topics.add(item.topic);
      return item;
    } catch (error) {
      throw settingError(ITEMS_SETTING, `Item ${index + 1}: ${messageOf(error)}`);
    }
  });
}

function isMultiple(value: number, step: number): boolean {
  const steps = value / step;
  return Math.abs(steps - Math.round(steps)) < ON_GRID_TOLERANCE;
}

/**
 * Counted in whole steps, so nothing drifts: from zero for a multiple of the step, which so stays
 * one, and otherwise from the minimum. A value between steps goes to the next one.
 */
function stepNumber(
  { min, max, step, decimals }: NumberItem,
  value: number,
  direction: 1 | -1,
): number {
  const origin = isMultiple(value, step) ? 0 : min;
  const steps = (value - origin) / step;
  const next =
    direction > 0
      ? Math.floor(steps + ON_GRID_TOLERANCE) + 1
      : Math.ceil(steps - ON_GRID_TOLERANCE) - 1;
  const stepped = Math.min(
    max,
    Math.max(min, Number((origin + next * step).toFixed(decimals)) + 0),
  );
  // A true value may lie beyond an end, and `up` must never lower it.
  return (stepped - value) * direction > 0 ? stepped : value;
}

export function stepValue(item: MenuItem, value: ItemValue, direction: 1 | -1): ItemValue {
  if (item.type === 'number') return stepNumber(item, Number(value), direction);
  if (item.type === 'choice')
    return (
      item.options.at((item.options.indexOf(String(value)) + direction) % item.options.length) ??
      value
    );
  return item.type === 'switch' ? !value : value;
}

/** A value from outside. Null if it says that there is none. Throws BAD_PAYLOAD if it does not suit. */
export function readItemValue(item: MenuItem, payload: unknown): ItemValue | null {
  const value = readPayload(payload);
  const what = `The value of ${quote(item.topic)}`;
  if (item.type === 'choice') {
    const text = typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;
    const chosen =
      item.options.find((each) => each === text) ??
      item.options.find((each) => toWord(each) === toWord(text));
    if (chosen !== undefined) return chosen;
  }
  if (isAbsent(value) || meansNoNumber(value)) return null;
  if (item.type === 'choice') throw refusal('BAD_PAYLOAD', what, value, listChoices(item.options));
  if (item.type !== 'number') return checkSwitch('BAD_PAYLOAD', what, value);
  if (Number.isFinite(toLevel(value))) return toLevel(value);
  throw refusal('BAD_PAYLOAD', what, value, 'a number');
}

export function itemLabel({ label, topic }: MenuItem): Showable {
  return asWords(label || topic);
}

/** Rounded, 21.5 would pass for 22. So the unit goes first, and one whose decimals still do not fit scrolls. */
function numberOn(
  field: TextField,
  { decimals, step, unit }: NumberItem,
  value: ItemValue | null,
): Showable {
  const bare: FormatSettings = { ...TEXT_FORMAT, format: 'number', decimals };
  if (typeof value !== 'number') return { value, options: bare };
  const { text: bareText, remark } = render(field, value, bare);
  if (remark === 'tooBig') return { value, options: bare };
  const shownDecimals = bareText.split('.').at(1)?.length ?? 0;
  if (shownDecimals < decimalsOf(step)) return asWords(value.toFixed(decimals));
  const withUnit = { ...bare, unit };
  const keepsDigits = render(field, value, withUnit).text.startsWith(bareText);
  return { value, options: keepsDigits ? withUnit : bare };
}

export function itemValue(item: MenuItem, value: ItemValue | null, field: TextField): Showable {
  if (item.type === 'number') return numberOn(field, item, value);
  if (item.type === 'action') return asWords('');
  if (value === null) return { value, options: TEXT_FORMAT };
  if (item.type === 'choice') return asWords(String(value));
  return asWords(value ? 'On' : 'OFF');
}

/** Throws BAD_PAYLOAD for an unknown topic. With one item, any will do. */
export function itemFor(items: readonly MenuItem[], topic: unknown): MenuItem {
  const wanted = typeof topic === 'number' ? String(topic) : topic;
  const item = items.length === 1 ? items[0] : items.find((each) => each.topic === wanted);
  if (item) return item;
  throw badArgument('topic', topic, listChoices(items.map((each) => each.topic)));
}
