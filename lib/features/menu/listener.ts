import type { LcdError } from '../../base/errors';
import type { ItemValue } from './items';

export interface MenuChange {
  topic: string;
  payload: ItemValue;
  /** Null if the value was unavailable. An action has none. */
  previous?: ItemValue | null;
  event: 'change' | 'start';
}

/** What a menu tells the node or the program that it belongs to. */
export interface MenuListener {
  onChange(change: MenuChange): void;
  onError(error: LcdError, topic: string): void;
}
