import { badSetting, forProperty } from '../../base/errors';
import type { Glass, TextField } from '../../glass/glass';
import { findKey, type Key } from '../../model/key-settings';
import { SettingsReader } from '../../base/settings-reader';
import { DELAY_SECONDS, isBlank, type Stored } from '../../base/values';
import { textFieldNamed } from '../../layers/content';
import { type MenuItem, readItems } from './items';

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
} as const;

export const MENU_KEYS = ['up', 'down', 'ok', 'back'] as const;
export type MenuKey = (typeof MENU_KEYS)[number];
export const MENU_ACTIONS = ['open', 'close', ...MENU_KEYS] as const;
export type MenuAction = (typeof MENU_ACTIONS)[number];

export interface MenuSettings {
  items: readonly MenuItem[];
  /** With one item the menu is a set point. */
  isSetPoint: boolean;
  /** The names of the keys that open it. */
  openKeys: readonly string[];
  commitSeconds: number;
  timeoutSeconds: number;
  confirmSeconds: number;
  remember: boolean;
  sendAtStart: boolean;
}

export interface MenuFields {
  field: TextField;
  labelField: TextField | undefined;
}

/** The default may be missing, as on a chip with no keys whose menu is worked by messages. */
export function readKeyName(
  property: string,
  name: string,
  defaultName: string,
  keys: readonly Key[] | undefined,
): string {
  if (!keys || name === defaultName) return name;
  return forProperty(property, () => findKey(keys, name).name);
}

/** With no `keys`, their names are left unchecked. */
export function readMenuSettings(stored: Stored, keys: readonly Key[] | undefined): MenuSettings {
  const read = new SettingsReader(stored, MENU_DEFAULTS);
  const items = readItems(read.json('items'));
  const isSetPoint = items.length === 1;
  const openKey = read.text('openKey');
  const keysThatOpen = (): string[] =>
    isSetPoint ? ['up', 'down'] : [readKeyName('openKey', openKey, MENU_DEFAULTS.openKey, keys)];
  const exists = (name: string): boolean => keys?.some((key) => key.name === name) ?? true;
  return {
    items,
    isSetPoint,
    openKeys: openKey === 'none' ? [] : keysThatOpen().filter(exists),
    commitSeconds: read.number('commitSeconds', DELAY_SECONDS),
    timeoutSeconds: read.number('timeoutSeconds', DELAY_SECONDS),
    confirmSeconds: read.number('confirmSeconds', DELAY_SECONDS),
    remember: read.flag('remember'),
    sendAtStart: read.flag('sendAtStart'),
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
