import type { Clock } from '../clock';
import type { Transport } from '../transport/transport';
import { Channel } from './channel';
import type { BusSettings } from './settings';
import { checkWiring, type NamedChip } from './wiring-rules';

/** Shares one transport among chips, one transaction to each turn of the event loop. */
export class Bus {
  private readonly channels = new Set<Channel>();
  private readonly turns: (() => void)[] = [];
  private isScheduled = false;

  /** `settings` may be replaced by ones with the same wiring. */
  constructor(
    public settings: BusSettings,
    private readonly transport: Transport,
    readonly clock: Clock,
  ) {}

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

  /** Runs `turn` once the bus is free. Each caller keeps at most one waiting, so the list cannot grow. */
  takeTurn(turn: () => void): void {
    this.turns.push(turn);
    this.schedule();
  }

  private schedule(): void {
    if (this.isScheduled || this.turns.length === 0) return;
    this.isScheduled = true;
    this.clock.soon(this.runNextTurn);
  }

  private readonly runNextTurn = (): void => {
    this.isScheduled = false;
    const turn = this.turns.shift();
    this.schedule();
    turn?.();
  };
}
