import { type Bit, getBit } from '../base/bits';
import type { SerialPins } from './bit-pulser';

/**
 * One I²C write as edges on SCL and SDA, for simulated pins and recordings. `listen` is called in
 * each acknowledge's clock pulse, and gives SDA's level. Returns whether every byte was acknowledged.
 */
export function pulseI2cWrite(
  pins: SerialPins,
  { address, bytes, speedHz }: { address: number; bytes: Uint8Array; speedHz: number },
  listen: () => Bit,
): boolean {
  const halfPeriodNs = 5e8 / speedHz;
  const hold = (setPin: () => void): void => {
    setPin();
    pins.wait(halfPeriodNs);
  };
  const sendByte = (byte: number): boolean => {
    for (let bit = 0; bit < 8; bit++) {
      pins.setScl(0);
      hold(() => pins.setSdi(getBit(Uint8Array.of(byte), bit)));
      hold(() => pins.setScl(1));
    }
    pins.setScl(0);
    hold(() => pins.setSdi(1));
    const isAcknowledged = listen() === 0;
    pins.wait(halfPeriodNs / 2);
    hold(() => pins.setScl(1));
    return isAcknowledged;
  };

  // SDA falls with SCL high to start, and rises with SCL high to stop.
  pins.setSdi(1);
  hold(() => pins.setScl(1));
  hold(() => pins.setSdi(0));
  const isAcknowledged = [address << 1, ...bytes].every(sendByte);
  pins.setScl(0);
  hold(() => pins.setSdi(0));
  hold(() => pins.setScl(1));
  hold(() => pins.setSdi(1));
  return isAcknowledged;
}
