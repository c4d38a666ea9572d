import { reverseByte } from '../../base/bits';
import type { Timing, Wires } from '../../model/wires';
import { READ_KEYS, windowEnd } from './commands';
import { REPLY_BYTES } from './key-data';

/** The least time that STB stays high, and the least from the last clock to its rise. */
export const STROBE_NS = 1000;
/** The least time between the key command and the first clock of the reply. */
export const TURN_ROUND_NS = 2000;

const READ_KEYS_ON_WIRE = Uint8Array.of(reverseByte(READ_KEYS));

/** CLK may only just have come to rest, and STB needs time to discharge the board's capacitor. */
function beginWindow(wires: Wires, speedHz: number): void {
  wires.setLine('enablePin', 0);
  wires.wait(5e8 / speedHz);
}

function endWindow(wires: Wires): void {
  wires.wait(STROBE_NS);
  wires.setLine('enablePin', 1);
  wires.wait(STROBE_NS);
}

export function sendWindows(wires: Wires, bytes: Uint8Array, { speedHz }: Timing): void {
  wires.idleClock(1);
  for (let start = 0; start < bytes.length; start = windowEnd(bytes, start)) {
    const window = bytes.slice(start, windowEnd(bytes, start));
    try {
      beginWindow(wires, speedHz);
      wires.write(reverseEach(window), speedHz);
    } finally {
      endWindow(wires);
    }
  }
}

export function readKeyReply(wires: Wires, { speedHz }: Timing): Uint8Array {
  wires.idleClock(1);
  try {
    beginWindow(wires, speedHz);
    wires.write(READ_KEYS_ON_WIRE, speedHz);
    wires.releaseData();
    wires.wait(TURN_ROUND_NS);
    return reverseEach(wires.read(REPLY_BYTES, speedHz, 'data'));
  } finally {
    endWindow(wires);
  }
}

/** The wires take the top bit first, and this chip the low bit. */
export function reverseEach(bytes: Uint8Array): Uint8Array {
  const reversed = new Uint8Array(bytes.length);
  for (let index = 0; index < bytes.length; index++) reversed[index] = reverseByte(bytes[index]);
  return reversed;
}
