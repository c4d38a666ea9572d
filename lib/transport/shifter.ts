import type { Bit } from '../base/bits';

export interface TwoWayData {
  /** Such chips share their bus only with each other, so this is set as each chip joins. */
  enable(isTwoWay: boolean): void;
  release(): void;
  read(byteCount: number, speedHz: number): Uint8Array;
}

/** Whatever drives the SCL and SDI lines that a bus's chips share. */
export interface Shifter {
  open(): void;
  idleClock(level: Bit): void;
  write(bytes: Uint8Array, speedHz: number): void;
  /** `sample` is for shifters with no MISO of their own. */
  read(byteCount: number, speedHz: number, sample: () => Bit): Uint8Array;
  /** Only one that can turn its data line round has this. */
  readonly twoWay?: TwoWayData;
  close(): void;
}
