import type { Protocol } from '../../model/chip';
import type { ChipLine } from '../../model/wires';
import { enableLine, INHIBIT_CONTROL, inhibitLines } from '../serial/lines';
import { checkLayout } from './codec';
import { describeFrame } from './describe';
import { FrameEncoder } from './encoder';
import { ccbKeys } from './keys';
import { sendFrame } from './send';
import { FrameChip } from './simulated';
import type { FrameChipSpec, FrameLayout } from './spec';

function requestLine(pin: string): ChipLine {
  return { property: 'sdoPin', pin, isForKeys: true, spiPin: 'miso' };
}

/** Sanyo's CCB bus: a device code, then a body of display bits and control fields. */
export function frameProtocol(spec: FrameChipSpec): Protocol & { layout: FrameLayout } {
  checkLayout(spec);
  return {
    layout: spec,
    ...INHIBIT_CONTROL,
    transports: ['spi', 'gpio'],
    lines: [
      // SCE rises in the middle of a transaction, which a chip select cannot do.
      enableLine(spec.enablePin, 0, false),
      ...(spec.keys ? [requestLine(spec.keys.pin)] : []),
      ...inhibitLines(spec.inhibitPin),
    ],
    clockIdles: [0, 1],
    allowsPartialWrites: spec.wholeSetWithinMs === undefined,
    keys: spec.keys && ccbKeys(spec.keys.matrix),
    createEncoder: (settings) => new FrameEncoder(spec, settings),
    send: sendFrame,
    describe: (bytes) => describeFrame(spec, bytes),
    simulate: (circuit, clock) => new FrameChip(spec, circuit, clock),
  };
}
