import { badSetting, forSetting, LcdError, settingError } from '../../base/errors';
import { findKey, isDigitName, type Key } from '../../model/key-settings';
import { isBlank, type Stored } from '../../values/basic';
import * as option from '../../values/schema';
import { FIELD_SETTING } from '../../layers/content';
import {
  codesError,
  MAX_CODE_DIGITS,
  type NamedCode,
  readAllCodes,
  type UserChanges,
} from './list';
import { readKeyName } from '../../layers/dialog-parts';

const CODE_LENGTH = { min: 0, max: MAX_CODE_DIGITS, whole: true };
const ATTEMPTS = { min: 0, max: 1000, whole: true };

export const CODE_SCHEMA = option.defineSchema({
  /**
   * With `codes`, having none throws. With `flow`, each entry is passed on as it is. Left out, entries
   * are passed on if there are no codes, unless the memory file says that there have been some.
   */
  check: option.choice('Check', 'codes', {
    codes: 'Against the codes below',
    flow: 'In the flow: send the digits on',
  }),
  /** Above 0, an entry is judged as soon as it has this many digits. Default 0. */
  length: option.number('Length', 0, CODE_LENGTH, {
    unit: 'digits',
    hint: 'An entry of this many digits needs no enter key. 0 always waits for it.',
  }),
  /** By default the first text field. */
  field: option.unchecked(FIELD_SETTING.label),
  /** Default `ok`. */
  enterKey: option.text('Enter key', 'ok'),
  /** Default `back`. */
  clearKey: option.text('Clear key', 'back'),
  /** Default 10. */
  timeoutSeconds: option.seconds('Close after', 10, {
    hint: 'Time with no key. What was being entered is dropped. 0 is never.',
    section: 'sectionFieldAndKeys',
  }),
  /** Wrong codes before it locks. Default 3; 0 never locks. */
  attempts: option.number('Attempts', 3, ATTEMPTS, {
    hint: 'Wrong codes in a row before the keypad locks. 0 never locks.',
  }),
  /** Default 30. */
  lockSeconds: option.seconds('Lock for', 30),
});

export interface CodeOptions extends option.OptionsOf<typeof CODE_SCHEMA>, option.Remembered {
  /** `0123`, or `family=0123, cleaner=7788`. */
  codes?: string;
}

export interface CodeSettings extends Omit<option.SettingsOf<typeof CODE_SCHEMA>, 'check'> {
  /** Unset, it goes by whether there are codes. */
  check: CodeOptions['check'];
  codes: readonly NamedCode[];
  digitKeys: readonly string[];
}

const NO_CHANGES: UserChanges = { added: [], removed: [] };

/** Why a keypad refuses every entry. `sign` says what shows that it is meant to have codes. */
export function noCodesError(sign: string): LcdError {
  return codesError(
    `There are no codes, though ${sign}, so every entry is refused. Give the codes again, or set Check to "In the flow" if another system checks the digits.`,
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
  if (needsEnterKey) forSetting(CODE_SCHEMA.enterKey, () => findKey(keys, enterKey));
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
  const read = option.readSettings(CODE_SCHEMA, stored);
  const { enterKey, clearKey, length } = CODE_SCHEMA;
  const settings = {
    ...read,
    check: isBlank(stored.check) ? undefined : read.check,
    codes: read.check === 'flow' ? [] : readAllCodes(codes, users),
    digitKeys: keys?.map(({ name }) => name).filter(isDigitName) ?? [],
    enterKey: readKeyName(enterKey, read.enterKey, keys),
    clearKey: readKeyName(clearKey, read.clearKey, keys),
  };
  if (isDigitName(settings.enterKey))
    throw badSetting(enterKey, settings.enterKey, 'a key that is no digit');
  if (isDigitName(settings.clearKey) || settings.clearKey === settings.enterKey)
    throw badSetting(
      clearKey,
      settings.clearKey,
      'a key that is neither a digit nor the enter key',
    );
  if (settings.length > 0 && settings.codes.some(({ digits }) => digits.length > settings.length))
    throw settingError(
      length,
      'A code has more digits than the Length, so it could never be typed.',
    );
  if (keys) checkKeys(settings, keys);
  return settings;
}
