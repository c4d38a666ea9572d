import type { Clock } from '../base/clock';
import type { Protocol } from '../model/chip';
import type { KeyMatrixSpec } from '../model/facts';
import type { KeyData, Timing } from '../model/wires';
import type { Link } from '../transport/transport';
import type { BusSettings } from './settings';
import { Trace } from './trace';
import type { Turns } from './turns';
import type { NamedChip } from './wiring-rules';

/** What a chip has in common with the others on its bus. */
export interface SharedBus {
  readonly settings: BusSettings;
  readonly clock: Clock;
  readonly turns: Turns;
}

/** One chip's place on a bus: whole transactions, and a record of the latest. */
export class Channel {
  readonly trace = new Trace();

  constructor(
    readonly bus: SharedBus,
    public chip: NamedChip,
    readonly link: Link,
    private readonly onClose: () => void,
  ) {}

  get protocol(): Protocol {
    return this.chip.settings.model.protocol;
  }

  get timing(): Timing {
    const { speedHz, clockIdle } = this.bus.settings;
    const idlesHigh = clockIdle === 'high' && this.protocol.allowsClockIdleHigh;
    return {
      speedHz: Math.min(speedHz, this.chip.settings.model.maxClockHz),
      clockIdle: idlesHigh ? 1 : 0,
    };
  }

  write(bytes: Uint8Array): void {
    this.protocol.send(this.link, bytes, this.timing);
    this.trace.add('write', bytes, this.bus.clock.epochMs());
  }

  deselect(): void {
    this.link.setEnable(this.protocol.enableIdleLevel);
  }

  watchSdo(onFall: (() => void) | undefined): boolean {
    return this.link.watchSdo(onFall);
  }

  hasKeyRequest(): boolean {
    const level = this.link.sdoLevel() ?? this.protocol.keys?.pollSdo(this.link, this.timing);
    return level === 0;
  }

  readKeys(matrix: KeyMatrixSpec): KeyData | undefined {
    const {
      timing,
      protocol: { keys },
    } = this;
    if (!keys) return undefined;
    const bytes = keys.read(this.link, matrix, timing);
    this.trace.add('read', bytes, this.bus.clock.epochMs());
    return keys.decode(bytes, matrix, timing.clockIdle);
  }

  close(): void {
    this.link.close();
    this.onClose();
  }
}
