import { forProperty } from '../../base/errors';
import { findKey, type Key } from '../../model/key-settings';
import { SettingsReader } from '../../values/settings-reader';
import type { Stored } from '../../values/basic';

export const KEY_EVENTS = [
  'press',
  'release',
  'click',
  'double',
  'hold',
  'repeat',
  'chord',
] as const;
export type KeyEventName = (typeof KEY_EVENTS)[number];

export interface GestureOptions {
  /** Default `['press']`. */
  events?: readonly KeyEventName[];
  /** Names, numbers, or chords like `up+down`. By default all. */
  keys?: readonly (string | number)[];
  /** The keys that no page, notice, menu or code uses, which is the default. */
  hears?: 'free';
  /** The longest wait for a second press. Default 350. */
  doubleMs?: number;
  /** Default 600. */
  holdMs?: number;
  /** Default 150. */
  repeatMs?: number;
  /** How long a chord waits for another key. Default 80. */
  chordMs?: number;
}

export const GESTURE_DEFAULTS = {
  events: ['press'],
  keys: '',
  hears: 'free',
  doubleMs: 350,
  holdMs: 600,
  repeatMs: 150,
  chordMs: 80,
} as const;

export const HEARINGS = ['free', 'all'] as const;

export interface GestureSettings {
  /** `free` is the keys that no layer uses. */
  hears: (typeof HEARINGS)[number];
  events: ReadonlySet<KeyEventName>;
  /** Key numbers; empty for all. */
  keys: ReadonlySet<number>;
  /** Chords that the filter names, each as its key numbers in order. */
  chords: ReadonlySet<string>;
  doubleMs: number;
  holdMs: number;
  repeatMs: number;
  chordMs: number;
}

const MILLISECONDS = { min: 10, max: 600_000 };

export function inKeyOrder(keys: readonly Key[]): Key[] {
  return keys.toSorted((left, right) => left.number - right.number);
}

export function chordId(keys: readonly Key[]): string {
  return inKeyOrder(keys)
    .map(({ number }) => number)
    .join('+');
}

export function hearsKey(
  { keys, chords }: GestureSettings,
  { number }: { number: number },
): boolean {
  return keys.has(number) || keys.size + chords.size === 0;
}

function readFilter(
  filter: readonly unknown[],
  keys: readonly Key[],
): Pick<GestureSettings, 'keys' | 'chords'> {
  // A key's own name may have a plus in it.
  const isChord = (item: unknown): item is string =>
    typeof item === 'string' && item.includes('+') && !keys.some(({ name }) => name === item);
  const keysOfChord = (chord: string): Key[] =>
    chord.split('+').map((name) => findKey(keys, name.trim()));
  return {
    keys: new Set(
      filter.filter((item) => !isChord(item)).map((item) => findKey(keys, item).number),
    ),
    chords: new Set(filter.filter(isChord).map(keysOfChord).map(chordId)),
  };
}

export function readGestureSettings(stored: Stored, keys: readonly Key[]): GestureSettings {
  const read = new SettingsReader(stored, GESTURE_DEFAULTS);
  return {
    ...forProperty('keys', () => readFilter(read.list('keys'), keys)),
    hears: read.choice('hears', HEARINGS),
    events: new Set(read.choices('events', KEY_EVENTS)),
    doubleMs: read.number('doubleMs', MILLISECONDS),
    holdMs: read.number('holdMs', MILLISECONDS),
    repeatMs: read.number('repeatMs', MILLISECONDS),
    chordMs: read.number('chordMs', MILLISECONDS),
  };
}
