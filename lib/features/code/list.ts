import { type LcdError, settingError, type SettingName } from '../../base/errors';
import { isBlank } from '../../values/basic';

// No error here may quote what was typed, since errors reach the log.

export const MAX_CODE_DIGITS = 32;
/** A comma that stands as it would between thousands, as in `family=4,790`. */
const THOUSANDS_COMMA = /\d,\d{3}(?=\s*(?:[,;\n]|$))/;
/** Enough for "room 101", and too few for most codes. */
const MAX_DIGITS_IN_NAME = 3;
/** As in "12 cleaner" or "family 123 cleaner", but not in "flat 12 left". */
const NUMBER_BEFORE_A_NAME = /^\d+\s|\d{3}\s|\d\s+\d/;

export interface NamedCode {
  /** Empty for a code with no name. */
  user: string;
  digits: string;
}

/** Users who were added to a list of codes, or taken off it, one by one. */
export interface UserChanges {
  added: readonly { user: string; digits: unknown }[];
  removed: readonly string[];
}

const CODES_SETTING = { name: 'codes', label: 'Codes' };
export const ADDED_USERS_SETTING = { name: 'addedUsers', label: 'Users' };

export function codesError(problem: string, setting = CODES_SETTING): LcdError {
  return settingError(setting, problem);
}

function listError(problem: string): LcdError {
  return codesError(`${problem} Write the codes like 0123, or like family=0123, cleaner=7788.`);
}

function isCode(digits: unknown): digits is string {
  return typeof digits === 'string' && /^\d+$/.test(digits) && digits.length <= MAX_CODE_DIGITS;
}

/**
 * A name goes into messages and to Home Assistant, so it must not be a code that was typed in the
 * wrong box. Names in a list are not checked, since release 0.2 took any.
 */
export function checkUserName(user: string, place: string, setting: SettingName): void {
  if (NUMBER_BEFORE_A_NAME.test(user) || user.replace(/\D/g, '').length > MAX_DIGITS_IN_NAME)
    throw codesError(
      `The name of ${place} may hold a code. Give a name at most ${MAX_DIGITS_IN_NAME} digits, and put them at its end.`,
      setting,
    );
}

function readEntry(entry: string, index: number): NamedCode {
  const equalsAt = entry.indexOf('=');
  const user = entry.slice(0, Math.max(0, equalsAt)).trim();
  const digits = entry.slice(equalsAt + 1).trim();
  if (!isCode(digits)) throw listError(`Code ${index + 1} is not 1 to ${MAX_CODE_DIGITS} digits.`);
  return { user, digits };
}

export function readCodes(text: unknown): NamedCode[] {
  if (isBlank(text)) return [];
  if (typeof text !== 'string')
    throw listError('The codes must be text, or a leading zero would be lost.');
  if (text.startsWith('$') && !text.includes('='))
    throw codesError('The environment variable that should hold the codes is not set.');
  const entries = text.split(/[,;\n]/).filter((entry) => entry.trim() !== '');
  const codes = entries.map(readEntry);
  // Text that holds no code must not turn the keypad into one that lets every entry through.
  if (codes.length === 0) throw listError('The codes are only blanks and commas.');
  // Read as two codes, it would let the one digit 4 open the door.
  if (THOUSANDS_COMMA.test(text))
    throw listError('A comma may be splitting one code in two. Take it out, or name each code.');
  return codes;
}

export function readAllCodes(text: unknown, { added, removed }: UserChanges): NamedCode[] {
  const codes = readCodes(text).filter(({ user }) => !removed.includes(user));
  for (const [index, { user, digits }] of added.entries()) {
    checkUserName(user, `added user ${index + 1}`, ADDED_USERS_SETTING);
    if (!isCode(digits))
      throw codesError(
        `Type a code of 1 to ${MAX_CODE_DIGITS} digits for ${user || 'the user with no name'}.`,
        ADDED_USERS_SETTING,
      );
    codes.push({ user, digits });
  }
  if (new Set(codes.map(({ digits }) => digits)).size < codes.length)
    throw codesError('Two of the codes are the same.');
  return codes;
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
