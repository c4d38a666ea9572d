import type { Timing, Wires } from '../../model/wires';
import { SELECT_GAP_NS } from './timing';

/**
 * The clock rests low, so half a period passes before its first edge and after its last rise. That
 * covers the setup and hold times of CS, also on the kernel's chip select, where no wait could.
 */
export function sendWindow(wires: Wires, bytes: Uint8Array, { speedHz }: Timing): void {
  wires.idleClock(0);
  wires.wait(SELECT_GAP_NS);
  try {
    wires.setLine('enablePin', 0);
    wires.write(bytes, speedHz);
  } finally {
    wires.setLine('enablePin', 1);
  }
}
