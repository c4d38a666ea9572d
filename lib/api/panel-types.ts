import type { LcdError } from '../base/errors';
import type { KeyEvent, MaskedKeyEvent } from '../features/keys/gestures';
import type { LcdLayers } from './layer-types';
import type { ChipConfig, KeyOptions, ShowOptions } from './released-types';
import type { ChipOptions } from './options';
import type { ContrastValue } from '../features/contrast/options';
import type { DisplayValue, ValueOptions } from '../features/display/options';
import type { GestureOptions } from '../features/keys/options';
import type { LevelOptions, PortLevel } from '../features/port/options';
import type { SelfTestResult } from '../model/self-test';
import type { ContrastLevel } from '../model/contrast';
import type { Action } from '../panel/panel';

// Only these members are public. Later releases must keep them.

export interface LcdSimulator {
  /** Closes a key's switch, by the key's name or number. */
  press(key: string | number): void;
  /** Opens it again. */
  release(key: string | number): void;
  /** The addresses of the segments that the chip is driving on. */
  litSegments(): string[];
  /** The duty of each port, 0 to 1, by datasheet name. */
  ports(): Record<string, number | 'external'>;
  /** The latest protocol rules that were broken. */
  violations(): string[];
}

/** Each promise settles once its effect is on the wire, and rejects with an LcdError. */
export interface LcdPanel extends LcdLayers {
  /** Shows a value on a field, or an object's values on the fields that it names. */
  show(value: DisplayValue, options?: ValueOptions): Promise<void>;
  /** @deprecated These arguments are not checked until the program runs. */
  show(value: unknown, options?: ShowOptions): Promise<void>;
  /** Acts on the whole glass. */
  action(action: Action): Promise<void>;
  /** Resolves to the level reached, in percent. */
  setPort(port: string, level: PortLevel, options?: LevelOptions): Promise<number>;
  /** @deprecated This level is not checked until the program runs. */
  setPort(port: string, level: unknown, options?: LevelOptions): Promise<number>;
  /** Keeps to the steps that are safe at the chip's supply. */
  setContrast(level: ContrastValue): Promise<ContrastLevel>;
  /** @deprecated This level is not checked until the program runs. */
  setContrast(level: unknown): Promise<ContrastLevel>;
  /** Returns the function that stops listening. */
  onKey(listener: (event: KeyEvent) => void, options?: GestureOptions): () => void;
  /** Also hears the keys that a layer uses. The digits of a code come named `*`, with no `key`. */
  onKey(
    listener: (event: MaskedKeyEvent) => void,
    options: Omit<GestureOptions, 'hears'> & { hears: 'all' },
  ): () => void;
  /** @deprecated These options are not checked until the program runs. */
  onKey(listener: (event: KeyEvent) => void, options?: KeyOptions): () => void;
  /**
   * Tells of each new fault once, and gives undefined when the chip can be reached again. Returns
   * the function that stops listening.
   */
  onFault(listener: (fault: LcdError | undefined) => void): () => void;
  /**
   * Asks the chip what it understood, while someone holds one key. Disconnect any loads first.
   * Rejects with SELF_TEST while an on/off port is on.
   */
  selfTest(): Promise<SelfTestResult>;
  /** Blanks or holds the panel as `onStop` says, and lets the process end. */
  close(): void;
  /** Why the chip cannot be reached now, if it cannot. */
  readonly fault: LcdError | undefined;
  /** Only on the simulator transport. */
  readonly simulator: LcdSimulator | undefined;
}

export interface LcdBus {
  /** Starts a chip on this bus. Throws an LcdError if its options are wrong. */
  openPanel(options?: ChipOptions): LcdPanel;
  /** @deprecated These options are not checked until the program runs. */
  openPanel(config?: ChipConfig): LcdPanel;
}
