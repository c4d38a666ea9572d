import { type Bit, packBits } from '../../base/bits';
import type { Protocol } from '../../model/chip';
import type { SimulatedPin } from '../../model/simulated';
import type { SerialWindow } from '../serial/serial-decoder';
import { RamChip } from './simulated';

/** Write-only I²C. The address comes from the chip's settings. */
export const I2C_WIRES = {
  transports: ['i2c'],
  lines: [],
  clockIdles: [1],
  send: (wires, bytes, { speedHz }) => wires.write(bytes, speedHz),
} satisfies Partial<Protocol>;

/** Eight bits and the acknowledge. */
const CLOCKS_PER_BYTE = 9;
const LEAST_CLOCK_LOW_NS = 1300;

/** A simulated chip on I²C. START and STOP stand in for an enable line. */
export abstract class I2cChip<Registers extends object> extends RamChip<Registers> {
  private dataLevel: Bit = 1;

  /** `bytes` are those after the I²C address. */
  protected abstract readTransfer(bytes: Uint8Array): void;

  /** It pulls SDA low from the fall of each byte's eighth clock to the fall of the ninth. */
  override get answer(): Bit {
    const { window } = this.serial;
    if (!this.isPluggedIn || !window || !this.isAddressedIn(window)) return 1;
    return window.clockFalls % CLOCKS_PER_BYTE === 0 ? 0 : 1;
  }

  override setPin(pin: SimulatedPin, level: Bit, timeNs: number): void {
    const { serial } = this;
    if (pin === 'clock') serial.setPin(pin, level, timeNs);
    if (pin !== 'data') return;
    const isStartOrStop = serial.clock === 1 && level !== this.dataLevel;
    this.dataLevel = level;
    serial.setPin(pin, level, timeNs);
    if (!isStartOrStop) return;
    // Either one ends the running transfer, and a START opens the next.
    serial.setPin('enablePin', 1, timeNs);
    serial.setPin('enablePin', level, timeNs);
  }

  protected read(window: SerialWindow): void {
    if (!this.isAddressedIn(window)) return;
    const { bits, shortestLowNs } = window;
    this.requireTime('a low pulse of SCL', shortestLowNs, LEAST_CLOCK_LOW_NS);
    const spareBits = bits.length % CLOCKS_PER_BYTE;
    // SCL rises once more after the last byte, ahead of the STOP.
    if (spareBits > 1) this.violate('a transfer ended in the middle of a byte');
    const wholeBytes = bits.slice(CLOCKS_PER_BYTE, bits.length - spareBits);
    this.readTransfer(packBits(wholeBytes.filter((_bit, index) => index % CLOCKS_PER_BYTE < 8)));
  }

  /** Whether a transfer opens with this chip's address and a 0, which is a write. */
  private isAddressedIn({ bits }: SerialWindow): boolean {
    return bits.length >= 8 && packBits(bits.slice(0, 8))[0] / 2 === this.circuit.i2cAddress;
  }
}
