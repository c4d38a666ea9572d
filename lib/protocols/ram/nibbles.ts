import type { Addressing } from '../../model/facts';

// LCD drivers whose RAM has a nibble for each segment pin, whatever the duty, with COM0 in its top bit.

export const NIBBLE_PER_PIN: Addressing = {
  hasDNumbers: false,
  indexOf: ({ pin, common }) => 4 * pin + common,
  crossingAt: (index) => ({ pin: Math.floor(index / 4), common: index % 4 }),
};

function nibbleAt(ram: Uint8Array, address: number): number {
  const byte = ram[address >> 1];
  return address % 2 === 0 ? byte >> 4 : byte & 0x0f;
}

/** The byte for `address` and the next, going on from 0 after the last address. */
export function nibblePairAt(ram: Uint8Array, address: number, addressCount: number): number {
  return (nibbleAt(ram, address % addressCount) << 4) | nibbleAt(ram, (address + 1) % addressCount);
}

/**
 * `header`, and then the nibbles from `first` to `last`.
 * Each byte writes two addresses, so an odd run carries its neighbour's true nibble.
 */
export function withNibbles(
  header: readonly number[],
  ram: Uint8Array,
  first: number,
  last: number,
  addressCount: number,
): Uint8Array {
  const bytes = new Uint8Array(header.length + Math.ceil((last - first + 1) / 2));
  for (let index = 0; index < header.length; index++) bytes[index] = header[index];
  for (let index = header.length; index < bytes.length; index++) {
    bytes[index] = nibblePairAt(ram, first + 2 * (index - header.length), addressCount);
  }
  return bytes;
}

/** Where to start a write so that it does not spill past the last address, as one from an odd address would. */
export function startWithoutSpill(first: number, last: number, addressCount: number): number {
  return last === addressCount - 1 && first % 2 === 1 ? first - 1 : first;
}

export function nibblesOf(bytes: Iterable<number>): number[] {
  return [...bytes].flatMap((byte) => [byte >> 4, byte & 0x0f]);
}
