import type { BoardName } from '../boards/boards';
import type { BUS_SCHEMA } from '../bus/settings';
import type { CHIP_SCHEMA } from '../chips/settings';
import type { GlassLayout } from '../glass/format';
import type { OptionsOf } from '../values/schema';

// The pages in docs/nodes/ describe each of these options in full.

export interface BusOptions extends OptionsOf<typeof BUS_SCHEMA> {
  /** The JSON file for what outlives a restart. Each bus needs its own. By default nothing is kept. */
  memoryFile?: string;
}

export interface ChipPortOptions {
  /** The datasheet's name, such as `P1` or `LED1`. */
  port: string;
  /** `gpo` is on or off. By default the port's first mode, which is `pwm` where it has that. */
  mode?: 'pwm' | 'gpo' | 'external-pwm';
  /** Your own name for it. */
  name?: string;
  /** The level at start, in percent. Default 0. */
  initial?: number | boolean;
  /** It goes off after this long, whatever the program does. Default 0, which is never. */
  maxOnSeconds?: number;
}

export interface ChipOptions extends OptionsOf<typeof CHIP_SCHEMA> {
  /** Names the chip in errors. */
  name?: string;
  /** A ready board. It supplies every option that is left out. */
  board?: BoardName;
  /** A glass, or its JSON text. Raw addresses work without one. */
  glass?: GlassLayout | string;
  /** The pins that switch or dim something. */
  ports?: readonly ChipPortOptions[];
}
