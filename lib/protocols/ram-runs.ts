/** A stretch of the RAM, which is a ring: it may run past the last address into the first. */
export interface Run {
  firstAddress: number;
  lastAddress: number;
}

function nibbleAt(ram: Uint8Array, address: number): number {
  const byte = ram[address >> 1];
  return address % 2 === 0 ? byte >> 4 : byte & 0x0f;
}

/** Each byte writes two addresses, so an odd run carries its neighbour's true nibble. */
export function runData(
  ram: Uint8Array,
  ringSize: number,
  { firstAddress, lastAddress }: Run,
): number[] {
  const data: number[] = [];
  for (let address = firstAddress; address <= lastAddress; address += 2) {
    data.push((nibbleAt(ram, address % ringSize) << 4) | nibbleAt(ram, (address + 1) % ringSize));
  }
  return data;
}

function changedAddresses(before: Uint8Array, after: Uint8Array, ringSize: number): number[] {
  const addresses: number[] = [];
  for (let byte = 0; byte < ringSize / 2; byte++) {
    const flips = before[byte] ^ after[byte];
    if (flips & 0xf0) addresses.push(2 * byte);
    if (flips & 0x0f) addresses.push(2 * byte + 1);
  }
  return addresses;
}

/**
 * The runs that turn one RAM into the other in the fewest bytes. They start after its widest gap.
 * `widestGapToBridge` is how many unchanged addresses cost no more to write than a new run does.
 */
export function cheapestRuns(
  before: Uint8Array,
  after: Uint8Array,
  ringSize: number,
  widestGapToBridge: number,
): Run[] {
  const addresses = changedAddresses(before, after, ringSize);
  const count = addresses.length;
  const gapBefore = (index: number): number => {
    const previous = index === 0 ? addresses[count - 1] - ringSize : addresses[index - 1];
    return addresses[index] - previous - 1;
  };
  let start = 0;
  for (let index = 1; index < count; index++)
    if (gapBefore(index) > gapBefore(start)) start = index;

  const runs: Run[] = [];
  for (let step = 0; step < count; step++) {
    const index = (start + step) % count;
    const bridges = step > 0 && gapBefore(index) <= widestGapToBridge;
    if (bridges) runs[runs.length - 1].lastAddress += gapBefore(index) + 1;
    else runs.push({ firstAddress: addresses[index], lastAddress: addresses[index] });
  }
  return runs;
}
