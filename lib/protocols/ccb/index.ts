import { hexByte } from '../../base/bits';
import type { Protocol } from '../../model/chip';
import type { KeyProtocol } from '../../model/key-reading';
import type { ChipLine, Description } from '../../model/wires';
import { enableLine, INHIBIT_CONTROL, inhibitLines } from '../serial/lines';
import { checkLayout, decodeFrame } from './codec';
import { FrameEncoder } from './encoder';
import { type CcbKeyMatrix, decodeKeys, KEY_READ_CODE, readKeyBytes } from './key-data';
import { RequestReader } from './key-reader';
import { FrameSelfTest } from './self-test';
import { sendFrame } from './send';
import { FrameChip } from './simulated';
import { correctedLayout, type FrameChipSpec, type FrameLayout } from './spec';

function describeFrame(layout: FrameLayout, bytes: Uint8Array): Description {
  const write = `Write ${hexByte(layout.code)}`;
  const frame = decodeFrame(layout, bytes);
  if (!frame) return { title: `${write}, unknown DD`, fields: [] };
  const numbers = frame.display.map((_, offset) => frame.firstIndex + offset + 1);
  const lit = numbers.filter((_, offset) => frame.display[offset]).map((number) => `D${number}`);
  const controls = Object.entries(frame.fields).map(([name, value]): [string, string] => [
    name,
    String(value),
  ]);
  return {
    title:
      layout.frames.length > 1 ? `${write}, DD ${frame.dd.toString(2).padStart(2, '0')}` : write,
    fields: [[`D${numbers[0]}–D${numbers.at(-1)}`, lit.join(' ') || 'all 0'], ...controls],
  };
}

/** How long the trace's picture shows a request before its read. */
const REQUEST_NS = 20_000;

/** The chip asks for a read by pulling SDO low. */
function ccbKeys(matrix: CcbKeyMatrix): KeyProtocol {
  return {
    createReader: (clock, listener) => new RequestReader(matrix, clock, listener),

    describe(answer, { clockIdle }) {
      const title = `Key read ${hexByte(KEY_READ_CODE)}`;
      const data = decodeKeys(answer, matrix, clockIdle);
      if (!data) return { title, fields: [['SDO', 'stayed high: no answer']] };
      return {
        title,
        fields: [
          ['KD', data.numbers.join(' ') || 'none'],
          ['PA', String(Number(data.standby))],
        ],
      };
    },

    replay(wires, answer, timing) {
      wires.answer = answer;
      wires.setLine('sdoPin', 0);
      wires.wait(REQUEST_NS);
      readKeyBytes(wires, matrix, timing);
      wires.setLine('sdoPin', 1);
    },
  };
}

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
