import type { Segment } from './cell';

/** A field's segments, flattened for painting: this runs for every message. */
export class Stencil {
  /** Each byte of a picture that the field touches, with the bits in it that are not the field's. */
  private readonly touched: { byte: number; keptBits: number }[];
  private readonly spots: { cell: number; mask: number; byte: number; bit: number }[];

  constructor(cells: readonly { segments: readonly Segment[] }[]) {
    this.spots = cells.flatMap(({ segments }, cell) =>
      segments.map(({ index, mask }) => ({
        cell,
        mask,
        byte: index >> 3,
        bit: 0x80 >> (index & 7),
      })),
    );
    const keptByByte = new Map<number, number>();
    for (const { byte, bit } of this.spots)
      keptByByte.set(byte, (keptByByte.get(byte) ?? 0xff) & ~bit);
    this.touched = [...keptByByte].map(([byte, keptBits]) => ({ byte, keptBits }));
  }

  /** Writes one mask per cell into a picture, and leaves every other bit alone. */
  paint(picture: Uint8Array, masks: readonly number[]): void {
    // Cleared first, so that a segment shared by two cells is lit if either wants it.
    for (const { byte, keptBits } of this.touched) picture[byte] &= keptBits;
    for (const { cell, mask, byte, bit } of this.spots) {
      if (masks[cell] & mask) picture[byte] |= bit;
    }
  }
}
