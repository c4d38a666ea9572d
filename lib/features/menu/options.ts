import { badSetting } from '../../base/errors';
import type { Glass, TextField } from '../../glass/glass';
import type { Key } from '../../model/key-settings';
import { type Remembered, SettingsReader } from '../../values/settings-reader';
import { DELAY_SECONDS, isBlank, type Stored } from '../../values/basic';
import { textFieldNamed } from '../../layers/content';
import { readKeyName } from '../../layers/dialog-parts';
import { type MenuItem, readItems } from './items';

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

export interface MenuOptions extends Remembered {
  /** One item makes a set point. By default one number from 5 to 30. */
  items?: readonly MenuItemOptions[];
  /** By default the first text field. */
  field?: string;
  /** A second text field for the labels. */
  labelField?: string;
  /** A key's name, or `none`. Default `ok`. */
  openKey?: string;
  /** A set point sends this long after the last key. Default 2. */
  commitSeconds?: number;
  /** Default 15; 0 is never. */
  timeoutSeconds?: number;
  /** How long a sent value has to come back through `set`. Default 0, which does not wait. */
  confirmSeconds?: number;
  /** Default true. */
  remember?: boolean;
  /** Default false. */
  sendAtStart?: boolean;
  /** Whether `ok` sends a value that has not changed, even while a set point is closed. Default false. */
  resend?: boolean;
}

export const MENU_DEFAULTS = {
  items: [
    {
      topic: 'setpoint',
      label: '',
      type: 'number',
      initial: 21,
      min: 5,
      max: 30,
      step: 0.5,
      unit: '',
    },
  ],
  field: '',
  labelField: '',
  openKey: 'ok',
  commitSeconds: 2,
  timeoutSeconds: 15,
  confirmSeconds: 0,
  remember: true,
  sendAtStart: false,
  resend: false,
} as const;

export const MENU_KEYS = ['up', 'down', 'ok', 'back'] as const;
export type MenuKey = (typeof MENU_KEYS)[number];
export const MENU_ACTIONS = ['open', 'close', ...MENU_KEYS] as const;
export type MenuAction = (typeof MENU_ACTIONS)[number];

export interface MenuSettings {
  items: readonly MenuItem[];
  /** With one item the menu is a set point. */
  isSetPoint: boolean;
  /** Whether `ok` sends the value while it is closed. */
  sendsWhileClosed: boolean;
  /** The names of the keys that it takes while it is closed. */
  openKeys: readonly string[];
  commitSeconds: number;
  timeoutSeconds: number;
  confirmSeconds: number;
  remember: boolean;
  sendAtStart: boolean;
  resend: boolean;
}

export interface MenuFields {
  field: TextField;
  labelField: TextField | undefined;
}

/** With no `keys`, their names are left unchecked. */
export function readMenuSettings(stored: Stored, keys: readonly Key[] | undefined): MenuSettings {
  const read = new SettingsReader(stored, MENU_DEFAULTS);
  const items = readItems(read.json('items'));
  const isSetPoint = items.length === 1;
  const openKey = read.text('openKey');
  const resend = read.flag('resend');
  const sendsWhileClosed = resend && isSetPoint && items[0].type !== 'action';
  const setPointKeys = sendsWhileClosed ? ['up', 'down', 'ok'] : ['up', 'down'];
  const keysThatOpen = (): string[] =>
    isSetPoint ? setPointKeys : [readKeyName('openKey', openKey, MENU_DEFAULTS.openKey, keys)];
  const exists = (name: string): boolean => keys?.some((key) => key.name === name) ?? true;
  return {
    items,
    isSetPoint,
    sendsWhileClosed,
    openKeys: openKey === 'none' ? [] : keysThatOpen().filter(exists),
    commitSeconds: read.number('commitSeconds', DELAY_SECONDS),
    timeoutSeconds: read.number('timeoutSeconds', DELAY_SECONDS),
    confirmSeconds: read.number('confirmSeconds', DELAY_SECONDS),
    remember: read.flag('remember'),
    sendAtStart: read.flag('sendAtStart'),
    resend,
  };
}

export function readMenuFields(stored: Stored, glass: Glass): MenuFields {
  const field = textFieldNamed(glass, stored.field);
  const labelField = isBlank(stored.labelField)
    ? undefined
    : textFieldNamed(glass, stored.labelField, 'labelField');
  if (labelField === field)
    throw badSetting(
      'labelField',
      stored.labelField,
      "another text field than the value's, or none",
    );
  return { field, labelField };
}
