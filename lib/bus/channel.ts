import type { KeyMatrixSpec } from '../chips/model';
import { decodeKeyData, type KeyData } from '../keys/key-data';
import type { Link } from '../transport/transport';
import type { Bus } from './bus';
import { Trace } from './trace';
import { pollSdo, sendKeyRead, sendWrite, type Timing } from './transactions';
import type { NamedChip } from './wiring-rules';

/** One chip's place on a bus: whole transactions, and a record of the latest. */
export class Channel {
  readonly trace = new Trace();

  constructor(
    readonly bus: Bus,
    public chip: NamedChip,
    readonly link: Link,
    private readonly onClose: () => void,
  ) {}

  get timing(): Timing {
    const { speedHz, clockIdle } = this.bus.settings;
    const { model } = this.chip.settings;
    // The BU9798 takes each byte on its last falling edge, so its clock always idles low.
    return {
      speedHz: Math.min(speedHz, model.maxClockHz),
      clockIdle: clockIdle === 'high' && model.protocol === 'frames' ? 1 : 0,
    };
  }

  write(bytes: Uint8Array): void {
    sendWrite(this.link, this.chip.settings.model.protocol, bytes, this.timing);
    this.trace.add('write', bytes, this.bus.clock.epochMs());
  }

  deselect(): void {
    this.link.setEnable(this.chip.settings.model.enableLine.idleLevel);
  }

  watchSdo(onFall: (() => void) | undefined): boolean {
    return this.link.watchSdo(onFall);
  }

  hasKeyRequest(): boolean {
    return (this.link.sdoLevel() ?? pollSdo(this.link, this.timing)) === 0;
  }

  readKeys(keys: KeyMatrixSpec): KeyData | undefined {
    const { timing } = this;
    const bytes = sendKeyRead(this.link, keys, timing);
    this.trace.add('read', bytes, this.bus.clock.epochMs());
    return decodeKeyData(bytes, keys, timing.clockIdle);
  }

  close(): void {
    this.link.close();
    this.onClose();
  }
}
