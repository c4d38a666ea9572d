import type { FormatOptions } from './format-options';
import { badSetting, forArgument, forProperty } from '../../base/errors';
import type { Field, Glass } from '../../glass/glass';
import { type FormatSettings, readFormatSettings } from '../../glass/options';
import { type Remembered, SettingsReader } from '../../values/settings-reader';
import {
  ANY_NUMBER,
  checkNumber,
  checkSwitch,
  DELAY_SECONDS,
  isBlank,
  readName,
  type Stored,
} from '../../values/basic';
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
  /** Default true. With false, keys do not end the notice. */
  answerable?: boolean;
}

export interface DisplayOptions extends Omit<NoticeOptions, 'format'>, Remembered {
  /** Default `value`. */
  layer?: 'value' | 'page' | 'notice';
  /** Default `auto`. A clock, a calendar and a countdown run by themselves. */
  format?: FormatOptions['format'] | 'clock' | 'calendar' | 'countdown';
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
  /** A countdown, and a notice that stays, outlive a restart. Default false. */
  remember?: boolean;
  /** A port whose true level, from 0 to 100, the field follows by itself. */
  port?: string;
  /** The fixed text for `showWhile`. */
  text?: string;
  /** The notice `text` stays while `show` is given on, and is withdrawn by an off. Default false. */
  showWhile?: boolean;
}

/** How to show one value. */
export interface DisplayMessage {
  /** Tells one notice from another. */
  topic?: string;
  /** Overrides the display's own. */
  blink?: boolean;
  /** Seconds. */
  showFor?: number;
  /** Marks a value that a broker has kept. If it repeats a stale value, that stays stale. */
  retain?: boolean;
  /** Given to the listener with `finished`, if a remembered countdown ended this long before the start. */
  lateSeconds?: number;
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
  answerable: true,
  showWhile: false,
  remember: false,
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
  isAnswerable: boolean;
  /** The text of a notice that is shown while its payload is on. Undefined for any other display. */
  textWhileOn: string | undefined;
  /** The port whose level it follows, if any. */
  port: string | undefined;
  remembers: boolean;
}

/** Whether the format shows the present time or date. */
export function showsNow(format: unknown): boolean {
  return format === 'clock' || format === 'calendar';
}

export function runsByItself(format: unknown): boolean {
  return showsNow(format) || format === 'countdown';
}

function readTextWhileOn({ text }: Stored): string {
  if (!isBlank(text)) return readName('text', text, '');
  throw badSetting('showWhile', true, 'false, unless the notice has a fixed text');
}

/** A clock or a calendar takes no value, so a port that its form still holds does not count. */
function readPort({ port, layer, format }: Stored): string | undefined {
  if (port === undefined || showsNow(format)) return undefined;
  if (layer === 'notice' || format === 'countdown')
    throw badSetting('port', port, 'a port only for a value or a page that is no countdown');
  return readName('port', port, '');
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
  const port = readPort(stored);
  const showsWhileOn = layer === 'notice' && read.flag('showWhile');
  return {
    // A port's level is always known, however long it stays the same.
    formatting: port === undefined ? formatting : { ...formatting, staleSeconds: 0 },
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
    isAnswerable: read.flag('answerable'),
    textWhileOn: showsWhileOn ? readTextWhileOn(stored) : undefined,
    port,
    remembers: read.flag('remember'),
  };
}

/** The parts of a message that say how to show its value. */
export interface ShowModifiers {
  blink?: unknown;
  showFor?: unknown;
  topic?: unknown;
  retain?: unknown;
  lateSeconds?: unknown;
}

export function readBlink({ blink }: ShowModifiers, otherwise: boolean): boolean {
  return isBlank(blink) ? otherwise : forArgument(() => checkSwitch('BAD_PAYLOAD', 'blink', blink));
}

export function readShowFor({ showFor }: ShowModifiers, otherwise: number): number {
  return isBlank(showFor)
    ? otherwise
    : forArgument(() => checkNumber('BAD_PAYLOAD', 'showFor', showFor, DELAY_SECONDS));
}
