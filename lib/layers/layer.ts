import type { Clock } from '../base/clock';
import type { Requests } from '../base/freshness';
import type { Glass } from '../glass/glass';
import type { Content, Contents } from './content';

export type LayerKind = 'urgent' | 'menu' | 'code' | 'notice' | 'showFor' | 'page' | 'value';

/** One thing that a layer holds, for people who ask why the glass shows what it does. */
export interface LayerEntry {
  kind: LayerKind;
  owner: string;
  text: string;
  isShowing: boolean;
  /** When it ends, on the monotonic clock, if its time is running. */
  endsAtMs?: number;
  /** How long it has left, if its time stands still. */
  leftMs?: number;
}

/** A state machine that wants some fields. Each field shows the highest layer that wants it. */
export interface Layer {
  contents(): Contents;
  /** Told after each change whether what it wants can be seen. */
  setVisible?(isVisible: boolean): void;
  /** The glass has been edited. Drop the contents that fail the test. */
  keepOnly(isKept: (content: Content) => boolean): void;
  entries(): LayerEntry[];
}

/** What the layers need of the panel. They know no chip. */
export interface Surface {
  readonly glass: Glass;
  readonly clock: Clock;
  readonly requests: Requests;
  /** False while the glass is off, in standby or lent to a tool. */
  readonly isLit: boolean;
  paint(field: string, content: Content | undefined): void;
  /** Ends a standby, and counts as use of the panel. */
  wake(): void;
}

/** What a layer can ask of the stack that it is in. */
export interface LayerHost {
  readonly surface: Surface;
  /** Call after any change of what the layer wants. */
  update(): void;
  isShowing(content: Content): boolean;
}

/** Who would get a key that was pressed now. */
export interface KeyOwner {
  kind: LayerKind;
  owner: string;
}
