import { LcdError } from '../base/errors';
import type { ChipSettings } from '../model/chip';
import type { SimulatedChip } from '../model/simulated';
import type { LiveWires } from '../model/wires';

/** One chip's connection. Every call is synchronous, and any but `close` may throw. */
export interface Link extends LiveWires {
  /** Claims whatever is not yet held, so it is also how a link recovers from a failure. */
  open(isFirstTraffic: boolean): void;
  /** New settings for the same chip. Only a line that has moved is let go of. */
  reconfigure(settings: ChipSettings): void;
  close(): void;
  readonly simulated?: SimulatedChip;
}

export interface Transport {
  /** Touches no hardware yet. `owner` names the chip in errors. The lines of a chip that `isRunning` keep their levels. */
  connect(owner: string, settings: ChipSettings, isRunning: boolean): Link;
}

/** A fault that usually ends by itself within moments, so messages wait for it and do not fail at once. */
export class NotReadyYet extends LcdError {}
