import type { Timing, Wires } from '../../model/wires';

/** One transaction. SCE rises after the device code, unless that is corrected. Its fall latches the body. */
export function transact<Result>(
  wires: Wires,
  code: Uint8Array,
  { speedHz, clockIdle, corrections }: Timing,
  body: () => Result,
): Result {
  const enablesFirst = corrections?.includes('enableFirst');
  wires.idleClock(clockIdle);
  if (!enablesFirst) wires.write(code, speedHz);
  try {
    wires.setLine('enablePin', 1);
    if (enablesFirst) wires.write(code, speedHz);
    return body();
  } finally {
    wires.setLine('enablePin', 0);
  }
}

export function sendFrame(wires: Wires, frame: Uint8Array, timing: Timing): void {
  transact(wires, frame.slice(0, 1), timing, () => wires.write(frame.slice(1), timing.speedHz));
}
