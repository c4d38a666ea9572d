import type { Bit } from '../base/bits';
import { LcdError } from '../base/errors';
import type { ChipSettings } from '../model/chip';
import type { SimulatedChip } from '../model/simulated';
import type { Wires } from '../model/wires';

/** One chip's connection. Every call is synchronous, and any but `close` may throw. */
export interface Link extends Wires {
  /** Claims whatever is not yet held, so it is also how a link recovers from a failure. */
  open(): void;
  /** New settings for the same chip. Only an SDO or INHb line that has moved is let go of. */
  reconfigure(settings: ChipSettings): void;
  setInhibit(level: Bit): void;
  /** Undefined when SDO reaches only MISO. */
  sdoLevel(): Bit | undefined;
  /** Returns false if there are no edges to be had, and SDO must be polled. Call it after `open`. */
  watchSdo(onFall: (() => void) | undefined): boolean;
  close(): void;
  readonly simulated?: SimulatedChip;
}

export interface Transport {
  /** Touches no hardware yet. `owner` names the chip in errors. INHb of a chip that `isRunning` stays high. */
  connect(owner: string, settings: ChipSettings, isRunning: boolean): Link;
}

/** A fault that usually ends by itself within moments, so messages wait for it and do not fail at once. */
export class NotReadyYet extends LcdError {}
