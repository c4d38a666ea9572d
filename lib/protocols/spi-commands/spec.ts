import type { ChipSettings } from '../../model/chip';
import type { PortSpec } from '../../model/facts';
import type { Controls } from '../../model/state';
import type { Fields, FieldValues } from '../fields';

// What a part's file supplies to the command protocol.

/** Nothing else can be sent during a pause, not even an off. */
export const LONGEST_PAUSE_MS = 250;

export type RegisterName =
  | 'MODESET'
  | 'DISCTL'
  | 'ADSET'
  | 'BLKSET'
  | 'BLKADSET'
  | 'OUTSET1'
  | 'OUTSET2'
  | 'PWM1SET'
  | 'PWM2SET'
  | 'OSCSET'
  | 'REGSET'
  | 'GPOSET';
export type PixelCommand = 'NORON' | 'APON' | 'APOFF';
export type RamCommand = 'RAMWR' | 'BLKWR';
export type CommandName = RegisterName | PixelCommand | RamCommand | 'SWRST';

export interface RegisterLayout {
  opcode: number;
  /** Each field's width, from the most significant to the least. */
  fields: Readonly<Record<string, number>>;
  /**
   * By default the value is one byte. `sixes` is two bytes of six bits, the upper first. `levels`
   * is up to four bytes, the lowest first, and runs until CSB rises.
   */
  format?: 'sixes' | 'levels';
  resetValue?: number;
  describe?(fields: FieldValues): string;
}

export interface CommandSet {
  registers: Readonly<Record<RegisterName, RegisterLayout>>;
  opcodes: Readonly<Record<Exclude<CommandName, RegisterName>, number>>;
}

/** A command that sets something, with the value of each of its fields. */
export type Setting = readonly [RegisterName, Fields] | readonly [PixelCommand];

/** What a chip does with its registers. The simulator runs on this. */
export interface CommandBehaviour {
  commons: number;
  frameRateCode: number;
  /** 0 for no blinking. */
  blinkRateHz: number;
  pwmBits: number;
  usesExternalClock: boolean;
  /** Undefined for a pin that is not a port now. */
  dutyOf(port: PortSpec): number | undefined;
}

export interface CommandChipSpec extends CommandSet {
  /** The RAM's addresses, after which its pointer returns to 0. Each holds one nibble. */
  ramNibbles: number;
  /** SWRST may come no sooner than this after CSB has risen. */
  resetDelayMs: number;
  /** Display off takes effect at the end of a frame. */
  longestFrameMs: number;
  /** In the order sent, before the RAM. REGSET's `step` may change only with the display off. */
  settingsFor(settings: ChipSettings, controls: Controls): Setting[];
  /** MODESET's fields. */
  modeFor(settings: ChipSettings, controls: Controls): Fields;
  /** A new PWM width takes effect only after this long. */
  pwmPeriodMs(settings: ChipSettings): number;
  behaviourOf(read: (name: RegisterName) => FieldValues): CommandBehaviour;
}
