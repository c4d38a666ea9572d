import type { Level } from '../bits';
import { BitClock } from './bit-clock';
import type { OutputPin } from './gpio/pins';
import type { Host } from './host';
import type { Shifter } from './shifter';

/** The longer of the chips' minimum clock high and low times, rounded up. */
const IDLE_CHANGE_NS = 200;

/** Drives SCL and SDI on any two GPIO lines. Each half period lasts at least as long as the speed asks. */
export class BitBangShifter implements Shifter {
  private readonly bitClock: BitClock;

  constructor(
    private readonly host: Host,
    private readonly scl: OutputPin,
    private readonly sdi: OutputPin,
  ) {
    this.bitClock = new BitClock({
      setClock: (level) => scl.set(level),
      setData: (level) => sdi.set(level),
      wait: (nanoseconds) => host.spin(nanoseconds),
    });
  }

  open(): void {
    this.scl.open();
    this.sdi.open();
  }

  idleClock(level: Level): void {
    this.bitClock.idleAt(level);
    this.host.spin(IDLE_CHANGE_NS);
  }

  write(bytes: Uint8Array, speedHz: number): void {
    this.bitClock.write(bytes, speedHz);
  }

  read(byteCount: number, speedHz: number, sampleSdo: () => Level): Uint8Array {
    return this.bitClock.read(byteCount, speedHz, sampleSdo);
  }

  close(): void {
    this.scl.release();
    this.sdi.release();
  }
}
