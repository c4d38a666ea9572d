import type { Bit } from '../../base/bits';
import type { Protocol } from '../../model/chip';
import { type ChipLine, SHORT_TRANSFER_BYTES, type Wires } from '../../model/wires';

// The lines that several serial protocols have in common.

/** INHb may rise no sooner than this after the last write. */
export const INHIBIT_DELAY_NS = 10_000;

/** The line that frames a transaction. */
export function enableLine(pin: string, idle: Bit, suitsChipSelect: boolean): ChipLine {
  return {
    property: 'enablePin',
    pin,
    levels: { atStart: idle, running: idle },
    selectsChip: true,
    spiPin: suitsChipSelect ? 'select' : undefined,
  };
}

/** While it is low, the glass is blank and the ports are off. */
export function inhibitLines(pin: string | undefined): ChipLine[] {
  if (pin === undefined) return [];
  return [{ property: 'inhibitPin', pin, levels: { atStart: 0, running: 1 }, mayBeTiedHigh: true }];
}

export const INHIBIT_CONTROL: Pick<Protocol, 'releaseOutputs' | 'forceOutputsOff'> = {
  releaseOutputs(wires: Wires) {
    wires.wait(INHIBIT_DELAY_NS);
    wires.setLine('inhibitPin', 1);
  },
  forceOutputsOff: (wires) => wires.setLine('inhibitPin', 0),
};

interface SelectTimes {
  /** How long the select line must stay high between two windows. */
  gapNs?: number;
  /** Whether it must stay low for a clock period after a short transfer. */
  holdsShortTransfers?: boolean;
}

/**
 * Write-only SPI with `selectPin` low. The clock rests low, so half a period passes before its first
 * edge and after its last rise, also on the kernel's chip select, where no wait could.
 */
export function spiWires(
  selectPin: string,
  { gapNs, holdsShortTransfers }: SelectTimes = {},
): Pick<Protocol, 'transports' | 'lines' | 'clockIdles' | 'send'> {
  return {
    transports: ['spi', 'gpio'],
    lines: [enableLine(selectPin, 1, true)],
    clockIdles: [0],
    send(wires, bytes, { speedHz }) {
      wires.idleClock(0);
      if (gapNs) wires.wait(gapNs);
      try {
        wires.setLine('enablePin', 0);
        wires.write(bytes, speedHz);
        if (holdsShortTransfers && bytes.length <= SHORT_TRANSFER_BYTES) wires.wait(1e9 / speedHz);
      } finally {
        wires.setLine('enablePin', 1);
      }
    },
  };
}
