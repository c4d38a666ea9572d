import { hexByte } from '../../base/bits';
import type { KeyProtocol } from '../../model/key-reading';
import { type CcbKeyMatrix, decodeKeys, KEY_READ_CODE, readKeyBytes } from './key-data';
import { RequestReader } from './key-reader';

/** How long the trace's picture shows a request before its read. */
const REQUEST_NS = 20_000;

/** The chip asks for a read by pulling SDO low. */
export function ccbKeys(matrix: CcbKeyMatrix): KeyProtocol {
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
