import type { Protocol } from '../../model/chip';
import { enableLine } from '../serial/lines';
import { describeKeyReply, describeWrite } from './describe';
import { LedEncoder } from './encoder';
import { PollingReader } from './key-reader';
import { readKeyReply, reverseEach, sendWindows } from './send';
import { LedChip } from './simulated';

/** Titan's three wires for LEDs and keys: low bit first with STB low, and the keys' reply on the data line. */
export const LED_KEYS_PROTOCOL: Protocol = {
  transports: ['gpio'],
  hasTwoWayData: true,
  lines: [enableLine('STB', 1, false)],
  clockIdles: [1],
  allowsPartialWrites: true,
  keys: {
    createReader: (clock, listener) => new PollingReader(clock, listener),
    describe: describeKeyReply,
    replay(wires, answer, timing) {
      wires.answer = reverseEach(answer);
      readKeyReply(wires, timing);
    },
  },
  createEncoder: (settings) => new LedEncoder(settings),
  send: sendWindows,
  describe: describeWrite,
  simulate: (circuit, clock) => new LedChip(circuit, clock),
};
