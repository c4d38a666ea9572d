import type { Bit } from '../../base/bits';
import type { Protocol } from '../../model/chip';
import type { ChipLine, Wires } from '../../model/wires';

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
