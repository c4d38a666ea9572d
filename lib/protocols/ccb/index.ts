import type { Protocol } from '../../model/chip';
import { checkLayout } from './codec';
import { describeFrame } from './describe';
import { FrameEncoder } from './encoder';
import { FRAME_KEYS } from './keys';
import { sendFrame } from './send';
import { FrameChip } from './simulated';
import type { FrameChipSpec, FrameLayout } from './spec';

/** Sanyo's CCB bus: a device code, then a body of display bits and control fields. */
export function frameProtocol(spec: FrameChipSpec): Protocol & { layout: FrameLayout } {
  checkLayout(spec);
  return {
    layout: spec,
    enableIdleLevel: 0,
    // SCE rises in the middle of a transaction, which a chip select cannot do.
    suitsChipSelect: false,
    allowsClockIdleHigh: true,
    allowsPartialWrites: spec.wholeSetWithinMs === undefined,
    keys: FRAME_KEYS,
    createEncoder: (settings) => new FrameEncoder(spec, settings),
    send: sendFrame,
    describe: (bytes) => describeFrame(spec, bytes),
    simulate: (circuit, clock) => new FrameChip(spec, circuit, clock),
  };
}
