import { type Bit, getBit } from '../base/bits';
import type { SerialPins } from './bit-pulser';

// Shares of a clock period. At 400 kHz, I²C wants SCL low for 1.3 µs, which is more than half.
const DATA_HOLD = 0.1;
const DATA_SETUP = 0.45;
const CLOCK_HIGH = 0.45;

/**
 * One I²C write as edges on SCL and SDA, for simulated pins and recordings. `listen` is called in
 * each acknowledge's clock pulse, and gives SDA's level. Returns whether every byte was acknowledged.
 */
export function pulseI2cWrite(
  pins: SerialPins,
  { address, bytes, speedHz }: { address: number; bytes: Uint8Array; speedHz: number },
  listen: () => Bit,
): boolean {
  const periodNs = 1e9 / speedHz;
  const pulse = (setData: () => void): void => {
    pins.setScl(0);
    pins.wait(DATA_HOLD * periodNs);
    setData();
    pins.wait(DATA_SETUP * periodNs);
    pins.setScl(1);
    pins.wait(CLOCK_HIGH * periodNs);
  };
  const sendByte = (byte: number): boolean => {
    const bits = Uint8Array.of(byte);
    for (let bit = 0; bit < 8; bit++) pulse(() => pins.setSdi(getBit(bits, bit)));
    let isAcknowledged = false;
    pulse(() => {
      pins.setSdi(1);
      isAcknowledged = listen() === 0;
    });
    return isAcknowledged;
  };

  // SDA falls with SCL high to start, and rises with SCL high to stop.
  pins.setSdi(1);
  pins.setScl(1);
  pins.wait(periodNs);
  pins.setSdi(0);
  pins.wait(CLOCK_HIGH * periodNs);
  const isAcknowledged = [address << 1, ...bytes].every(sendByte);
  pulse(() => pins.setSdi(0));
  pins.setSdi(1);
  pins.wait(periodNs);
  return isAcknowledged;
}
