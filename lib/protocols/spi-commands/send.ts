import { SHORT_TRANSFER_BYTES, type Timing, type Wires } from '../../model/wires';

export function sendWindow(wires: Wires, bytes: Uint8Array, { speedHz }: Timing): void {
  wires.idleClock(0);
  try {
    wires.setLine('enablePin', 0);
    wires.write(bytes, speedHz);
    if (bytes.length <= SHORT_TRANSFER_BYTES) wires.wait(1e9 / speedHz);
  } finally {
    wires.setLine('enablePin', 1);
  }
}
