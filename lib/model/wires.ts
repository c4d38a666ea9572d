import type { Bit } from '../base/bits';
import type { KeyMatrixSpec } from './facts';

/** The wires that a transaction uses. Bytes go out top bit first, and the chip samples on SCL's rise. */
export interface Wires {
  idleClock(level: Bit): void;
  /** SCE, or CSB. */
  setEnable(level: Bit): void;
  write(bytes: Uint8Array, speedHz: number): void;
  /** Clocks out zeros and returns what SDO gave. */
  read(byteCount: number, speedHz: number): Uint8Array;
  wait(nanoseconds: number): void;
}

export interface Timing {
  speedHz: number;
  clockIdle: Bit;
}

/** After a transfer of this many bytes or fewer, a chip select must be held for a clock period. */
export const SHORT_TRANSFER_BYTES = 2;

/** A transaction in the datasheet's terms. */
export interface Description {
  title: string;
  fields: [name: string, value: string][];
}

export interface KeyData {
  /** The datasheet's key numbers. */
  numbers: number[];
  standby: boolean;
}

/** How a protocol reads keys. */
export interface KeyProtocol {
  /** For an SDO that reaches only MISO. */
  pollSdo(wires: Wires, timing: Timing): Bit;
  read(wires: Wires, matrix: KeyMatrixSpec, timing: Timing): Uint8Array;
  /** Undefined if the chip did not answer. */
  decode(bytes: Uint8Array, matrix: KeyMatrixSpec, clockIdle: Bit): KeyData | undefined;
  describe(data: KeyData | undefined): Description;
}
