// Bits are numbered in wire order: bit 0 is the top bit of byte 0.

export type Bit = 0 | 1;

export function getBit(bytes: Uint8Array, index: number): Bit {
  return ((bytes[index >> 3] >> (7 - (index & 7))) & 1) as Bit;
}

export function setBit(bytes: Uint8Array, index: number, isSet: boolean): void {
  if (isSet) bytes[index >> 3] |= 0x80 >> (index & 7);
  else bytes[index >> 3] &= ~(0x80 >> (index & 7));
}

export function readBits(bytes: Uint8Array, first: number, count: number): number {
  let value = 0;
  for (let bit = 0; bit < count; bit++) value = (value << 1) | getBit(bytes, first + bit);
  return value;
}

export function writeBits(bytes: Uint8Array, first: number, count: number, value: number): void {
  for (let bit = 0; bit < count; bit++)
    setBit(bytes, first + bit, ((value >> (count - 1 - bit)) & 1) === 1);
}

export function packBits(bits: readonly Bit[]): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  bits.forEach((bit, index) => setBit(bytes, index, bit === 1));
  return bytes;
}

export function setBitIndexes(bytes: Uint8Array): number[] {
  const indexes: number[] = [];
  for (let index = 0; index < bytes.length * 8; index++)
    if (getBit(bytes, index)) indexes.push(index);
  return indexes;
}

export function reverseByte(byte: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed = (reversed << 1) | ((byte >> bit) & 1);
  return reversed;
}

export function sameBytes(left: Uint8Array, right: Uint8Array): boolean {
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
}

export function toHex(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** As a datasheet writes it: 4Ah. */
export function hexByte(byte: number): string {
  return `${toHex([byte]).toUpperCase()}h`;
}
