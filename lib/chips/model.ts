// The shape of a chip table. The encoders, the validation, the editor and the simulator all read these.

import type { Level } from '../bits';

export type PortMode = 'pwm' | 'gpo' | 'external-pwm';

export interface PortSpec {
  name: string;
  /** The segment pin that it replaces, if any. */
  pin?: number;
  /** Using a port also takes every lower-numbered port of its bank. */
  bank: 'P' | 'GPO' | 'LED' | 'PWMOUT';
  number: number;
  modes: readonly PortMode[];
  /** Ports with the same generator always have the same level. */
  generator?: 1 | 2;
}

export interface KeyMatrixSpec {
  rows: number;
  columns: number;
  firstRowPin: number;
  firstColumnPin: number;
  /** Oscillator periods from a steady press to the request on SDO. */
  scanClocks: number;
  slowestOscillatorHz: number;
  readCode: number;
}

export type FrameSlot =
  | { kind: 'display'; first: number; bits: number }
  | { kind: 'zeros'; bits: number }
  | { kind: 'field'; name: string; bits: number };

/** What the frame codec needs. A frame's place in the list is its DD value, which ends its body. */
export interface FrameLayout {
  code: number;
  frames: readonly (readonly FrameSlot[])[];
}

interface Bounds {
  min: number;
  max: number;
}

interface ModelBase {
  name: string;
  /** The parts of one family take the same bytes, so a change among them needs no new start-up. */
  family: string;
  pinPrefix: 'S' | 'SEG';
  firstCommon: 0 | 1;
  segmentPins: readonly number[];
  /** The numbers of commons that it can drive, each at the index of its duty code. */
  dutyCodes: readonly number[];
  biases: readonly number[];
  ports: readonly PortSpec[];
  displayBits: number;
  /** The line that selects the chip, and its level between transactions. */
  enableLine: { name: string; idleLevel: Level };
  hasInhibit: boolean;
  maxClockHz: number;
  supplyVolts: Bounds;
  oscillatorHz: number;
  externalClockHz: Bounds;
}

export interface FrameModel extends ModelBase, FrameLayout {
  protocol: 'frames';
  keys: KeyMatrixSpec;
  /** By FC code. */
  frameDivisors: readonly number[];
  maxPwmWidth: number;
  clockPin: number;
  externalPwmPin?: number;
  /** The segment pin that becomes COM5, and has no display bits, with five commons. */
  fifthCommonPin?: number;
  /** Control fields that are not 0 after reset. */
  resetFields: Readonly<Record<string, number>>;
}

export interface CommandModel extends ModelBase {
  protocol: 'commands';
  keys?: undefined;
  /** By number of commons, then by DISCTL's rate code. */
  frameDivisors: Readonly<Record<number, readonly number[]>>;
  /** By REGSET code less one. */
  regulatorVolts: readonly number[];
  /** By BLKSET code less four. */
  blinkRatesHz: readonly number[];
}

export type ChipModel = FrameModel | CommandModel;
