import type { Protocol } from '../../model/chip';
import { enableLine, INHIBIT_CONTROL, inhibitLines } from '../serial/lines';
import { describeWindow } from './describe';
import { CommandEncoder } from './encoder';
import { sendWindow } from './send';
import { CommandChip } from './simulated';
import type { CommandChipSpec } from './spec';

/** Write-only SPI: commands and their operands, with CSB low. */
export function commandProtocol(spec: CommandChipSpec): Protocol {
  return {
    ...INHIBIT_CONTROL,
    transports: ['spi', 'gpio'],
    lines: [enableLine('CSB', 1, true), ...inhibitLines('INHb')],
    // The chip takes each byte in on its last falling edge.
    clockIdles: [0],
    allowsPartialWrites: true,
    createEncoder: (settings) => new CommandEncoder(spec, settings),
    send: sendWindow,
    describe: (bytes) => describeWindow(spec, bytes),
    simulate: (circuit) => new CommandChip(spec, circuit),
  };
}
