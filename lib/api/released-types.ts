import type { BUS_DEFAULTS } from '../bus/settings';
import type { CHIP_DEFAULTS } from '../chips/settings';
import type { DISPLAY_DEFAULTS } from '../glass/options';
import type { GESTURE_DEFAULTS } from '../features/keys/options';

// The option types of release 0.1. Programs that use them still compile.

type Properties<Defaults, Extra extends string = never> = Partial<
  Record<keyof Defaults | Extra, unknown>
>;

/** @deprecated Any value passes. Use `BusOptions`. */
export type BusConfig = Properties<typeof BUS_DEFAULTS>;
/** @deprecated Any value passes. Use `ChipOptions`. */
export type ChipConfig = Properties<typeof CHIP_DEFAULTS, 'name'>;
/** @deprecated Any value passes. Use `ValueOptions`. */
export type ShowOptions = Properties<typeof DISPLAY_DEFAULTS, 'field' | 'blink' | 'showFor'>;
/** @deprecated Any value passes. Use `GestureConfig`. */
export type KeyOptions = Properties<typeof GESTURE_DEFAULTS>;
