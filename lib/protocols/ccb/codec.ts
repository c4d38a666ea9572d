import { getBit, readBits, reverseByte, writeBits } from '../../base/bits';
import { type Fields, fieldValue } from '../fields';
import type { FrameLayout, FrameSlot } from './spec';

// A frame here is a whole transaction in wire order: the device code, then the body.

const CODE_BITS = 8;

/** A chip with a single frame has no DD. */
function ddBits(layout: FrameLayout): number {
  return layout.frames.length > 1 ? 2 : 0;
}

export function ddOf(layout: FrameLayout, frame: Uint8Array): number {
  return readBits(frame, 8 * frame.length - ddBits(layout), ddBits(layout));
}

export function bodyBits(layout: FrameLayout, dd = 0): number {
  return layout.frames[dd].reduce((bits, slot) => bits + slot.bits, ddBits(layout));
}

export function fieldSlots(layout: FrameLayout): { name: string; bits: number }[] {
  return layout.frames.flat().filter((slot) => slot.kind === 'field');
}

/** Throws for a slip in a chip's file. */
export function checkLayout(layout: FrameLayout): void {
  const lengths = layout.frames.map((_, dd) => bodyBits(layout, dd));
  if (lengths.some((bits) => bits !== lengths[0] || bits % 8 !== 0)) {
    throw new Error(
      `Frames must be equally long, in whole bytes. These have ${lengths.join(', ')} bits.`,
    );
  }
}

function eachSlot(
  layout: FrameLayout,
  dd: number,
  visit: (slot: FrameSlot, firstBit: number) => void,
): void {
  let firstBit = CODE_BITS;
  for (const slot of layout.frames[dd]) {
    visit(slot, firstBit);
    firstBit += slot.bits;
  }
}

/** One frame with its control fields in place and no display bit set. */
export function encodeControls(layout: FrameLayout, dd: number, fields: Fields): Uint8Array {
  const frame = new Uint8Array((CODE_BITS + bodyBits(layout)) / 8);
  frame[0] = reverseByte(layout.code);
  eachSlot(layout, dd, (slot, firstBit) => {
    if (slot.kind !== 'field') return;
    writeBits(frame, firstBit, slot.bits, fieldValue(fields, slot.name, slot.bits));
  });
  frame[frame.length - 1] |= dd;
  return frame;
}

/** A frame's display bits always open its body. */
function displaySlot(layout: FrameLayout, dd: number): Extract<FrameSlot, { kind: 'display' }> {
  return layout.frames[dd][0] as Extract<FrameSlot, { kind: 'display' }>;
}

export function carriesBit(layout: FrameLayout, dd: number, index: number): boolean {
  const { first, bits } = displaySlot(layout, dd);
  return index + 1 >= first && index + 1 < first + bits;
}

export function carriesField(layout: FrameLayout, dd: number, name: string): boolean {
  return layout.frames[dd].some((slot) => slot.kind === 'field' && slot.name === name);
}

/** Whether two pictures differ in a byte that has any of this frame's display bits. */
export function touchesFrame(
  layout: FrameLayout,
  dd: number,
  before: Uint8Array,
  after: Uint8Array,
): boolean {
  const { first, bits } = displaySlot(layout, dd);
  for (let byte = (first - 1) >> 3; byte <= (first + bits - 2) >> 3; byte++)
    if (before[byte] !== after[byte]) return true;
  return false;
}

/** Writes a frame's display bits, with `held` ORed in, and leaves its other bits alone. Returns whether the frame changed. */
export function writeDisplayBits(
  layout: FrameLayout,
  dd: number,
  frame: Uint8Array,
  picture: Uint8Array,
  held: Uint8Array,
): boolean {
  const { first, bits } = displaySlot(layout, dd);
  const shift = 8 - ((first - 1) & 7);
  let source = (first - 1) >> 3;
  let window = picture[source] | held[source];
  let difference = 0;
  // The picture is read through a window of two bytes, since a frame may start in the middle of one.
  for (let target = 1; 8 * (target - 1) < bits; target++) {
    const bitsLeft = bits - 8 * (target - 1);
    source++;
    window = ((window & 0xff) << 8) | picture[source] | held[source];
    // In the last byte, only the leading bits are display bits.
    const ownBits = bitsLeft >= 8 ? 0xff : (0xff00 >> bitsLeft) & 0xff;
    const flips = ((window >> shift) ^ frame[target]) & ownBits;
    frame[target] ^= flips;
    difference |= flips;
  }
  return difference !== 0;
}

export interface DecodedFrame {
  dd: number;
  /** The segment index of the first of `display`. */
  firstIndex: number;
  display: boolean[];
  fields: Record<string, number>;
  /** Whether a bit that must be 0 is 1. */
  hasStrayBits: boolean;
}

/** Undefined if the layout has no frame with this DD. */
export function decodeFrame(layout: FrameLayout, frame: Uint8Array): DecodedFrame | undefined {
  const dd = ddOf(layout, frame);
  if (dd >= layout.frames.length) return undefined;
  const { first, bits } = displaySlot(layout, dd);
  const display: boolean[] = [];
  for (let bit = 0; bit < bits; bit++) display.push(getBit(frame, CODE_BITS + bit) === 1);
  const decoded: DecodedFrame = {
    dd,
    firstIndex: first - 1,
    display,
    fields: {},
    hasStrayBits: false,
  };
  eachSlot(layout, dd, (slot, firstBit) => {
    if (slot.kind === 'display') return;
    const value = readBits(frame, firstBit, slot.bits);
    if (slot.kind === 'field') decoded.fields[slot.name] = value;
    else if (value !== 0) decoded.hasStrayBits = true;
  });
  return decoded;
}
