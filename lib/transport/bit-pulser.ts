import { getBit, type Bit, setBit } from '../base/bits';

export interface SerialPins {
  setScl(level: Bit): void;
  setSdi(level: Bit): void;
  wait(nanoseconds: number): void;
}

/** Turns bytes into edges on SCL and SDI, for real pins, simulated ones and recordings alike. */
export class BitPulser {
  private idle: Bit = 0;

  constructor(private readonly pins: SerialPins) {}

  idleAt(level: Bit): void {
    this.idle = level;
    this.pins.setScl(level);
  }

  write(bytes: Uint8Array, speedHz: number): void {
    for (let bit = 0; bit < bytes.length * 8; bit++) this.pulse(getBit(bytes, bit), speedHz);
  }

  read(byteCount: number, speedHz: number, sample: () => Bit): Uint8Array {
    const received = new Uint8Array(byteCount);
    for (let bit = 0; bit < byteCount * 8; bit++)
      setBit(received, bit, this.pulse(0, speedHz, sample) === 1);
    return received;
  }

  /** For an answer on the data line, which is left alone. Each bit is taken after the clock's rise. */
  listen(byteCount: number, speedHz: number, sample: () => Bit): Uint8Array {
    const { pins } = this;
    const received = new Uint8Array(byteCount);
    for (let bit = 0; bit < byteCount * 8; bit++) {
      pins.setScl(0);
      pins.wait(5e8 / speedHz);
      pins.setScl(1);
      pins.wait(5e8 / speedHz);
      setBit(received, bit, sample() === 1);
    }
    pins.setScl(this.idle);
    return received;
  }

  private pulse(data: Bit, speedHz: number, sample?: () => Bit): Bit | undefined {
    const { pins } = this;
    const halfPeriodNs = 5e8 / speedHz;
    if (this.idle === 1) pins.setScl(0);
    pins.setSdi(data);
    pins.wait(halfPeriodNs);
    const received = sample?.();
    pins.setScl(1);
    pins.wait(halfPeriodNs);
    if (this.idle === 0) pins.setScl(0);
    return received;
  }
}
