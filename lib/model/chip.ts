import type { Bit } from '../base/bits';
import type { Clock } from '../base/clock';
import type { Board } from './board';
import type { ChipFacts, DriveCurrent, RateSettings } from './facts';
import type { KeyChannel, KeyProtocol } from './key-reading';
import type { Key } from './key-settings';
import type { PinUses, SegmentSpace } from './pin-claims';
import type { SelfTestResult } from './self-test';
import type { Circuit, SimulatedChip } from './simulated';
import type { ChipState, Scope, Step } from './state';
import type {
  ChipLine,
  Correction,
  Description,
  LineProperty,
  Timing,
  TransportName,
  Wires,
} from './wires';

// A part, its settings, and what a protocol must supply to drive it. These types refer to each
// other, so they stand together.

/** Conditions that a datasheet puts on the circuit, which no driver can check or meet. */
export type CircuitRule =
  | 'ledSupply'
  | 'internalPwm'
  | 'spareLed'
  | 'externalClock'
  | 'pwmClock'
  | 'externalPwm'
  | 'levelShifter';

/** `Name` and `Alias` make up the library's type of model names. */
export interface ChipModel<
  Name extends string = string,
  Alias extends string = string extends Name ? string : never,
> extends ChipFacts {
  name: Name;
  aliases?: readonly Alias[];
  protocol: Protocol;
  /** The rules that are this part's own, as far as they apply to these settings. */
  circuitRules?(settings: ChipSettings): CircuitRule[];
}

export interface ChipSettings
  extends RateSettings, PinUses, Record<LineProperty, number | undefined> {
  model: ChipModel;
  board: Board | undefined;
  /** Undefined for a part that is not on I²C. */
  i2cAddress: number | undefined;
  space: SegmentSpace;
  bias: number;
  inversion: 'line' | 'frame';
  frameRateCode: number;
  pwmRateCode: number;
  vdd: number;
  initialContrast: number;
  driveCurrent: DriveCurrent;
  blinkRateHz: number;
  keys: readonly Key[];
  keyDiodes: boolean;
  keyPollMs: number;
  /** How many of the last rows can report a key in standby; undefined for all. */
  wakeRows: number | undefined;
  standbySeconds: number;
  swallowWakeKey: boolean;
  refreshSeconds: number;
  partialWrites: boolean;
  corrections: readonly Correction[];
  onStop: 'blank' | 'hold';
}

export interface Encoder {
  /** New settings for the same family of chips. The next `encode` sends what they change. */
  reconfigure(settings: ChipSettings): void;
  /** The steps, in order, that bring the chip to `state`. They are taken as sent. */
  encode(state: ChipState, scope: Scope): Step[];
  /** As `encode`, but every port's level goes first, changed or not. The rest may never get out. */
  encodeStop(state: ChipState, scope: Scope): Step[];
}

/** A correction that a part can take. */
export interface CorrectionSpec {
  name: Correction;
  /** With it, only this many of the frame rates can be set, from the first. */
  frameRateCodes?: number;
}

/** What a self-test works with. Nothing else uses the chip meanwhile. */
export interface SelfTestBench {
  channel: KeyChannel & { write(bytes: Uint8Array, timing: Timing): void };
  clock: Clock;
  settings: ChipSettings;
  contrastStep: number;
}

/** A wire protocol, bound to one part's registers. The forms, the wiring rules and the sheet follow from it. */
export interface Protocol {
  /** Those that can carry it, beside the simulator. */
  transports: readonly TransportName[];
  /** Whether the chip answers on the line that it gets its data on. */
  hasTwoWayData?: boolean;
  lines: readonly ChipLine[];
  /** The levels at which the clock may rest. The first is used if the bus asks for another. */
  clockIdles: readonly Bit[];
  /** Otherwise every change sends everything, and with no break between the transactions. */
  allowsPartialWrites: boolean;
  keys?: KeyProtocol;
  corrections?: readonly CorrectionSpec[];
  /** Each step gives the milliseconds to wait before the next. It keeps every port off. */
  selfTest?(bench: SelfTestBench): Iterator<number, SelfTestResult>;
  createEncoder(settings: ChipSettings): Encoder;
  /** One whole transaction. It is synchronous, so that nothing can come in the middle of it. */
  send(wires: Wires, bytes: Uint8Array, timing: Timing): void;
  /** For a chip with a line that holds its outputs off: after a whole set-up, and at a stop. */
  releaseOutputs?(wires: Wires): void;
  forceOutputsOff?(wires: Wires): void;
  describe(bytes: Uint8Array, corrections?: readonly Correction[]): Description;
  simulate(circuit: Circuit, clock: Clock): SimulatedChip;
}

export function lineOf({ protocol }: ChipModel, property: LineProperty): ChipLine | undefined {
  return protocol.lines.find((line) => line.property === property);
}

export function isLineInUse({ isForKeys }: ChipLine, { keys }: ChipSettings): boolean {
  return !isForKeys || keys.length > 0;
}
