import type { Bit } from '../base/bits';
import { BitPulser } from './bit-pulser';
import type { OutputPin, TwoWayPin } from './gpio/pins';
import type { Host } from './host';
import type { Shifter, TwoWayData } from './shifter';

/** The longer of the chips' minimum clock high and low times, rounded up. */
const IDLE_CHANGE_NS = 200;

/** Drives SCL and SDI on any two GPIO lines. Each half period lasts at least as long as the speed asks. */
export class BitBangShifter implements Shifter {
  readonly twoWay: TwoWayData | undefined;
  private readonly pulser: BitPulser;
  private sdi: OutputPin | TwoWayPin;

  constructor(
    private readonly host: Host,
    private readonly scl: OutputPin,
    oneWaySdi: OutputPin,
    twoWaySdi?: TwoWayPin,
  ) {
    this.sdi = oneWaySdi;
    this.twoWay = twoWaySdi && {
      enable: (isTwoWay) => this.useAsSdi(isTwoWay ? twoWaySdi : oneWaySdi),
      release: () => twoWaySdi.letGo(),
      read: (byteCount, speedHz) => this.pulser.listen(byteCount, speedHz, () => twoWaySdi.get()),
    };
    this.pulser = new BitPulser({
      setScl: (level) => scl.set(level),
      setSdi: (level) => this.sdi.set(level),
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

  private useAsSdi(pin: OutputPin | TwoWayPin): void {
    if (pin !== this.sdi) this.sdi.release();
    this.sdi = pin;
  }
}
