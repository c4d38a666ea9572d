import { forSetting, type SettingName } from '../base/errors';
import {
  checkChoice,
  checkJson,
  checkNumber,
  checkSwitch,
  DELAY_SECONDS,
  isBlank,
  type NumberRange,
  PERCENT,
  readName,
  type Stored,
} from './basic';

// A schema describes each option of a feature once. Its types, defaults, reader and checks follow
// from that, and so do the rows of its node's form.

/** Turns what a user wrote into a setting, or throws. */
export type Check<Checked> = (value: unknown, label: string) => Checked;

/** What any entry may say besides its label and its default. */
interface Details<Given> {
  /** For a node that is dropped now, if that differs from what a stored node without the property does. */
  defaultForNew?: Given;
  /** While this is false the option has its default, and what is stored for it is not even checked. */
  isUsed?: (stored: Stored) => boolean;
  hint?: string;
  unit?: string;
  placeholder?: string;
  /** The key of the title of the form's section, which then ends with this option's row. */
  section?: string;
  /** False for a property that another row or a widget sets. */
  hasRow?: false;
}

/** `Given` is what a program may write, and `Checked` what the feature gets. */
export interface Entry<Given = unknown, Checked = unknown> extends Details<Given> {
  /** Names it in the form, in errors and in statuses. */
  label: string;
  /** What it is when it is left out or empty. */
  default: Given | '';
  check: Check<Checked>;
  choices?: readonly { value: string | number; label: string }[];
  /** Whether it takes any number of its choices. */
  isList?: boolean;
}

export type Option<Given = unknown, Checked = unknown> = Entry<Given, Checked> & SettingName;
export type Schema = Readonly<Record<string, Option>>;
/** An intersection, since a mapped type would lose the entries' doc comments in the declarations. */
type Named<Entries> = Entries & Record<keyof Entries, SettingName>;
type Unchecked = { isUnchecked: true };

/** What a program may give. Each property keeps the doc comment of its entry. */
export type OptionsOf<Of extends Schema> = {
  [Name in keyof Of]?: Of[Name] extends Entry<infer Given> ? Given : never;
};
/** What `readSettings` gives. */
export type SettingsOf<Of extends Schema> = {
  [Name in keyof Of as Of[Name] extends Unchecked ? never : Name]: ReturnType<Of[Name]['check']>;
};

type DefaultsOf<Of extends Schema> = { [Name in keyof Of]: Of[Name]['default'] };

/** The options of a feature that keeps something through a restart. */
export interface Remembered {
  /** Its name in the memory file. By default its kind and its place among those on the panel. */
  id?: string;
}

export function defineSchema<Entries extends Record<string, Entry>>(
  entries: Entries,
): Named<Entries> {
  const named = Object.entries(entries).map(([name, entry]) => [name, { ...entry, name }]);
  return Object.fromEntries(named) as Named<Entries>;
}

function byName(options: readonly Option[], valueOf: (option: Option) => unknown): Stored {
  return Object.fromEntries(options.map((option) => [option.name, valueOf(option)]));
}

/** What a stored node has in place of each property that it lacks. */
export function defaultsOf<Of extends Schema>(schema: Of): DefaultsOf<Of> {
  return byName(Object.values(schema), (option) => option.default) as DefaultsOf<Of>;
}

export function defaultForNew(option: Option): unknown {
  return option.defaultForNew ?? option.default;
}

// Checks.

export function numberIn(range: NumberRange): Check<number> {
  return (value, label) => checkNumber('BAD_SETTING', label, value, range);
}

export function oneOf<Value extends string | number>(values: readonly Value[]): Check<Value> {
  return (value, label) => checkChoice('BAD_SETTING', label, value, values);
}

export function orBlank<Checked>(check: Check<Checked>): Check<Checked | undefined> {
  return (value, label) => (isBlank(value) ? undefined : check(value, label));
}

export const asName: Check<string> = (value, label) => readName(label, value, '');

export const asSwitch: Check<boolean> = (value, label) => checkSwitch('BAD_SETTING', label, value);

/** A list, or its items in one text with commas between them. */
export const asList: Check<unknown[]> = (value, label) => {
  if (Array.isArray(value)) return value as unknown[];
  const items = asName(value, label).split(',');
  return items.map((item) => item.trim()).filter((item) => item !== '');
};

/** A list or an object, which an environment variable can only give as JSON text. */
export const asJson: Check<unknown> = (value, label) =>
  typeof value === 'string' && value !== '' ? checkJson('BAD_SETTING', label, value) : value;

// Kinds of entry. Each takes the label first, and then the default.

export function entry<Given, Checked>(
  label: string,
  byDefault: NoInfer<Given> | '',
  check: Check<Checked>,
  details?: Details<Given>,
): Entry<Given, Checked> {
  return { ...details, label, default: byDefault, check };
}

export function number(
  label: string,
  byDefault: number,
  range: NumberRange,
  details?: Details<number>,
): Entry<number, number> {
  return entry(label, byDefault, numberIn(range), details);
}

type Kind<Value> = (
  label: string,
  byDefault: Value,
  details?: Details<Value>,
) => Entry<Value, Value>;

function kindOf<Value>(check: Check<Value>, unit?: string): Kind<Value> {
  return (label, byDefault, details) => entry(label, byDefault, check, { unit, ...details });
}

export const seconds = kindOf(numberIn(DELAY_SECONDS), 's');
export const percent = kindOf(numberIn(PERCENT), '%');
export const flag = kindOf(asSwitch);
export const text = kindOf(asName);
export const trimmedText = kindOf((value, label) => asName(value, label).trim());

/** A line of a GPIO controller, or none. */
export function pin(label: string, details?: Details<number>): Entry<number, number | undefined> {
  return entry(label, '', orBlank(numberIn({ min: 0, max: 65535, whole: true })), details);
}

/** One that only the chip can judge, such as a field's name. `readSettings` leaves it out. */
export function unchecked<Given = string>(
  label: string,
  byDefault: NoInfer<Given> | '' = '',
  details?: Details<Given>,
): Entry<NoInfer<Given>, unknown> & Unchecked {
  return { ...entry(label, byDefault, (value) => value, details), isUnchecked: true };
}

export function list<Item>(
  label: string,
  details?: Details<readonly Item[]>,
): Entry<readonly Item[], unknown[]> {
  return { ...entry(label, [], asList, details), isList: true };
}

/** The keys of `labels` are the choices. A key of digits stands for that number. */
export function choice<Value extends string | number>(
  label: string,
  byDefault: NoInfer<Value>,
  labels: Record<Value, string>,
  details?: Details<NoInfer<Value>>,
): Entry<Value, Value> {
  const choices = Object.entries<string>(labels).map(([key, choiceLabel]) => ({
    value: (/^\d+$/.test(key) ? Number(key) : key) as Value,
    label: choiceLabel,
  }));
  const check = oneOf(choices.map(({ value }) => value));
  return { ...entry<Value, Value>(label, byDefault, check, details), choices };
}

/** Any number of the keys of `labels`. */
export function choices<Value extends string>(
  label: string,
  byDefault: readonly NoInfer<Value>[],
  labels: Record<Value, string>,
  details?: Details<readonly NoInfer<Value>[]>,
): Entry<readonly Value[], ReadonlySet<Value>> {
  const one = choice<Value>(label, byDefault[0], labels);
  const check: Check<Set<Value>> = (value) =>
    new Set(asList(value, label).map((item) => one.check(item, label)));
  return { ...entry(label, byDefault, check, details), choices: one.choices, isList: true };
}

// Reading.

/** Runs a check, and makes its error name the option. */
export function checkOption<Checked>(
  option: SettingName,
  value: unknown,
  check: Check<Checked>,
): Checked {
  return forSetting(option, () => check(value, option.label));
}

/** Reads one option, with a narrower `check` than its own if that is given. Throws if it is wrong. */
export function readOption<Checked>(option: Option<unknown, Checked>, stored: Stored): Checked;
export function readOption<Checked>(option: Option, stored: Stored, check: Check<Checked>): Checked;
export function readOption(option: Option, stored: Stored, check = option.check): unknown {
  const value = isGiven(option, stored) ? stored[option.name] : option.default;
  return checkOption(option, value, check);
}

function isGiven({ name, isUsed }: Option, stored: Stored): boolean {
  return !isBlank(stored[name]) && isUsed?.(stored) !== false;
}

/** Some messages bring options of their own, so each schema's defaults are checked only once. */
const prepared = new WeakMap<Schema, { options: Option[]; defaults: Stored }>();

/** Reads every option of a schema. Throws for the first that is wrong. */
export function readSettings<Of extends Schema>(schema: Of, stored: Stored): SettingsOf<Of> {
  const { options, defaults } = prepared.get(schema) ?? prepare(schema);
  const settings = { ...defaults };
  for (const option of options) {
    if (isGiven(option, stored)) settings[option.name] = readOption(option, stored);
  }
  return settings as SettingsOf<Of>;
}

function prepare(schema: Schema): { options: Option[]; defaults: Stored } {
  const options = Object.values(schema).filter((option) => !('isUnchecked' in option));
  const parts = { options, defaults: byName(options, (option) => readOption(option, {})) };
  prepared.set(schema, parts);
  return parts;
}
