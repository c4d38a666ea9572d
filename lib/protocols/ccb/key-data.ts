import { type Bit, getBit, reverseByte } from '../../base/bits';
import { range } from '../../values/basic';
import type { KeyMatrixSpec } from '../../model/facts';
import type { Timing, Wires } from '../../model/wires';
import { transact } from './send';

// The transactions that read keys, and what their bits mean.

export const KEY_READ_CODE = 0x43;
/** SDO is open drain, so a read must hold SCL low this long for each bit. */
export const MIN_READ_CLOCK_LOW_NS = 1600;
/** Leaves a quarter of that time to spare. */
const MAX_READ_HZ = 250_000;

export interface CcbKeyMatrix extends KeyMatrixSpec {
  /** Oscillator periods from a steady press to the request on SDO. */
  scanPeriods: number;
  oscillatorHz: number;
  slowestOscillatorHz: number;
}

export interface KeyData {
  /** The datasheet's key numbers. */
  numbers: number[];
  standby: boolean;
}

/** The rows in use are the last ones: one row of six is KS6. */
export function ccbKeyMatrix(facts: Omit<CcbKeyMatrix, 'rowsInUse'>): CcbKeyMatrix {
  return { ...facts, rowsInUse: (count) => range(facts.rows - count + 1, facts.rows) };
}

/** The chip never reports a release: keys are up after two scans at the slowest clock with no request. */
export function keyReleaseMs(matrix: CcbKeyMatrix, externalClockHz: number | undefined): number {
  const slowestHz = Math.min(matrix.slowestOscillatorHz, externalClockHz ?? Infinity);
  return Math.ceil((2000 * matrix.scanPeriods) / slowestHz);
}

/** Every key, the bit that tells of standby, and one meaningless bit. */
export function keyReadBits({ rows, columns }: KeyMatrixSpec): number {
  return rows * columns + 2;
}

/** For an SDO that reaches only MISO. No chip has the code 00h, and SCE stays low. */
export function pollSdo(wires: Wires, { speedHz, clockIdle }: Timing): Bit {
  wires.idleClock(clockIdle);
  const [byte] = wires.read(1, Math.min(speedHz, MAX_READ_HZ), 'sdoPin');
  return byte === 0 ? 0 : 1;
}

export function readKeyBytes(wires: Wires, matrix: KeyMatrixSpec, timing: Timing): Uint8Array {
  const speedHz = Math.min(timing.speedHz, MAX_READ_HZ);
  const code = Uint8Array.of(reverseByte(KEY_READ_CODE));
  return transact(wires, code, { ...timing, speedHz }, () =>
    wires.read(Math.ceil(keyReadBits(matrix) / 8), speedHz, 'sdoPin'),
  );
}

/** Undefined if the chip did not answer. It shifts on SCL's fall, so a clock that idles low first samples a meaningless bit. */
export function decodeKeys(
  bytes: Uint8Array,
  { rows, columns }: KeyMatrixSpec,
  clockIdle: Bit,
): KeyData | undefined {
  const stayedHigh = bytes.every((byte) => byte === 0xff);
  if (stayedHigh) return undefined;
  const count = rows * columns;
  const isSet = (position: number): boolean => getBit(bytes, position - clockIdle) === 1;
  return { numbers: range(1, count).filter(isSet), standby: isSet(count + 1) };
}
