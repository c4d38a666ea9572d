import type { Bit } from '../base/bits';

/** Whatever drives the SCL and SDI lines that a bus's chips share. */
export interface Shifter {
  open(): void;
  idleClock(level: Bit): void;
  write(bytes: Uint8Array, speedHz: number): void;
  /** `sample` is for shifters with no MISO of their own. */
  read(byteCount: number, speedHz: number, sample: () => Bit): Uint8Array;
  close(): void;
}
