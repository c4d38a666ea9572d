import type { LcdError } from '../base/errors';
import type { CodeOptions } from '../features/code/options';
import type { CodeResult } from '../features/code/code';
import type { CountdownAction } from '../features/display/countdown';
import type {
  DisplayEvent,
  DisplayMessage,
  DisplayOptions,
  DisplayValue,
  NoticeOptions,
} from '../features/display/options';
import type { MenuChange } from '../features/menu/menu';
import type { ItemValue } from '../features/menu/items';
import type { MenuAction, MenuOptions } from '../features/menu/options';
import type { NoticeEvent } from '../layers/notices';
import type { PAGE_ACTIONS } from '../features/display/page-destination';
import type { LevelOptions, PortControlOptions, PortLevel } from '../features/port/options';
import type { ThermostatAction, ThermostatOptions } from '../features/thermostat/options';
import type { ThermostatChange } from '../features/thermostat/thermostat';
import type { Action } from '../panel/panel';

// The public types for pages, notices, menus, codes, thermostats and ports.

export type DisplayAction = Action | (typeof PAGE_ACTIONS)[number] | CountdownAction | 'withdraw';

export interface LcdDisplay {
  /** Settles once the value is on the wire, or is stored under a higher layer. */
  show(value: DisplayValue, message?: DisplayMessage): Promise<void>;
  /** `withdraw` takes the topic of its notice. */
  action(action: DisplayAction, message?: DisplayMessage): Promise<void>;
  /** Removes everything that this display has put on the glass. */
  remove(): void;
}

export interface LcdMenu {
  /** Null while it is unavailable. With one item, no topic is needed. */
  get(topic?: string): ItemValue | null;
  /** Sets the value that the device reports. The listener is not called. */
  set(topic: string, value: ItemValue | null): void;
  /** Operates the menu without its keys. */
  action(action: MenuAction): void;
  remove(): void;
}

export interface LcdCode {
  /** Asks for a code, and resolves to the result. The listener gets that too. */
  ask(): Promise<CodeResult>;
  remove(): void;
}

export interface LcdThermostat {
  readonly isOn: boolean;
  /** Gives it the measured temperature, or null if there is none. Settles once its port is written. */
  measure(temperature: number | string | null): Promise<void>;
  action(action: ThermostatAction): Promise<void>;
  /** Switches it off. */
  remove(): void;
}

export interface LcdLight {
  /** Resolves to the level asked for, in percent. Idleness and the night may hold the port below it. */
  set(level: PortLevel, options?: Omit<LevelOptions, 'gamma'>): Promise<number>;
  wake(): void;
  /** Overrides the night times until the night next begins or ends. */
  setNight(isNight: boolean): void;
  remove(): void;
}

/** Each throws an LcdError if its options are wrong. */
export interface LcdLayers {
  /** A page, a source of notices, a clock or a countdown. The listener gets the message that began what has ended. */
  display(
    options?: DisplayOptions,
    listener?: (event: DisplayEvent, message: DisplayMessage) => void,
  ): LcdDisplay;
  /** Shows one notice, and resolves to how it ended. */
  notice(value: DisplayValue, options?: NoticeOptions): Promise<NoticeEvent>;
  /** `onError` is told of a value that was not confirmed. */
  menu(
    options: MenuOptions,
    listener: (change: MenuChange) => void,
    onError?: (error: LcdError, topic: string) => void,
  ): LcdMenu;
  code(options: CodeOptions, listener?: (result: CodeResult) => void): LcdCode;
  /** `onError` is told of a set point that no menu has, and of a port that could not be written. */
  thermostat(
    options?: ThermostatOptions,
    listener?: (change: ThermostatChange) => void,
    onError?: (error: LcdError) => void,
  ): LcdThermostat;
  /** A port with idle and night levels. */
  light(options?: PortControlOptions): LcdLight;
  /** Brings back the contrast from the memory file, and keeps it there from now on. */
  rememberContrast(): void;
}
