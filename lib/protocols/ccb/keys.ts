import { getBit, hexByte, reverseByte } from '../../base/bits';
import type { KeyMatrixSpec } from '../../model/facts';
import type { KeyProtocol } from '../../model/wires';
import { range } from '../../base/values';

export const KEY_READ_CODE = 0x43;
/** SDO is open drain, so a read must hold SCL low this long for each bit. */
export const MIN_READ_CLOCK_LOW_NS = 1600;
/** Leaves a quarter of that time to spare. */
const MAX_READ_HZ = 250_000;

/** Every key, the bit that tells of standby, and one meaningless bit. */
export function keyReadBits({ rows, columns }: KeyMatrixSpec): number {
  return rows * columns + 2;
}

export const FRAME_KEYS: KeyProtocol = {
  /** No chip has the code 00h, and SCE stays low. */
  pollSdo(wires, { speedHz, clockIdle }) {
    wires.idleClock(clockIdle);
    const [byte] = wires.read(1, Math.min(speedHz, MAX_READ_HZ));
    return byte === 0 ? 0 : 1;
  },

  read(wires, matrix, timing) {
    const speedHz = Math.min(timing.speedHz, MAX_READ_HZ);
    wires.idleClock(timing.clockIdle);
    wires.write(Uint8Array.of(reverseByte(KEY_READ_CODE)), speedHz);
    try {
      wires.setEnable(1);
      return wires.read(Math.ceil(keyReadBits(matrix) / 8), speedHz);
    } finally {
      wires.setEnable(0);
    }
  },

  /** The chip shifts on SCL's fall, so a clock that idles low first samples a meaningless bit. */
  decode(bytes, { rows, columns }, clockIdle) {
    const stayedHigh = bytes.every((byte) => byte === 0xff);
    if (stayedHigh) return undefined;
    const count = rows * columns;
    const isSet = (position: number): boolean => getBit(bytes, position - clockIdle) === 1;
    return { numbers: range(1, count).filter(isSet), standby: isSet(count + 1) };
  },

  describe(data) {
    const title = `Key read ${hexByte(KEY_READ_CODE)}`;
    if (!data) return { title, fields: [['SDO', 'stayed high: no answer']] };
    return {
      title,
      fields: [
        ['KD', data.numbers.join(' ') || 'none'],
        ['PA', String(Number(data.standby))],
      ],
    };
  },
};
