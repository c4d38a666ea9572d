import type { DisplayEvent } from '../features/display/options';
import type { FormatOptions } from './options';

// The exact types of the options for pages, notices, menus, codes and lights. Each is a node's
// property of the same name, and docs/nodes.md has the details.

export interface Remembered {
  /** Its name in the memory file. By default its kind and its place among those on the panel. */
  id?: string;
}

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

/** What a message would say beside its value. */
export interface DisplayMessage {
  /** Tells one notice from another. */
  topic?: string;
  /** Overrides the display's own. */
  blink?: boolean;
  /** Seconds. */
  showFor?: number;
}

interface ItemOptions {
  /** Names it in changes. No two items may share one. */
  topic?: string;
  /** By default the topic. */
  label?: string;
}

export type MenuItemOptions = ItemOptions &
  (
    | {
        type?: 'number';
        initial?: number;
        min?: number;
        max?: number;
        step?: number;
        unit?: string;
      }
    | { type: 'choice'; initial?: string; options: readonly string[] }
    | { type: 'switch'; initial?: boolean }
    | { type: 'action' }
  );

export interface MenuOptions extends Remembered {
  /** One item makes a set point. By default one number from 5 to 30. */
  items?: readonly MenuItemOptions[];
  /** By default the first text field. */
  field?: string;
  /** A second text field for the labels. */
  labelField?: string;
  /** A key's name, or `none`. Default `ok`. */
  openKey?: string;
  /** A set point sends this long after the last key. Default 2. */
  commitSeconds?: number;
  /** Default 15; 0 is never. */
  timeoutSeconds?: number;
  /** How long a sent value has to come back through `set`. Default 0, which does not wait. */
  confirmSeconds?: number;
  /** Default true. */
  remember?: boolean;
  /** Default false. */
  sendAtStart?: boolean;
}

export interface CodeOptions extends Remembered {
  /** `0123`, or `family=0123, cleaner=7788`. */
  codes?: string;
  /**
   * With `codes`, having none throws. With `flow`, each entry is passed on as it is. Left out, entries
   * are passed on if there are no codes, unless the memory file says that there have been some.
   */
  check?: 'codes' | 'flow';
  /** Above 0, an entry is judged as soon as it has this many digits. Default 0. */
  length?: number;
  /** By default the first text field. */
  field?: string;
  /** Default `ok`. */
  enterKey?: string;
  /** Default `back`. */
  clearKey?: string;
  /** Default 10. */
  timeoutSeconds?: number;
  /** Wrong codes before it locks. Default 3. */
  attempts?: number;
  /** Default 30. */
  lockSeconds?: number;
}

export interface PortControlOptions extends Remembered {
  /** By default the chip's only port. */
  port?: string;
  /** About 2.2 makes an LED dim evenly to the eye. Default 1. */
  gamma?: number;
  /** The duty in percent of the lowest level above 0. Default 0. */
  minLevel?: number;
  /** Default 0. */
  transitionSeconds?: number;
  /** Default 0, which stays. */
  pulseSeconds?: number;
  /** Default 1. */
  pulseCount?: number;
  /** Default 0.1. */
  pulseGapSeconds?: number;
  /** Default 0, which is never. */
  idleSeconds?: number;
  /** Default 20. */
  idleLevel?: number;
  /** Like `22:00`. */
  nightFrom?: string;
  /** Like `07:00`. */
  nightTo?: string;
  /** An IANA name. By default the host's zone. */
  timeZone?: string;
  /** Default 20. */
  nightLevel?: number;
  /** Default 0. */
  nightIdleLevel?: number;
  /** Default false. */
  remember?: boolean;
}
