import type { Clock } from '../base/clock';
import type { Protocol } from '../model/chip';
import type { KeyChannel } from '../model/key-reading';
import type { Description, Timing } from '../model/wires';
import type { Link } from '../transport/transport';
import type { BusSettings } from './settings';
import { Trace, type Transaction } from './trace';
import type { Turns } from './turns';
import type { NamedChip } from './wiring-rules';

/** What a chip has in common with the others on its bus. */
export interface SharedBus {
  readonly settings: BusSettings;
  readonly clock: Clock;
  readonly turns: Turns;
}

/** One chip's place on a bus: whole transactions, and a record of the latest. */
export class Channel implements KeyChannel {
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
    const { clockIdles } = this.protocol;
    const asked = clockIdle === 'high' ? 1 : 0;
    return {
      speedHz: Math.min(speedHz, this.chip.settings.model.maxClockHz),
      clockIdle: clockIdles.includes(asked) ? asked : clockIdles[0],
      i2cAddress: this.chip.settings.i2cAddress,
      corrections: this.chip.settings.corrections,
    };
  }

  write(bytes: Uint8Array, timing = this.timing): void {
    this.protocol.send(this.link, bytes, timing);
    this.trace.add('write', bytes, this.bus.clock.epochMs(), timing.corrections);
  }

  /** After a failure, which may have left a transaction open. */
  deselect(): void {
    for (const { property, levels, selectsChip } of this.protocol.lines)
      if (selectsChip && levels) this.link.setLine(property, levels.running);
  }

  noteRead(bytes: Uint8Array, timing = this.timing): void {
    this.trace.add('read', bytes, this.bus.clock.epochMs(), timing.corrections);
  }

  takeTurn(turn: () => void): void {
    this.bus.turns.take(turn);
  }

  describe({ kind, bytes, corrections }: Transaction): Description {
    const { protocol } = this;
    const read = kind === 'read' ? protocol.keys?.describe(bytes, this.timing) : undefined;
    return read ?? protocol.describe(bytes, corrections);
  }

  close(): void {
    this.link.close();
    this.onClose();
  }
}
