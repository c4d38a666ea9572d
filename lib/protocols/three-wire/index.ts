import type { Protocol } from '../../model/chip';
import { enableLine } from '../serial/lines';
import { describeWindow } from './describe';
import { ThreeWireEncoder } from './encoder';
import { sendWindow } from './send';
import { ThreeWireChip } from './simulated';

/** Holtek's three wires, CS, WR and DATA, which are write-only SPI with words of odd lengths. */
export const THREE_WIRE_PROTOCOL: Protocol = {
  transports: ['spi', 'gpio'],
  lines: [enableLine('CS', 1, true)],
  // The chip takes either, but only this one keeps the times of CS on the kernel's chip select.
  clockIdles: [0],
  allowsPartialWrites: true,
  createEncoder: (settings) => new ThreeWireEncoder(settings),
  send: sendWindow,
  describe: describeWindow,
  simulate: (circuit) => new ThreeWireChip(circuit),
};
