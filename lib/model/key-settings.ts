import { LcdError, listChoices, quote, refusal } from '../base/errors';
import { isRecord, range, readName, toNumber } from '../values/basic';
import type { ChipFacts } from './facts';

export interface Key {
  /** The datasheet's KD number, or the one printed on a board. */
  number: number;
  /** The n of KSn. */
  row: number;
  /** The n of KIn. */
  column: number;
  name: string;
}

export function keysInUse({ keys }: ChipFacts, keyRows: number): Key[] {
  if (!keys) return [];
  return keys.rowsInUse(keyRows).flatMap((row) =>
    range(1, keys.columns).map((column) => {
      const number = (row - 1) * keys.columns + column;
      return { number, row, column, name: `KD${number}` };
    }),
  );
}

/** 0 reads no keys. */
export function keyRowChoices({ keys }: ChipFacts): number[] {
  return keys ? [0, ...range(keys.fewestRows, keys.rows)] : [0];
}

/** A name for a key that is not in use is allowed, so that changing the model or `keyRows` loses none. */
export function readKeys(inUse: readonly Key[], names: unknown): Key[] {
  if (!isRecord(names))
    throw refusal('BAD_SETTING', 'Key names', names, 'an object like {"26": "up"}');
  const stray = Object.keys(names).find((number) => !/^[1-9]\d?$/.test(number));
  if (stray !== undefined)
    throw refusal(
      'BAD_SETTING',
      'An entry of Key names',
      stray,
      'a key number, as in {"26": "up"}',
    );
  const keys = inUse.map((key) => ({
    number: key.number,
    row: key.row,
    column: key.column,
    name: readName(`The name of key ${key.number}`, names[key.number], key.name),
  }));
  for (const key of keys) {
    const twin = keys.find((other) => other.name === key.name && other !== key);
    if (twin)
      throw new LcdError(
        'BAD_SETTING',
        `Keys ${key.number} and ${twin.number} are both named ${quote(key.name)}. Give each key a name of its own.`,
      );
  }
  return keys;
}

/** Finds a key by its name, its number, or that number as a datasheet or a board writes it. */
export function findKey(keys: readonly Key[], wanted: unknown): Key {
  const key =
    keys.find(({ name }) => name === wanted) ??
    keys.find(
      ({ number }) =>
        number === toNumber(wanted) || [`KD${number}`, `S${number}`].includes(wanted as string),
    );
  if (key) return key;
  const allowed =
    keys.length > 0
      ? `${listChoices(keys.map(({ name }) => name))}, or their numbers`
      : 'none, until the chip node has key rows';
  throw refusal('UNKNOWN_KEY', 'The key', wanted, allowed);
}

export function isDigitName(name: string): boolean {
  return /^\d$/.test(name.trim());
}

/** The names that give a key a job in pages, notices and menus. */
const ROLE_NAMES = ['up', 'down', 'ok', 'back', 'next'];

/** The `keyNames` of a new chip. */
export function roleKeyNames(keys: readonly Key[]): Record<number, string> {
  return Object.fromEntries(
    keys.slice(0, ROLE_NAMES.length).map(({ number }, index) => [number, ROLE_NAMES[index]]),
  );
}

export interface KeyChange {
  /** `held` comes with every scan that finds the key still down. `lost` is a release that nobody made. */
  type: 'down' | 'held' | 'up' | 'lost';
  key: Key;
  heldMs: number;
  standby: boolean;
  /** For a key that goes down: whether nothing could be read on the glass at that moment. */
  isDark?: boolean;
  /** The earliest moment at which the key may have gone down, on the monotonic clock. */
  madeAtMs: number;
  /** For a release: how much later than usual it was noticed, because the event loop was busy. */
  lateMs?: number;
}
