import type { BUS_DEFAULTS } from '../bus/settings';
import type { CHIP_DEFAULTS } from '../chips/settings';
import type { DISPLAY_DEFAULTS } from '../glass/options';
import type { CodeOptions } from '../features/code/options';
import type { DisplayOptions, NoticeOptions } from '../features/display/options';
import type { GESTURE_DEFAULTS, GestureOptions } from '../features/keys/options';
import type { MenuItemOptions, MenuOptions } from '../features/menu/options';
import type { PortControlOptions } from '../features/port/options';
import type { ChipPortOptions } from './options';

// Type names of earlier releases. Programs that use them still compile.

type Properties<Defaults, Extra extends string = never> = Partial<
  Record<keyof Defaults | Extra, unknown>
>;

/** @deprecated Any value passes. Use `BusOptions`. */
export type BusConfig = Properties<typeof BUS_DEFAULTS>;
/** @deprecated Any value passes. Use `ChipOptions`. */
export type ChipConfig = Properties<typeof CHIP_DEFAULTS, 'name'>;
/** @deprecated Any value passes. Use `ValueOptions`. */
export type ShowOptions = Properties<typeof DISPLAY_DEFAULTS, 'field' | 'blink' | 'showFor'>;
/** @deprecated Any value passes. Use `GestureOptions`. */
export type KeyOptions = Properties<typeof GESTURE_DEFAULTS>;

/** @deprecated Use `DisplayOptions`. */
export type DisplayConfig = DisplayOptions;
/** @deprecated Use `NoticeOptions`. */
export type NoticeConfig = NoticeOptions;
/** @deprecated Use `MenuOptions`. */
export type MenuConfig = MenuOptions;
/** @deprecated Use `MenuItemOptions`. */
export type MenuItemConfig = MenuItemOptions;
/** @deprecated Use `CodeOptions`. */
export type CodeConfig = CodeOptions;
/** @deprecated Use `PortControlOptions`. */
export type LightConfig = PortControlOptions;
/** @deprecated Use `GestureOptions`. */
export type GestureConfig = GestureOptions;
/** @deprecated Use `ChipPortOptions`. */
export type PortConfig = ChipPortOptions;
