import type { Clock } from '../base/clock';
import type { Transport } from '../transport/transport';
import { Channel, type SharedBus } from './channel';
import type { BusSettings } from './settings';
import { Turns } from './turns';
import { checkWiring, type NamedChip } from './wiring-rules';

/** Shares one transport among chips. */
export class Bus implements SharedBus {
  readonly turns: Turns;
  private readonly channels = new Set<Channel>();

  /** `settings` may be replaced by ones with the same wiring. */
  constructor(
    public settings: BusSettings,
    private readonly transport: Transport,
    readonly clock: Clock,
  ) {
    this.turns = new Turns(clock);
  }

  /** Throws unless the chip can work here, beside those that are attached. */
  attach(chip: NamedChip): Channel {
    checkWiring(
      this.settings,
      chip,
      [...this.channels].map((channel) => channel.chip),
    );
    return this.connect(chip, false);
  }

  /** For a chip that has been checked. One that `isRunning` already must not be disturbed. */
  connect(chip: NamedChip, isRunning: boolean): Channel {
    const link = this.transport.connect(chip.name, chip.settings, isRunning);
    const channel: Channel = new Channel(this, chip, link, () => this.channels.delete(channel));
    this.channels.add(channel);
    return channel;
  }
}
