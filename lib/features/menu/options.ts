import { badSetting } from '../../base/errors';
import type { Glass, TextField } from '../../glass/glass';
import type { Key } from '../../model/key-settings';
import { isBlank, type Stored } from '../../values/basic';
import * as option from '../../values/schema';
import { FIELD_SETTING, textFieldNamed } from '../../layers/content';
import { readKeyName } from '../../layers/dialog-parts';
import { ITEMS_SETTING, type MenuItem, readItems } from './items';

interface ItemOptions {
  /** Names it in changes. No two items may share one. */
  topic?: string;
  /** By default the topic. */
  label?: string;
}

export type MenuItemOptions = ItemOptions &
  (
    | {
        type?: 'number';
        initial?: number;
        min?: number;
        max?: number;
        step?: number;
        unit?: string;
      }
    | { type: 'choice'; initial?: string; options: readonly string[] }
    | { type: 'switch'; initial?: boolean }
    | { type: 'action' }
  );

const SET_POINT_ITEM: MenuItemOptions = {
  topic: 'setpoint',
  label: '',
  type: 'number',
  initial: 21,
  min: 5,
  max: 30,
  step: 0.5,
  unit: '',
};

export const MENU_SCHEMA = option.defineSchema({
  /** One item makes a set point. By default one number from 5 to 30. */
  items: option.entry<readonly MenuItemOptions[], readonly MenuItem[]>(
    ITEMS_SETTING.label,
    [SET_POINT_ITEM],
    (value, label) => readItems(option.asJson(value, label)),
  ),
  /** By default the first text field. */
  field: option.unchecked(FIELD_SETTING.label),
  /** A second text field for the labels. */
  labelField: option.unchecked('Labels on'),
  /** A key's name, or `none`. Default `ok`. */
  openKey: option.text('Opens on', 'ok'),
  /** A set point sends this long after the last key. Default 2. */
  commitSeconds: option.seconds('Send after', 2, {
    hint: 'Time after the last key. Ok sends at once.',
  }),
  /** Default 15; 0 is never. */
  timeoutSeconds: option.seconds('Close after', 15, {
    hint: 'Time with no key. What was being entered is dropped. 0 is never.',
    section: 'sectionFieldAndKeys',
  }),
  /** How long a sent value has to come back through `set`. Default 0, which does not wait. */
  confirmSeconds: option.seconds('Confirm within', 0, {
    hint: 'A sent value blinks until the device sends it back to this node. 0 does not wait.',
    section: 'sectionMessages',
  }),
  /** Default true. */
  remember: option.flag('Remember', true, {
    hint: 'Start from the last value after a restart.',
    section: 'sectionMessages',
  }),
  /** Default false. */
  sendAtStart: option.flag('Send at start', false, { section: 'sectionMessages' }),
  /** Whether `ok` sends a value that has not changed, even while a set point is closed. Default false. */
  resend: option.flag('Send again', false, {
    hint: 'Ok sends the value even when it has not changed, so that the same time can run twice.',
  }),
});

export type MenuOptions = option.OptionsOf<typeof MENU_SCHEMA> & option.Remembered;

export const MENU_KEYS = ['up', 'down', 'ok', 'back'] as const;
export type MenuKey = (typeof MENU_KEYS)[number];
export const MENU_ACTIONS = ['open', 'close', ...MENU_KEYS] as const;
export type MenuAction = (typeof MENU_ACTIONS)[number];

export interface MenuSettings extends Omit<option.SettingsOf<typeof MENU_SCHEMA>, 'openKey'> {
  /** With one item the menu is a set point. */
  isSetPoint: boolean;
  /** Whether `ok` sends the value while it is closed. */
  sendsWhileClosed: boolean;
  /** The names of the keys that it takes while it is closed. */
  openKeys: readonly string[];
}

export interface MenuFields {
  field: TextField;
  labelField: TextField | undefined;
}

/** With no `keys`, their names are left unchecked. */
export function readMenuSettings(stored: Stored, keys: readonly Key[] | undefined): MenuSettings {
  const { openKey, ...settings } = option.readSettings(MENU_SCHEMA, stored);
  const { items, resend } = settings;
  const isSetPoint = items.length === 1;
  const sendsWhileClosed = resend && isSetPoint && items[0].type !== 'action';
  const setPointKeys = sendsWhileClosed ? ['up', 'down', 'ok'] : ['up', 'down'];
  const keysThatOpen = (): string[] =>
    isSetPoint ? setPointKeys : [readKeyName(MENU_SCHEMA.openKey, openKey, keys)];
  const exists = (name: string): boolean => keys?.some((key) => key.name === name) ?? true;
  const openKeys = openKey === 'none' ? [] : keysThatOpen().filter(exists);
  return { ...settings, isSetPoint, sendsWhileClosed, openKeys };
}

export function readMenuFields(stored: Stored, glass: Glass): MenuFields {
  const field = textFieldNamed(glass, stored.field);
  if (isBlank(stored.labelField)) return { field, labelField: undefined };
  const labelField = textFieldNamed(glass, stored.labelField, MENU_SCHEMA.labelField);
  if (labelField !== field) return { field, labelField };
  const allowed = "another text field than the value's, or none";
  throw badSetting(MENU_SCHEMA.labelField, stored.labelField, allowed);
}
