import type { ChipSettings, CorrectionSpec } from '../../model/chip';
import type { PortSpec } from '../../model/facts';
import type { Controls } from '../../model/state';
import type { Correction } from '../../model/wires';
import type { Fields, FieldValues } from '../fields';
import type { CcbKeyMatrix } from './key-data';

// What a part's file supplies to the frame protocol, and the words that it is written in.

export type FrameSlot =
  | { kind: 'display'; first: number; bits: number }
  | { kind: 'zeros'; bits: number }
  | { kind: 'field'; name: string; bits: number };

export interface FrameLayout {
  code: number;
  /** Each body in the order sent. With several, a body's place here is the DD value that ends it. */
  frames: readonly (readonly FrameSlot[])[];
}

/** A duty from 0 to 1, or what the port follows: its pin's COM1 display bit, or the PWM input. */
export type PortDrive = number | 'display bit' | 'external';

/** What a chip does with the fields that it has latched. The simulator runs on this. */
export interface FrameBehaviour {
  commons: number;
  isLit: boolean;
  isAsleep: boolean;
  /** From the first port on. */
  ports?: readonly PortDrive[];
  /** How many rows have their pins, and how many of those are scanned now. */
  keyRows?: number;
  scannedRows?: number;
  contrastStep?: number;
  usesExternalClock?: boolean;
  usesPwmInput?: boolean;
  frameRateCode?: number;
  pwmRateCode?: number;
}

/** The datasheet's names for a part's own lines, and its keys with the pin on which they are read. */
export interface FramePins {
  enablePin: string;
  inhibitPin?: string;
  keys?: { pin: string; matrix: CcbKeyMatrix };
}

export interface FrameCorrection extends CorrectionSpec {
  rearrange?(frames: FrameLayout['frames']): FrameLayout['frames'];
}

export interface FrameChipSpec extends FrameLayout, FramePins {
  /** Every field of every frame. */
  fieldsFor(settings: ChipSettings, controls: Controls): Fields;
  behaviourOf(fields: FieldValues): FrameBehaviour;
  /** The field that holds a PWM port's width. */
  widthFieldOf?(port: PortSpec): string;
  /**
   * If set, every change sends all the frames, DD 00 first, and the chip wants them within this
   * time. Otherwise only those that changed go out, DD 00 last.
   */
  wholeSetWithinMs?: number;
  /** The fields that are not 0 after power-on. Left out, all are undefined until written. */
  resetFields?: FieldValues;
  staysBlankUntilAllFrames?: boolean;
  corrections?: readonly FrameCorrection[];
  /** Fields that keep ports that are off so, whichever corrections the chip needs. */
  portsOffFields?: FieldValues;
}

export function correctionsOf({ corrections = [] }: FrameChipSpec): Correction[] {
  return corrections.map(({ name }) => name);
}

/** No correction moves a display bit, or takes a field to another frame. */
export function correctedLayout(
  spec: FrameChipSpec,
  corrections: readonly Correction[] = [],
): FrameLayout {
  let { frames } = spec;
  for (const correction of spec.corrections ?? [])
    if (corrections.includes(correction.name)) frames = correction.rearrange?.(frames) ?? frames;
  return { code: spec.code, frames };
}

/** The display bits Dfirst to Dlast. */
export function displayBits(first: number, last: number): FrameSlot {
  return { kind: 'display', first, bits: last - first + 1 };
}

export function zeroBits(bits: number): FrameSlot {
  return { kind: 'zeros', bits };
}

/** Its most significant bit goes first. */
export function controlField(name: string, bits = 1): FrameSlot {
  return { kind: 'field', name, bits };
}
