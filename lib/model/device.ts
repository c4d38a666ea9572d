import type { LcdError } from '../base/errors';
import type { Signal } from '../base/signal';
import type { ContrastLevel, ContrastStep } from './contrast';
import type { Key, KeyChange } from './key-settings';
import type { PortSettings } from './port-settings';
import type { Duties, PowerMode } from './state';

// All that a panel knows of its hardware. A device does as it is told, and knows no rule for ports.

/** Called once the wanted state is on the wire, or with the reason why it is not. */
export type Waiter = (error?: LcdError) => void;

/** Whether a device that is closed goes dark with its ports off, or stays as it is. */
export type Ending = 'blank' | 'hold';

/** A piece of hardware. It offers any of a screen, outputs and keys. */
export interface Device {
  readonly screen?: DeviceScreen;
  readonly outputs?: DeviceOutputs;
  readonly keys?: DeviceKeys;
  readonly fault: LcdError | undefined;
  readonly isOnline: boolean;
  /** Fires when `fault` or `isOnline` may have changed, with whether a waiter was told of the fault too. */
  readonly healthChanged: Signal<boolean>;
  /** Sends what has changed, soon. */
  flush(waiter: Waiter): void;
  /** Synchronous, so that it also works while the process exits. */
  close(ending: Ending): void;
}

export interface Drawer {
  drawInto(picture: Uint8Array): void;
}

/** Pictures have one bit for each segment. */
export interface DeviceScreen {
  readonly mode: PowerMode;
  /** Whether the panel's own content can be seen. */
  readonly isLit: boolean;
  readonly litChanged: Signal;
  /** Whether no segment shows. A backlight that is off does not count, since an LCD can be read without. */
  readonly isDark: boolean;
  /** The segments that blink. Call `blinkingChanged` after changing them. */
  readonly blinking: Uint8Array;
  readonly contrast: ContrastControl;
  setMode(mode: PowerMode): void;
  draw(drawer: Drawer): void;
  /** For a new glass, on which the same bit may be another segment. */
  blankPictures(): void;
  blinkingChanged(): void;
  /** Starts the lit phase afresh, so that a new value is seen at once. */
  restartBlinking(): void;
  /** Lights just these addresses in place of the content, which carries on underneath. Undefined ends that. */
  overlay(addresses: readonly unknown[] | undefined): void;
  /** Sends what has changed, soon. Waiters are called in the order in which they came. */
  flush(waiter?: Waiter): void;
  /** Sends everything again. */
  refresh(): void;
  /** Starts the hardware afresh, and then sends everything. */
  reset(): void;
}

export interface ContrastControl {
  readonly isAdjustable: boolean;
  readonly changed: Signal;
  /** Whether a message has set it since the panel started. */
  readonly hasBeenSet: boolean;
  /** Those that are safe, faintest first. */
  readonly steps: readonly ContrastStep[];
  readonly level: ContrastLevel;
  /** Takes a percentage, "up", "down" or {step}. */
  set(payload: unknown): ContrastLevel;
}

export interface DeviceOutputs {
  readonly ports: readonly PortSettings[];
  /** Differs whenever the settings lead to other pins, and so to other loads. */
  readonly wires: string;
  /** Fires after each flush, with the duties that have reached the pins. */
  readonly written: Signal<Duties>;
  /** `triedPorts` are on trial in the wiring check, and take their duty even if they are stopped. */
  setDuties(duties: Duties, triedPorts: readonly string[]): void;
  /** Whether the device keeps this port off whatever its duty, as a chip in standby does with PWM. */
  isStopped(port: PortSettings): boolean;
  /** Sends what has changed, soon. */
  flush(waiter: Waiter): void;
  /** Sends what has changed before it returns, if it can. */
  flushNow(): void;
}

export interface DeviceKeys {
  /** No two keys of a panel's devices may have the same number. */
  readonly list: readonly Key[];
  readonly changed: Signal<KeyChange>;
}
