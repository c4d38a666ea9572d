import type { BUS_SCHEMA } from '../bus/settings';
import type { CHIP_SCHEMA } from '../chips/settings';
import type { FORMAT_SCHEMA } from '../glass/options';
import type { CodeOptions } from '../features/code/options';
import type { DisplayOptions, NoticeOptions } from '../features/display/options';
import type { GESTURE_SCHEMA, GestureOptions } from '../features/keys/options';
import type { MenuItemOptions, MenuOptions } from '../features/menu/options';
import type { PortControlOptions } from '../features/port/options';
import type { ChipPortOptions } from './options';

// Type names of earlier releases. Programs that use them still compile.

type Properties<Schema, Extra extends string = never> = Partial<
  Record<keyof Schema | Extra, unknown>
>;

/** @deprecated Any value passes. Use `BusOptions`. */
export type BusConfig = Properties<typeof BUS_SCHEMA>;
/** @deprecated Any value passes. Use `ChipOptions`. */
export type ChipConfig = Properties<typeof CHIP_SCHEMA, 'name'>;
/** @deprecated Any value passes. Use `ValueOptions`. */
export type ShowOptions = Properties<typeof FORMAT_SCHEMA, 'field' | 'blink' | 'showFor'>;
/** @deprecated Any value passes. Use `GestureOptions`. */
export type KeyOptions = Properties<typeof GESTURE_SCHEMA>;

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
