import type { Protocol } from '../../model/chip';
import { describeTransfer } from './describe';
import { I2cEncoder } from './encoder';
import { I2cCommandChip } from './simulated';
import { type I2cChipSpec } from './spec';

/** Write-only I²C: one-byte commands, and then display data. */
export function i2cCommandProtocol(spec: I2cChipSpec): Protocol {
  return {
    transports: ['i2c'],
    lines: [],
    clockIdles: [1],
    allowsPartialWrites: true,
    createEncoder: (settings) => new I2cEncoder(spec, settings),
    send: (wires, bytes, { speedHz }) => wires.write(bytes, speedHz),
    describe: describeTransfer,
    simulate: (circuit) => new I2cCommandChip(spec, circuit),
  };
}
