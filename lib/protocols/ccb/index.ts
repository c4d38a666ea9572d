import type { Protocol } from '../../model/chip';
import type { ChipLine } from '../../model/wires';
import { enableLine, INHIBIT_CONTROL, inhibitLines } from '../serial/lines';
import { checkLayout } from './codec';
import { describeFrame } from './describe';
import { FrameEncoder } from './encoder';
import { ccbKeys } from './keys';
import { FrameSelfTest } from './self-test';
import { sendFrame } from './send';
import { FrameChip } from './simulated';
import { correctedLayout, type FrameChipSpec, type FrameLayout } from './spec';

function requestLine(pin: string): ChipLine {
  return { property: 'sdoPin', pin, isForKeys: true, spiPin: 'miso' };
}

/** Sanyo's CCB bus: a device code, then a body of display bits and control fields. */
export function frameProtocol(spec: FrameChipSpec): Protocol & { layout: FrameLayout } {
  checkLayout(spec);
  const matrix = spec.keys?.matrix;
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
    keys: matrix && ccbKeys(matrix),
    corrections: spec.corrections,
    selfTest: matrix && ((bench) => new FrameSelfTest(spec, matrix, bench).run()),
    createEncoder: (settings) => new FrameEncoder(spec, settings),
    send: sendFrame,
    describe: (bytes, corrections) => describeFrame(correctedLayout(spec, corrections), bytes),
    simulate: (circuit, clock) => new FrameChip(spec, circuit, clock),
  };
}
