import { RAM_NIBBLES } from './bu9798';

/** A stretch of the BU9798's RAM. It may run past the last address into the first. */
export interface Run {
  firstAddress: number;
  lastAddress: number;
}

/**
 * A new run costs three bytes (ADSET, its address and RAMWR), and a byte holds two addresses. So writing
 * through a gap of up to six never costs more, and writing through a wider one never costs less.
 */
const WIDEST_GAP_TO_BRIDGE = 6;

export const WHOLE_RAM: readonly Run[] = [{ firstAddress: 0, lastAddress: RAM_NIBBLES - 1 }];

function nibbleAt(ram: Uint8Array, address: number): number {
  const onRing = address % RAM_NIBBLES;
  return (ram[onRing >> 1] >> (onRing & 1 ? 0 : 4)) & 0x0f;
}

/** Each byte writes two addresses, so an odd run carries its neighbour's true nibble. */
export function runData(ram: Uint8Array, { firstAddress, lastAddress }: Run): number[] {
  const data: number[] = [];
  for (let address = firstAddress; address <= lastAddress; address += 2)
    data.push((nibbleAt(ram, address) << 4) | nibbleAt(ram, address + 1));
  return data;
}

function changedAddresses(before: Uint8Array, after: Uint8Array): number[] {
  const addresses: number[] = [];
  for (let byte = 0; byte < RAM_NIBBLES / 2; byte++) {
    const flips = before[byte] ^ after[byte];
    if (flips & 0xf0) addresses.push(2 * byte);
    if (flips & 0x0f) addresses.push(2 * byte + 1);
  }
  return addresses;
}

/** The runs that turn one RAM into the other in the fewest bytes. The RAM is a ring, so they start after its widest gap. */
export function cheapestRuns(before: Uint8Array, after: Uint8Array): Run[] {
  const addresses = changedAddresses(before, after);
  const count = addresses.length;
  const gapBefore = (index: number): number =>
    (index === 0
      ? addresses[0] + RAM_NIBBLES - addresses[count - 1]
      : addresses[index] - addresses[index - 1]) - 1;
  let start = 0;
  for (let index = 1; index < count; index++)
    if (gapBefore(index) > gapBefore(start)) start = index;

  const runs: Run[] = [];
  for (let step = 0; step < count; step++) {
    const index = (start + step) % count;
    if (step > 0 && gapBefore(index) <= WIDEST_GAP_TO_BRIDGE)
      runs[runs.length - 1].lastAddress += gapBefore(index) + 1;
    else runs.push({ firstAddress: addresses[index], lastAddress: addresses[index] });
  }
  return runs;
}
