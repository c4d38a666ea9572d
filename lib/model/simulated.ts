import type { Bit } from '../base/bits';
import type { Signal } from '../base/signal';
import type { Key } from './key-settings';
import type { SegmentSpace } from './pin-claims';
import type { Correction, LineProperty } from './wires';

/** What is soldered around a simulated chip. Nothing in it says what the driver means to send. */
export interface Circuit {
  /** It also names the part, and the duty of the glass that is wired to it. */
  space: SegmentSpace;
  vdd: number;
  /** The one that its address pins are tied for. */
  i2cAddress: number | undefined;
  /** Each switch, by its number, with its place in the matrix. */
  keys: readonly Key[];
  keyDiodes: boolean;
  externalClockHz: number | undefined;
  inhibitPin: number | undefined;
  /** The chip is one that needs these, unless its quirks say otherwise. */
  corrections?: readonly Correction[];
}

/** How a simulated chip, or its soldering, differs from what the driver expects. */
export interface Quirks {
  /** The corrections that it needs, whichever are set. */
  corrections?: readonly Correction[];
  needsAllFrames?: boolean;
  /** It misses the transaction that follows a poll. */
  isUpsetByPolls?: boolean;
  oscillatorHz?: number;
  looseWire?: 'supply' | 'clock' | 'data' | 'enablePin' | 'sdoPin';
}

/** What can be seen and measured on a chip's output pins. */
export interface ChipOutputs {
  /** One bit per segment index of the glass that is wired to it. */
  lit: Uint8Array;
  blinking: Uint8Array;
  blinkRateHz: number;
  /** The duty, 0 to 1, of every pin that is a port now, by datasheet name. */
  ports: Record<string, number | 'external'>;
  driveVolts: number;
  /** Undefined on a part where it cannot be set. */
  frameRateHz: number | undefined;
  pwmRateHz: number | undefined;
}

/** The bus's clock and data, or one of the chip's own lines. */
export type SimulatedPin = 'clock' | 'data' | LineProperty;

/** A chip modelled at its pins. It reports the datasheet's rules that a driver breaks. */
export interface SimulatedChip {
  circuit: Circuit;
  /** Only on a chip that can have a self-test. */
  quirks?: Quirks;
  /** Fires whenever the outputs may have changed. */
  readonly changed: Signal;
  /** Fires when the chip pulls a line low by itself, to ask for a read. */
  readonly requested: Signal;
  readonly violations: readonly string[];
  readonly keys: { set(number: number, isClosed: boolean): void } | undefined;
  readonly isSelected: boolean;
  /** The level that it puts on the line on which it answers. */
  readonly answer: Bit;
  setPin(pin: SimulatedPin, level: Bit, timeNs: number): void;
  outputs(): ChipOutputs;
  powerOff(): void;
}
