import { getBit, type Level } from '../bits';
import type { KeyMatrixSpec } from '../chips/model';
import { range } from '../values';

export interface KeyData {
  /** KD numbers. */
  numbers: number[];
  /** The PA bit. */
  standby: boolean;
}

/**
 * The chip shifts on SCL's fall, so a clock that idles low first samples a meaningless bit.
 * Undefined for all ones, which is a chip that did not answer.
 */
export function decodeKeyData(
  bytes: Uint8Array,
  keys: Pick<KeyMatrixSpec, 'rows' | 'columns'>,
  clockIdle: Level,
): KeyData | undefined {
  if (bytes.every((byte) => byte === 0xff)) return undefined;
  const count = keys.rows * keys.columns;
  const isSet = (position: number): boolean => getBit(bytes, position - clockIdle) === 1;
  return { numbers: range(1, count).filter(isSet), standby: isSet(count + 1) };
}
