import type { FormatOptions } from './format-options';
import { forArgument, forProperty } from '../../base/errors';
import type { Field, Glass } from '../../glass/glass';
import { type FormatSettings, readFormatSettings } from '../../glass/options';
import { SettingsReader } from '../../base/settings-reader';
import {
  ANY_NUMBER,
  checkNumber,
  checkSwitch,
  DELAY_SECONDS,
  isBlank,
  type Stored,
} from '../../base/values';
import { iconNamed, textFieldNamed } from '../../layers/content';
import { NOTICE_EVENTS } from '../../layers/notices';

export const LAYERS = ['value', 'page', 'notice'] as const;
export const PRIORITIES = ['normal', 'urgent'] as const;
export const DISPLAY_EVENTS = [...NOTICE_EVENTS, 'finished'] as const;
export type DisplayEvent = (typeof DISPLAY_EVENTS)[number];

export interface NoticeOptions extends FormatOptions {
  /** Icons that are lit with it. */
  icons?: readonly string[];
  /** Time on the glass. Default 5; 0 stays until it is answered or withdrawn. */
  noticeSeconds?: number;
  /** Default `normal`. An `urgent` one goes first, and covers a menu. */
  priority?: 'normal' | 'urgent';
}

export interface DisplayOptions extends Omit<NoticeOptions, 'format'> {
  /** Default `value`. */
  layer?: 'value' | 'page' | 'notice';
  /** Default `auto`. A clock and a countdown run by themselves. */
  format?: FormatOptions['format'] | 'clock' | 'countdown';
  /** The events that the listener gets. By default all. */
  events?: readonly DisplayEvent[];
  /** Default 0. Pages with the same order go in the order in which they were made. */
  order?: number;
  /** Default 5. 0 stays until a key or an action turns the page. */
  pageSeconds?: number;
  /** Shown before a page's value. */
  label?: string;
  /** Default 1. */
  labelSeconds?: number;
}

/** How to show one value. */
export interface DisplayMessage {
  /** Tells one notice from another. */
  topic?: string;
  /** Overrides the display's own. */
  blink?: boolean;
  /** Seconds. */
  showFor?: number;
}

export const LAYER_DEFAULTS = {
  layer: 'value',
  icons: [],
  blink: false,
  events: [],
  order: 0,
  pageSeconds: 5,
  label: '',
  labelSeconds: 1,
  noticeSeconds: 5,
  priority: 'normal',
} as const;

/** A display's options, checked against the glass. */
export interface DisplaySettings {
  formatting: FormatSettings;
  /** The field for values that name none. Undefined if each message names its own. */
  field: unknown;
  layer: (typeof LAYERS)[number];
  icons: readonly Field[];
  blink: boolean;
  events: ReadonlySet<DisplayEvent>;
  /** Sorts the pages: the order, and then the numbers that break a tie. */
  place: readonly number[];
  pageSeconds: number;
  label: string;
  labelSeconds: number;
  noticeSeconds: number;
  isUrgent: boolean;
}

export function runsByItself(format: unknown): boolean {
  return format === 'clock' || format === 'countdown';
}

/** With no glass, the names of fields and icons are left unchecked. */
export function readDisplaySettings(
  stored: Stored,
  glass: Glass | undefined,
  tieBreak: readonly number[] = [],
): DisplaySettings {
  const read = new SettingsReader(stored, LAYER_DEFAULTS);
  const formatting = readFormatSettings(stored);
  const layer = read.choice('layer', LAYERS);
  const { field } = stored;
  const label = layer === 'page' ? read.text('label') : '';
  const iconNames = layer === 'value' ? [] : read.list('icons');
  if (glass && (runsByItself(formatting.format) || label !== '')) textFieldNamed(glass, field);
  if (glass && formatting.pmIcon !== '' && formatting.hour12)
    forProperty('pmIcon', () => iconNamed(glass, formatting.pmIcon));
  return {
    formatting,
    field,
    layer,
    icons: glass ? forProperty('icons', () => iconNames.map((name) => iconNamed(glass, name))) : [],
    blink: read.flag('blink'),
    events: new Set(read.choices('events', DISPLAY_EVENTS)),
    place: [read.number('order', ANY_NUMBER), ...tieBreak],
    pageSeconds: read.number('pageSeconds', DELAY_SECONDS),
    label,
    labelSeconds: read.number('labelSeconds', DELAY_SECONDS),
    noticeSeconds: read.number('noticeSeconds', DELAY_SECONDS),
    isUrgent: read.choice('priority', PRIORITIES) === 'urgent',
  };
}

/** The parts of a message that say how to show its value. */
export interface ShowModifiers {
  blink?: unknown;
  showFor?: unknown;
  topic?: unknown;
}

export function readBlink({ blink }: ShowModifiers, otherwise: boolean): boolean {
  return isBlank(blink) ? otherwise : forArgument(() => checkSwitch('BAD_PAYLOAD', 'blink', blink));
}

export function readShowFor({ showFor }: ShowModifiers, otherwise: number): number {
  return isBlank(showFor)
    ? otherwise
    : forArgument(() => checkNumber('BAD_PAYLOAD', 'showFor', showFor, DELAY_SECONDS));
}
