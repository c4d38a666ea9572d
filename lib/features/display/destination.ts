import { readPayload } from '../../values/basic';
import { isWords } from '../../values/words';
import { type Contents, decoration, type Style } from '../../layers/content';
import type { DisplayEvent, DisplaySettings, ShowModifiers } from './options';
import type { NoticeEvent } from '../../layers/notices';
import type { LayerStack } from '../../layers/stack';

/** What a destination needs of the display that it serves. */
export interface DisplayContext {
  readonly id: string;
  readonly settings: DisplaySettings;
  readonly layers: LayerStack;
  /** Tells the listener of an event, with the message that began it. */
  report(event: DisplayEvent, message: ShowModifiers): void;
  /** Whether what it shows can be seen, and so has to be kept up to date. */
  setWatched(isWatched: boolean): void;
  /** A timer, a key or another display has changed what it holds. */
  onChange(): void;
  /** Brings its entry in the memory up to date. */
  remember(): void;
}

/** Where a display's values go: to their fields, to its page, or into notices. */
export interface Destination {
  /** The actions that it adds to those of the whole glass. */
  readonly actions: readonly string[];
  /** What it holds, for a status. */
  readonly contents: Contents;
  /** After an edit. `before` are the settings that it had. */
  reconfigure(before: DisplaySettings): void;
  /** Shows a new value. */
  put(contents: Contents, message: ShowModifiers): void;
  /** Updates a running clock or countdown. */
  refresh(contents: Contents): void;
  setBlinking(field: string, blinks: boolean): void;
  act(action: string, message: ShowModifiers): void;
  /** Takes away what it holds. It may be used again afterwards. */
  empty(event: NoticeEvent): void;
  stop(): void;
}

export function styleOf({ id, settings }: DisplayContext, blinks = settings.blink): Style {
  return { options: settings.formatting, blinks, owner: id };
}

export function iconsOf(display: DisplayContext): Contents {
  return display.settings.icons.map((icon) => decoration(icon, true, styleOf(display)));
}

/** Whether words such as "sensor error" stand in place of a number. They raise no notice. */
export function wantsDashes(value: unknown, { layer, formatting }: DisplaySettings): boolean {
  return layer !== 'notice' && formatting.format === 'number' && isWords(readPayload(value));
}
