import { toSwitch, toWord } from './basic';

/** Home Assistant's states for a door, a person and a boiler. They describe a thing, so a port never takes them. */
const STATE_WORDS = new Map([
  ['open', true],
  ['home', true],
  ['heating', true],
  ['closed', false],
  ['not_home', false],
  ['idle', false],
]);

/** How JavaScript and Home Assistant say that there is no value. */
export function isAbsent(value: unknown): boolean {
  const word = toWord(value);
  return value === null || Number.isNaN(value) || word === 'unavailable' || word === 'unknown';
}

/** How Python, C and JavaScript write that they have no number. */
const NO_NUMBER_WORDS = new Set(
  'nan -nan none null undefined n/a inf -inf infinity -infinity'.split(' '),
);

export function meansNoNumber(value: unknown): boolean {
  return NO_NUMBER_WORDS.has(toWord(value) ?? '');
}

/** Text that begins with a letter, as a failing sensor's "UNDEF" or "sensor error" does. */
export function isWords(value: unknown): boolean {
  return /^\p{L}/u.test(toWord(value) ?? '');
}

/** An on/off word, or a state like "open". Undefined for anything else. */
export function toState(value: unknown): boolean | undefined {
  return toSwitch(value) ?? STATE_WORDS.get(toWord(value) ?? '');
}
