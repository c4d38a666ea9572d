import { type Bit, toHex } from '../base/bits';
import type { ChipSettings } from '../model/chip';
import type { Description } from '../model/wires';
import type { Transaction } from './trace';

export function describeTransaction(
  { model }: ChipSettings,
  { kind, bytes }: Transaction,
  clockIdle: Bit,
): Description & { hex: string } {
  const { protocol, keys: matrix } = model;
  const hex = toHex(bytes);
  if (kind === 'write' || !matrix || !protocol.keys) return { hex, ...protocol.describe(bytes) };
  return { hex, ...protocol.keys.describe(protocol.keys.decode(bytes, matrix, clockIdle)) };
}
