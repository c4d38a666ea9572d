import { range } from '../../values/basic';
import { checkAllFieldsExist, type Fields, fieldValue, type FieldValues } from '../fields';
import type { RegisterLayout } from './spec';

// Between a register's fields, its value, and the bytes that follow its opcode.

export const SIX_BITS = 0x3f;
export const LEVEL_BYTES = 4;

export function registerBits({ fields }: RegisterLayout): number {
  return Object.values(fields).reduce((sum, bits) => sum + bits);
}

export function packRegister(layout: RegisterLayout, fields: Fields): number {
  checkAllFieldsExist(fields, new Set(Object.keys(layout.fields)));
  let value = 0;
  for (const [name, bits] of Object.entries(layout.fields))
    value = value * 2 ** bits + fieldValue(fields, name, bits);
  return value;
}

export function unpackRegister(layout: RegisterLayout, value: number): FieldValues {
  const fields: Record<string, number> = {};
  let rest = value;
  for (const [name, bits] of Object.entries(layout.fields).reverse()) {
    fields[name] = rest % 2 ** bits;
    rest = Math.floor(rest / 2 ** bits);
  }
  return fields;
}

export function toOperands({ format }: RegisterLayout, value: number): number[] {
  if (format === 'sixes') return [value >> 6, value & SIX_BITS];
  if (format === 'levels')
    return range(0, LEVEL_BYTES - 1).map((byte) => (value >> (8 * byte)) & 0xff);
  return [value];
}

/** Bit bytes that were left off keep what they had in `before`. */
export function fromOperands(
  layout: RegisterLayout,
  operands: readonly number[],
  before = 0,
): number {
  if (layout.format === 'sixes') return (operands[0] << 6) | operands[1];
  if (layout.format !== 'levels') return operands[0];
  const bytes = toOperands(layout, before).map((byte, at) => operands.at(at) ?? byte);
  return bytes.reduceRight((value, byte) => value * 256 + byte);
}
