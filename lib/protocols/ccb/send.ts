import type { Timing, Wires } from '../../model/wires';

/** The device code goes out with SCE low, and the body with SCE high. Its fall latches the body. */
export function sendFrame(wires: Wires, frame: Uint8Array, { speedHz, clockIdle }: Timing): void {
  wires.idleClock(clockIdle);
  wires.write(frame.slice(0, 1), speedHz);
  try {
    wires.setLine('enablePin', 1);
    wires.write(frame.slice(1), speedHz);
  } finally {
    wires.setLine('enablePin', 0);
  }
}
