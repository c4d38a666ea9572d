import { badSetting, blaming, LcdError } from '../errors';
import { findKey, isDigitName, type Key } from '../model/key-settings';
import { SettingsReader } from '../settings-reader';
import { DELAY_SECONDS, isBlank, type Stored } from '../values';
import { readKeyName } from './menu-options';

export const CODE_DEFAULTS = {
  field: '',
  enterKey: 'ok',
  clearKey: 'back',
  timeoutSeconds: 10,
  attempts: 3,
  lockSeconds: 30,
} as const;

export const MAX_CODE_DIGITS = 32;

export interface NamedCode {
  /** Empty for a code with no name. */
  user: string;
  digits: string;
}

export interface CodeOptions {
  codes: readonly NamedCode[];
  digitKeys: readonly string[];
  enterKey: string;
  clearKey: string;
  timeoutSeconds: number;
  /** 0 never locks. */
  attempts: number;
  lockSeconds: number;
}

/** No error here may quote what was typed, since errors reach the log. */
function codesError(problem: string): LcdError {
  return new LcdError(
    'BAD_SETTING',
    `${problem} Write the codes like 0123, or like family=0123, cleaner=7788.`,
    { property: 'codes' },
  );
}

export function readCodes(text: unknown): NamedCode[] {
  if (isBlank(text)) return [];
  if (typeof text !== 'string')
    throw codesError('The codes must be text, or a leading zero would be lost.');
  const entries = text
    .split(/[,;\n]/)
    .map((entry) => entry.trim())
    .filter((entry) => entry !== '');
  // Text that holds no code must not turn the node into one that lets every entry through.
  if (entries.length === 0) throw codesError('The codes are only blanks and commas.');
  const codes = entries.map((entry, index) => {
    const [, user = '', digits = ''] = /^(?:([^=]*)=)?\s*(\d+)$/.exec(entry) ?? [];
    if (digits === '' || digits.length > MAX_CODE_DIGITS)
      throw codesError(`Code ${index + 1} is not 1 to ${MAX_CODE_DIGITS} digits.`);
    return { user: user.trim(), digits };
  });
  if (new Set(codes.map(({ digits }) => digits)).size < codes.length)
    throw codesError('Two of the codes are the same.');
  return codes;
}

function checkKeys({ codes, digitKeys, enterKey }: CodeOptions, keys: readonly Key[]): void {
  if (digitKeys.length === 0) {
    throw new LcdError(
      'BAD_SETTING',
      'This chip has no digit keys. In the chip node, add key rows and name the keys 0 to 9.',
      { property: 'chip' },
    );
  }
  blaming('enterKey', () => findKey(keys, enterKey));
  if (codes.some(({ digits }) => [...digits].some((digit) => !digitKeys.includes(digit)))) {
    throw codesError('A code has a digit for which the chip has no key.');
  }
}

/** With no `keys`, their names are left unchecked. */
export function readCodeOptions(
  stored: Stored,
  codes: unknown,
  keys: readonly Key[] | undefined,
): CodeOptions {
  const read = new SettingsReader(stored, CODE_DEFAULTS);
  const options = {
    codes: readCodes(codes),
    digitKeys: keys?.map(({ name }) => name).filter(isDigitName) ?? [],
    enterKey: readKeyName('enterKey', read.text('enterKey'), CODE_DEFAULTS.enterKey, keys),
    clearKey: readKeyName('clearKey', read.text('clearKey'), CODE_DEFAULTS.clearKey, keys),
    timeoutSeconds: read.number('timeoutSeconds', DELAY_SECONDS),
    attempts: read.number('attempts', { min: 0, max: 1000, whole: true }),
    lockSeconds: read.number('lockSeconds', DELAY_SECONDS),
  };
  if (isDigitName(options.enterKey))
    throw badSetting('enterKey', options.enterKey, 'a key that is no digit');
  if (isDigitName(options.clearKey) || options.clearKey === options.enterKey)
    throw badSetting(
      'clearKey',
      options.clearKey,
      'a key that is neither a digit nor the enter key',
    );
  if (keys) checkKeys(options, keys);
  return options;
}

/** Looks at every position of every code, so the time that it takes gives nothing away. */
export function matchingCode(codes: readonly NamedCode[], typed: string): NamedCode | undefined {
  const padded = (digits: string): string => digits.padEnd(MAX_CODE_DIGITS + 1, '-');
  const entry = padded(typed);
  let match: NamedCode | undefined;
  for (const code of codes) {
    const wanted = padded(code.digits);
    let difference = 0;
    for (let at = 0; at < wanted.length; at++)
      difference |= wanted.charCodeAt(at) ^ entry.charCodeAt(at);
    if (difference === 0) match = code;
  }
  return match;
}
