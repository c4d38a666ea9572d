import type { Bit } from '../base/bits';
import { BitPulser } from './bit-pulser';
import type { OutputPin } from './gpio/pins';
import type { Host } from './host';
import type { Shifter } from './shifter';

/** The longer of the chips' minimum clock high and low times, rounded up. */
const IDLE_CHANGE_NS = 200;

/** Drives SCL and SDI on any two GPIO lines. Each half period lasts at least as long as the speed asks. */
export class BitBangShifter implements Shifter {
  private readonly pulser: BitPulser;

  constructor(
    private readonly host: Host,
    private readonly scl: OutputPin,
    private readonly sdi: OutputPin,
  ) {
    this.pulser = new BitPulser({
      setScl: (level) => scl.set(level),
      setSdi: (level) => sdi.set(level),
      wait: (nanoseconds) => host.spin(nanoseconds),
    });
  }

  open(): void {
    this.scl.open();
    this.sdi.open();
  }

  idleClock(level: Bit): void {
    this.pulser.idleAt(level);
    this.host.spin(IDLE_CHANGE_NS);
  }

  write(bytes: Uint8Array, speedHz: number): void {
    this.pulser.write(bytes, speedHz);
  }

  read(byteCount: number, speedHz: number, sample: () => Bit): Uint8Array {
    return this.pulser.read(byteCount, speedHz, sample);
  }

  close(): void {
    this.scl.release();
    this.sdi.release();
  }
}
