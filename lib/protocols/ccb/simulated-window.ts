import { packBits, reverseByte } from '../../base/bits';
import type { Quirks } from '../../model/simulated';
import type { Correction } from '../../model/wires';
import type { SerialWindow } from '../serial/serial-decoder';

const BYTE_CLOCKS = 8;

/** A window with its device code taken from where this chip expects it. Undefined if the chip misses it. */
export function windowAsUnderstood(
  window: SerialWindow,
  corrections: readonly Correction[],
  { isUpsetByPolls }: Quirks,
): SerialWindow | undefined {
  const enablesFirst = corrections.includes('enableFirst');
  const spareClocks = window.clocksBefore - (enablesFirst ? 0 : BYTE_CLOCKS);
  if (isUpsetByPolls && spareClocks >= BYTE_CLOCKS) return undefined;
  if (!enablesFirst) return window;
  if (window.bits.length < BYTE_CLOCKS) return undefined;
  const [code] = packBits(window.bits.slice(0, BYTE_CLOCKS));
  return {
    ...window,
    code: reverseByte(code),
    bits: window.bits.slice(BYTE_CLOCKS),
    clockFalls: window.clockFalls - BYTE_CLOCKS,
  };
}
