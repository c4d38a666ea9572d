import { type Level, reverseByte } from '../bits';
import type { ChipModel, KeyMatrixSpec } from '../chips/model';
import { SHORT_TRANSFER_BYTES, type Wires } from '../transport/transport';

// The shape of each transaction on the wires. All are synchronous, so nothing comes between a code and its body.

/** Leaves a quarter to spare on the 1.6 µs that SCL must stay low for each bit of a read. */
const MAX_READ_HZ = 250_000;

export interface Timing {
  speedHz: number;
  clockIdle: Level;
}

export function sendWrite(
  wires: Wires,
  protocol: ChipModel['protocol'],
  bytes: Uint8Array,
  { speedHz, clockIdle }: Timing,
): void {
  const isFrame = protocol === 'frames';
  wires.idleClock(clockIdle);
  if (isFrame) wires.write(bytes.slice(0, 1), speedHz);
  try {
    wires.setEnable(isFrame ? 1 : 0);
    wires.write(isFrame ? bytes.slice(1) : bytes, speedHz);
    if (bytes.length <= SHORT_TRANSFER_BYTES) wires.wait(1e9 / speedHz);
  } finally {
    wires.setEnable(isFrame ? 0 : 1);
  }
}

export function sendKeyRead(wires: Wires, keys: KeyMatrixSpec, timing: Timing): Uint8Array {
  const speedHz = Math.min(timing.speedHz, MAX_READ_HZ);
  wires.idleClock(timing.clockIdle);
  wires.write(Uint8Array.of(reverseByte(keys.readCode)), speedHz);
  try {
    wires.setEnable(1);
    // Every key, PA, and one meaningless bit.
    return wires.read(Math.ceil((keys.rows * keys.columns + 2) / 8), speedHz);
  } finally {
    wires.setEnable(0);
  }
}

/** Reads SDO through MISO. No chip has the code 00h, and SCE stays low. */
export function pollSdo(wires: Wires, timing: Timing): Level {
  wires.idleClock(timing.clockIdle);
  return wires.read(1, Math.min(timing.speedHz, MAX_READ_HZ))[0] === 0 ? 0 : 1;
}
