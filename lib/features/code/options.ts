import { badSetting, forProperty, LcdError } from '../../base/errors';
import { findKey, isDigitName, type Key } from '../../model/key-settings';
import { type Remembered, SettingsReader } from '../../values/settings-reader';
import { DELAY_SECONDS, isBlank, type Stored } from '../../values/basic';
import {
  codesError,
  MAX_CODE_DIGITS,
  type NamedCode,
  readAllCodes,
  type UserChanges,
} from './list';
import { readKeyName } from '../../layers/dialog-parts';

export interface CodeOptions extends Remembered {
  /** `0123`, or `family=0123, cleaner=7788`. */
  codes?: string;
  /**
   * With `codes`, having none throws. With `flow`, each entry is passed on as it is. Left out, entries
   * are passed on if there are no codes, unless the memory file says that there have been some.
   */
  check?: 'codes' | 'flow';
  /** Above 0, an entry is judged as soon as it has this many digits. Default 0. */
  length?: number;
  /** By default the first text field. */
  field?: string;
  /** Default `ok`. */
  enterKey?: string;
  /** Default `back`. */
  clearKey?: string;
  /** Default 10. */
  timeoutSeconds?: number;
  /** Wrong codes before it locks. Default 3. */
  attempts?: number;
  /** Default 30. */
  lockSeconds?: number;
}

export const CODE_DEFAULTS = {
  check: 'codes',
  length: 0,
  field: '',
  enterKey: 'ok',
  clearKey: 'back',
  timeoutSeconds: 10,
  attempts: 3,
  lockSeconds: 30,
} as const;

export const CODE_CHECKS = ['codes', 'flow'] as const;

export interface CodeSettings {
  /** Unset, it goes by whether there are codes. */
  check: (typeof CODE_CHECKS)[number] | undefined;
  /** Above 0, an entry is judged as soon as it has this many digits. */
  length: number;
  codes: readonly NamedCode[];
  digitKeys: readonly string[];
  enterKey: string;
  clearKey: string;
  timeoutSeconds: number;
  /** 0 never locks. */
  attempts: number;
  lockSeconds: number;
}

const NO_CHANGES: UserChanges = { added: [], removed: [] };

/** Why a keypad refuses every entry. `sign` says what shows that it is meant to have codes. */
export function noCodesError(sign: string): LcdError {
  return codesError(
    `There are no codes, though ${sign}, so every entry is refused. Give the codes again, or set check to "flow" if another system checks the digits.`,
  );
}

/** Undefined if the keypad has codes, or may pass its entries on. */
export function missingCodesError(
  { check, codes }: CodeSettings,
  hasHadCodes: boolean,
): LcdError | undefined {
  if (codes.length > 0 || check === 'flow') return undefined;
  if (check === 'codes') return noCodesError('this keypad is set to check codes');
  return hasHadCodes ? noCodesError('this keypad has had some') : undefined;
}

function checkKeys(
  { codes, digitKeys, enterKey, length }: CodeSettings,
  keys: readonly Key[],
): void {
  if (digitKeys.length === 0) {
    throw new LcdError(
      'BAD_SETTING',
      'This chip has no digit keys. Choose a chip or a board that has keys, and name the keys 0 to 9.',
      { property: 'chip' },
    );
  }
  const needsEnterKey = length === 0 || codes.some(({ digits }) => digits.length < length);
  if (needsEnterKey) forProperty('enterKey', () => findKey(keys, enterKey));
  if (codes.some(({ digits }) => [...digits].some((digit) => !digitKeys.includes(digit)))) {
    throw codesError('A code has a digit for which the chip has no key.');
  }
}

/** With no `keys`, their names are left unchecked. */
export function readCodeSettings(
  stored: Stored,
  codes: unknown,
  keys: readonly Key[] | undefined,
  users = NO_CHANGES,
): CodeSettings {
  const read = new SettingsReader(stored, CODE_DEFAULTS);
  const check = isBlank(stored.check) ? undefined : read.choice('check', CODE_CHECKS);
  const settings = {
    check,
    length: read.number('length', { min: 0, max: MAX_CODE_DIGITS, whole: true }),
    codes: check === 'flow' ? [] : readAllCodes(codes, users),
    digitKeys: keys?.map(({ name }) => name).filter(isDigitName) ?? [],
    enterKey: readKeyName('enterKey', read.text('enterKey'), CODE_DEFAULTS.enterKey, keys),
    clearKey: readKeyName('clearKey', read.text('clearKey'), CODE_DEFAULTS.clearKey, keys),
    timeoutSeconds: read.number('timeoutSeconds', DELAY_SECONDS),
    attempts: read.number('attempts', { min: 0, max: 1000, whole: true }),
    lockSeconds: read.number('lockSeconds', DELAY_SECONDS),
  };
  if (isDigitName(settings.enterKey))
    throw badSetting('enterKey', settings.enterKey, 'a key that is no digit');
  if (isDigitName(settings.clearKey) || settings.clearKey === settings.enterKey)
    throw badSetting(
      'clearKey',
      settings.clearKey,
      'a key that is neither a digit nor the enter key',
    );
  if (settings.length > 0 && settings.codes.some(({ digits }) => digits.length > settings.length))
    throw codesError(
      'A code has more digits than the length, so it could never be typed.',
      'length',
    );
  if (keys) checkKeys(settings, keys);
  return settings;
}
