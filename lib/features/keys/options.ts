import { forSetting } from '../../base/errors';
import { findKey, type Key } from '../../model/key-settings';
import type { Stored } from '../../values/basic';
import * as option from '../../values/schema';

const EVENT_LABELS = {
  press: 'press: the key goes down',
  release: 'release: it comes up',
  click: 'click: a short press, once it is over',
  double: 'double: two presses in quick succession',
  hold: 'hold: once, when it has been down a while',
  repeat: 'repeat: again and again while held',
  chord: 'chord: several keys together',
};
export type KeyEventName = keyof typeof EVENT_LABELS;

export const HEARINGS = ['free', 'all'] as const;

const MILLISECONDS = { min: 10, max: 600_000 };

export const GESTURE_SCHEMA = option.defineSchema({
  /** Default `['press']`. */
  events: option.choices('Send', ['press'], EVENT_LABELS),
  /** Names, numbers, or chords like `up+down`. By default all. */
  keys: option.entry<readonly (string | number)[], unknown[]>('Keys', '', option.asList, {
    placeholder: 'all keys',
  }),
  hears: option.choice<(typeof HEARINGS)[number]>('Hears', 'free', {
    free: 'Keys that no page, notice, menu or code uses',
    all: 'Every key, as for a beep',
  }),
  /** The longest wait for a second press. Default 350. */
  doubleMs: option.number('Double within', 350, MILLISECONDS, { unit: 'ms' }),
  /** Default 600. */
  holdMs: option.number('Hold after', 600, MILLISECONDS, { unit: 'ms' }),
  /** Default 150. */
  repeatMs: option.number('Repeat every', 150, MILLISECONDS, { unit: 'ms' }),
  /** How long a chord waits for another key. Default 80. */
  chordMs: option.number('Chord settles', 80, MILLISECONDS, { unit: 'ms' }),
});

export interface GestureOptions extends Omit<option.OptionsOf<typeof GESTURE_SCHEMA>, 'hears'> {
  /** The keys that no page, notice, menu or code uses, which is the default. */
  hears?: 'free';
}

export interface GestureSettings extends Omit<option.SettingsOf<typeof GESTURE_SCHEMA>, 'keys'> {
  /** Key numbers; empty for all. */
  keys: ReadonlySet<number>;
  /** Chords that the filter names, each as its key numbers in order. */
  chords: ReadonlySet<string>;
}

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
  const settings = option.readSettings(GESTURE_SCHEMA, stored);
  return { ...settings, ...forSetting(GESTURE_SCHEMA.keys, () => readFilter(settings.keys, keys)) };
}
