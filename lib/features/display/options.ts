import { badSetting, forArgument, forSetting } from '../../base/errors';
import type { Field, Glass } from '../../glass/glass';
import { FORMAT_SCHEMA, type FormatSettings, readFormatSettings } from '../../glass/options';
import {
  ANY_NUMBER,
  checkNumber,
  checkSwitch,
  DELAY_SECONDS,
  isBlank,
  readName,
  type Stored,
} from '../../values/basic';
import * as option from '../../values/schema';
import { FIELD_SETTING, iconNamed, textFieldNamed } from '../../layers/content';
import { NOTICE_EVENTS } from '../../layers/notices';

export const DISPLAY_EVENTS = [...NOTICE_EVENTS, 'finished'] as const;
export type DisplayEvent = (typeof DISPLAY_EVENTS)[number];

const EVENT_LABELS: Record<DisplayEvent, string> = {
  ok: 'ok: answered with the ok key',
  back: 'back: answered with the back key',
  expired: 'expired: its time ran out',
  withdrawn: 'withdrawn: taken back or replaced',
  finished: 'finished: the countdown reached 0',
};

/** Where, when and for how long a display shows its values. FORMAT_SCHEMA says how. */
export const DISPLAY_SCHEMA = option.defineSchema({
  /** A field's name or a segment's address. By default the first text field. */
  field: option.unchecked(FIELD_SETTING.label),
  /** Default `value`. */
  layer: option.choice('Show as', 'value', {
    value: "The field's ordinary value",
    page: 'A page, in turn with the others',
    notice: 'A notice, over the rest for a while',
  }),
  /** Icons that are lit with it. */
  icons: option.list<string>('Icons', {
    isUsed: ({ layer }) => layer === 'page' || layer === 'notice',
    hint: 'Lit while this is on the glass.',
  }),
  /** Default false. */
  blink: option.flag('Blink', false),
  /** The events that the listener gets. By default all. */
  events: option.choices('Send', [], EVENT_LABELS, {
    hint: 'Any of these gives the node an output.',
  }),
  /** Default 0. Pages with the same order go in the order in which they were made. */
  order: option.number('Order', 0, ANY_NUMBER, {
    hint: 'The lowest comes first. Pages with the same number go from the top of the flow down.',
  }),
  /** Default 5. 0 stays until a key or an action turns the page. */
  pageSeconds: option.seconds('Page for', 5, { hint: '0 stays until it is turned.' }),
  /** Shown before a page's value. */
  label: option.text('Label', '', {
    isUsed: ({ layer }) => layer === 'page',
    placeholder: 'shown first, such as In',
  }),
  /** Default 1. */
  labelSeconds: option.seconds('Label for', 1),
  /** Time on the glass. Default 5; 0 stays until it is answered or withdrawn. */
  noticeSeconds: option.seconds('Show for', 5, {
    hint: '0 stays until it is answered with ok or back, or withdrawn.',
  }),
  /** Default `normal`. An `urgent` one goes first, and covers a menu. */
  priority: option.choice('Priority', 'normal', {
    normal: 'Normal: waits its turn',
    urgent: 'Urgent: goes first, and covers a menu',
  }),
  /** Default true. With false, keys do not end the notice. */
  answerable: option.flag('Keys end it', true, {
    hint: "Untick this for an alarm's entry delay, so that ok and back leave it running.",
  }),
  /** The notice `text` stays while `show` is given on, and is withdrawn by an off. Default false. */
  showWhile: option.flag('While on', false, {
    isUsed: ({ layer }) => layer === 'notice',
    hint: 'Shows a fixed text while the payload is on, and withdraws it when it is off.',
  }),
  /** A countdown, and a notice that stays, outlive a restart. Default false. */
  remember: option.flag('Remember', false, {
    defaultForNew: true,
    hint: 'A countdown, and a notice that stays, come back after a restart.',
  }),
});

/** What one field can show. Bytes are UTF-8 text, and null is dashes. */
export type FieldValue = string | number | bigint | boolean | Date | Uint8Array | null;

/** A value for one field, or values by field name or address. */
export type DisplayValue = FieldValue | Readonly<Record<string, FieldValue>>;

export interface DisplayOptions
  extends option.OptionsOf<typeof DISPLAY_SCHEMA & typeof FORMAT_SCHEMA>, option.Remembered {
  /** A port whose true level, from 0 to 100, the field follows by itself. */
  port?: string;
  /** The fixed text for `showWhile`. */
  text?: string;
}

export interface FormatOptions
  extends
    Omit<option.OptionsOf<typeof FORMAT_SCHEMA>, 'format'>,
    Pick<DisplayOptions, 'field' | 'blink'> {
  /** Default `auto`. */
  format?: Exclude<FormatSettings['format'], 'clock' | 'calendar' | 'countdown'>;
}

export interface ValueOptions extends FormatOptions {
  /** Seconds after which the field goes back to its ordinary value. */
  showFor?: number;
}

export interface NoticeOptions
  extends
    FormatOptions,
    Pick<DisplayOptions, 'icons' | 'noticeSeconds' | 'priority' | 'answerable'> {}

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

/** A display's options, checked against the glass. */
export interface DisplaySettings extends Omit<option.SettingsOf<typeof DISPLAY_SCHEMA>, 'icons'> {
  formatting: FormatSettings;
  /** The field for values that name none. Undefined if each message names its own. */
  field: unknown;
  icons: readonly Field[];
  /** Sorts the pages: the order, and then the numbers that break a tie. */
  place: readonly number[];
  /** The text of a notice that is shown while its payload is on. Undefined for any other display. */
  textWhileOn: string | undefined;
  /** The port whose level it follows, if any. */
  port: string | undefined;
}

/** Whether the format shows the present time or date. */
export function showsNow(format: unknown): boolean {
  return format === 'clock' || format === 'calendar';
}

export function runsByItself(format: unknown): boolean {
  return showsNow(format) || format === 'countdown';
}

function readTextWhileOn({ text }: Stored): string {
  if (!isBlank(text)) return readName('The fixed text', text, '');
  throw badSetting(DISPLAY_SCHEMA.showWhile, true, 'false, unless the notice has a fixed text');
}

/** A display node's form has it in the row Value. */
const FOLLOWED_PORT = { name: 'port', label: 'Value' };

/** A clock or a calendar takes no value, so a port that its form still holds does not count. */
function readPort({ port, layer, format }: Stored): string | undefined {
  if (port === undefined || showsNow(format)) return undefined;
  if (layer === 'notice' || format === 'countdown')
    throw badSetting(FOLLOWED_PORT, port, 'a port only for a value or a page that is no countdown');
  return readName(FOLLOWED_PORT.label, port, '');
}

/** With no glass, the names of fields and icons are left unchecked. */
export function readDisplaySettings(
  stored: Stored,
  glass: Glass | undefined,
  tieBreak: readonly number[] = [],
): DisplaySettings {
  const formatting = readFormatSettings(stored);
  const { icons, ...settings } = option.readSettings(DISPLAY_SCHEMA, stored);
  const { field } = stored;
  const needsTextField = runsByItself(formatting.format) || settings.label !== '';
  if (glass && needsTextField) textFieldNamed(glass, field);
  if (glass && formatting.pmIcon !== '' && formatting.hour12)
    forSetting(FORMAT_SCHEMA.pmIcon, () => iconNamed(glass, formatting.pmIcon));
  const findIcons = (): Field[] => (glass ? icons.map((name) => iconNamed(glass, name)) : []);
  const port = readPort(stored);
  return {
    // A port's level is always known, however long it stays the same.
    formatting: port === undefined ? formatting : { ...formatting, staleSeconds: 0 },
    field,
    icons: forSetting(DISPLAY_SCHEMA.icons, findIcons),
    place: [settings.order, ...tieBreak],
    textWhileOn: settings.showWhile ? readTextWhileOn(stored) : undefined,
    port,
    ...settings,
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
