import { forProperty } from '../../base/errors';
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
  toNumber,
} from '../../base/values';
import { iconNamed, textFieldNamed } from '../../layers/content';
import { NOTICE_EVENTS } from '../../layers/notices';

export const LAYERS = ['value', 'page', 'notice'] as const;
export const PRIORITIES = ['normal', 'urgent'] as const;
export const DISPLAY_EVENTS = [...NOTICE_EVENTS, 'finished'] as const;
export type DisplayEvent = (typeof DISPLAY_EVENTS)[number];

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

/** All that a display node says, checked against the glass. */
export interface DisplaySettings {
  options: FormatSettings;
  /** The field for values that name none. Undefined if each message names its own. */
  field: unknown;
  layer: (typeof LAYERS)[number];
  icons: readonly Field[];
  blink: boolean;
  events: ReadonlySet<DisplayEvent>;
  /** The order, then y and x on the canvas. */
  place: readonly number[];
  pageSeconds: number;
  label: string;
  labelSeconds: number;
  noticeSeconds: number;
  isUrgent: boolean;
}

export function canvasPlaceOf({ x, y }: Stored): number[] {
  return [toNumber(y) || 0, toNumber(x) || 0];
}

export function runsByItself(format: unknown): boolean {
  return format === 'clock' || format === 'countdown';
}

/** With no glass, the names of fields and icons are left unchecked. */
export function readDisplaySettings(stored: Stored, glass: Glass | undefined): DisplaySettings {
  const read = new SettingsReader(stored, LAYER_DEFAULTS);
  const options = readFormatSettings(stored);
  const layer = read.choice('layer', LAYERS);
  const field = stored.fieldType === 'msg' ? undefined : stored.field;
  const label = layer === 'page' ? read.text('label') : '';
  const iconNames = layer === 'value' ? [] : read.list('icons');
  if (glass && (runsByItself(options.format) || label !== '')) textFieldNamed(glass, field);
  if (glass && options.pmIcon !== '' && options.hour12)
    forProperty('pmIcon', () => iconNamed(glass, options.pmIcon));
  return {
    options,
    field,
    layer,
    icons: glass ? forProperty('icons', () => iconNames.map((name) => iconNamed(glass, name))) : [],
    blink: read.flag('blink'),
    events: new Set(read.choices('events', DISPLAY_EVENTS)),
    place: [read.number('order', ANY_NUMBER), ...canvasPlaceOf(stored)],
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
  return isBlank(blink) ? otherwise : checkSwitch('BAD_PAYLOAD', 'msg.blink', blink);
}

export function readShowFor({ showFor }: ShowModifiers, otherwise: number): number {
  return isBlank(showFor)
    ? otherwise
    : checkNumber('BAD_PAYLOAD', 'msg.showFor', showFor, DELAY_SECONDS);
}
