import { range } from '../values';
import type { FrameSlot } from './model';

// What the BU97530 and BU9760x tables have in common, and the words that they are written in.

export const FRAME_FAMILY = {
  protocol: 'frames',
  enableLine: { name: 'SCE', idleLevel: 0 },
  pinPrefix: 'S',
  firstCommon: 1,
  biases: [3, 2],
  maxClockHz: 3_125_000,
  supplyVolts: { min: 2.7, max: 6 },
  oscillatorHz: 600_000,
  externalClockHz: { min: 30_000, max: 1_000_000 },
} as const;

export const KEY_READ_CODE = 0x43;
export const NO_KEYS_KM = 7;
export const ALL_ROWS_WAKE_BU = 7;
/** SDO is open drain, so a read must hold SCL low this long for each bit. */
export const MIN_READ_CLOCK_LOW_NS = 1600;
/** INHb may rise no sooner than this after the last latch. */
export const INHIBIT_DELAY_NS = 10_000;

export const display = (first: number, last: number): FrameSlot => ({
  kind: 'display',
  first,
  bits: last - first + 1,
});
export const zeros = (bits: number): FrameSlot => ({ kind: 'zeros', bits });
export const field = (name: string, bits = 1): FrameSlot => ({ kind: 'field', name, bits });
/** One single-bit field per port: PG1, PG2 and so on. */
export const perPort = (name: string, count: number): FrameSlot[] =>
  range(1, count).map((port) => field(`${name}${port}`));
