import type { FrameChipSpec, FrameLayout, FrameSlot } from '../protocols/ccb/spec';

// The other readings of the points that ROHM's datasheets leave open.

type Frames = FrameLayout['frames'];

function isField(slot: FrameSlot, prefix: string): boolean {
  return slot.kind === 'field' && slot.name.startsWith(prefix);
}

/** FC loses a bit, and the zeros before the fields gain it. */
function withoutFc3([first, ...others]: Frames): Frames {
  const resized = first.map((slot) => {
    if (slot.kind === 'zeros') return { ...slot, bits: slot.bits + 1 };
    return isField(slot, 'FC') ? { ...slot, bits: slot.bits - 1 } : slot;
  });
  return [resized, ...others];
}

function withPgFirst(frames: Frames): Frames {
  return frames.map((slots) => {
    const others = slots.filter((slot) => !isField(slot, 'PG'));
    const firstEp = others.findIndex((slot) => isField(slot, 'EP'));
    if (firstEp < 0) return slots;
    const pgSlots = slots.filter((slot) => isField(slot, 'PG'));
    return [...others.slice(0, firstEp), ...pgSlots, ...others.slice(firstEp)];
  });
}

/** The order of EP and PG is open on a part that has both. On the other, FC3 is. */
export function rohmCorrections(hasEpFields: boolean): FrameChipSpec['corrections'] {
  return [
    { name: 'enableFirst' },
    hasEpFields
      ? { name: 'pgFirst', rearrange: withPgFirst }
      : { name: 'noFc3', rearrange: withoutFc3, frameRateCodes: 8 },
  ];
}
