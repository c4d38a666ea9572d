/** How a chip's RAM is divided and written. A picture has the same bytes as the RAM. */
export interface RamLayout {
  addressCount: number;
  /** With 4, a byte holds two addresses, and the lower one is in its high nibble. */
  addressBits: 4 | 8;
  /** A write may run past the last address into the first. */
  isRing?: boolean;
  /** How many unchanged addresses cost no more to write through than a new write does. */
  widestGapToBridge: number;
  /** Every write covers an odd number of addresses, whether it needs to or not. */
  writesOddCounts?: boolean;
  /** The transactions that write the addresses from `first` to `last`. */
  write(ram: Uint8Array, first: number, last: number, changes: Changes): Uint8Array[];
}

/** For a part whose writes depend on more than their own addresses. It is reused, so do not keep it. */
export interface Changes {
  /** The first `count` of these have changed, in rising order. */
  readonly addresses: Uint8Array;
  readonly count: number;
  /** Where the write before this one ended, or -1 if that was part of a set-up. */
  readonly previousLast: number;
}

/** What a RAM was last sent, and the fewest bytes that bring it up to date. */
export class SentRam implements Changes {
  readonly addresses: Uint8Array;
  count = 0;
  previousLast = -1;
  private readonly bytes: Uint8Array;

  constructor(private readonly layout: RamLayout) {
    this.addresses = new Uint8Array(layout.addressCount);
    this.bytes = new Uint8Array((layout.addressCount * layout.addressBits) / 8);
  }

  differsFrom(ram: Uint8Array): boolean {
    const { bytes } = this;
    for (let index = 0; index < bytes.length; index++) if (bytes[index] !== ram[index]) return true;
    return false;
  }

  /** The transactions for all of `ram`, or for what has changed. They are taken as sent. */
  write(ram: Uint8Array, isWhole: boolean): Uint8Array[] {
    return isWhole ? this.writeAll(ram) : this.writeChanges(ram);
  }

  private writeAll(ram: Uint8Array): Uint8Array[] {
    this.bytes.set(ram.subarray(0, this.bytes.length));
    this.count = 0;
    for (const address of this.addresses.keys()) this.noteChange(address);
    this.previousLast = -1;
    return this.layout.write(ram, 0, this.count - 1, this);
  }

  private writeChanges(ram: Uint8Array): Uint8Array[] {
    this.takeChanges(ram);
    if (this.count === 0) return [];
    const { isRing, widestGapToBridge, writesOddCounts } = this.layout;
    const start = isRing ? this.indexAfterWidestGap() : 0;
    let writes: Uint8Array[] | undefined;
    let first = this.addresses[start];
    let last = first;
    for (let index = start + 1; index < start + this.count; index++) {
      const address = this.addressRoundRing(index);
      if (address - last - 1 > widestGapToBridge) {
        writes = this.addWrite(writes, ram, first, last);
        first = address;
      }
      last = writesOddCounts ? address + ((address - first) % 2) : address;
    }
    return this.addWrite(writes, ram, first, last);
  }

  /** Lists the addresses at which `ram` differs, and takes them as sent. */
  private takeChanges(ram: Uint8Array): void {
    const { bytes } = this;
    const hasNibbles = this.layout.addressBits === 4;
    this.count = 0;
    for (let index = 0; index < bytes.length; index++) {
      const flips = bytes[index] ^ ram[index];
      if (flips === 0) continue;
      bytes[index] = ram[index];
      if (!hasNibbles) this.noteChange(index);
      if (hasNibbles && flips & 0xf0) this.noteChange(2 * index);
      if (hasNibbles && flips & 0x0f) this.noteChange(2 * index + 1);
    }
  }

  private noteChange(address: number): void {
    this.addresses[this.count] = address;
    this.count++;
  }

  /** The changed address at `index`. On a second lap, the addresses count on past the last. */
  private addressRoundRing(index: number): number {
    const { addresses, count } = this;
    return index < count ? addresses[index] : addresses[index - count] + addresses.length;
  }

  /** On a ring the writes start here, so that they never have to cross the widest gap. */
  private indexAfterWidestGap(): number {
    const { addresses, count } = this;
    let best = 0;
    let widest = this.addressRoundRing(count) - addresses[count - 1];
    for (let index = 1; index < count; index++) {
      const distance = addresses[index] - addresses[index - 1];
      if (distance <= widest) continue;
      widest = distance;
      best = index;
    }
    return best;
  }

  private addWrite(
    earlier: Uint8Array[] | undefined,
    ram: Uint8Array,
    first: number,
    last: number,
  ): Uint8Array[] {
    const lap = first < this.addresses.length ? 0 : this.addresses.length;
    const writes = this.layout.write(ram, first - lap, last - lap, this);
    this.previousLast = last - lap;
    return earlier ? earlier.concat(writes) : writes;
  }
}
