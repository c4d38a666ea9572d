import type { Clock } from '../base/clock';

/** Gives a bus to its users in turn, one to each round of the event loop. */
export class Turns {
  private readonly waiting: (() => void)[] = [];
  private isScheduled = false;

  constructor(private readonly clock: Clock) {}

  /** Runs `turn` once the bus is free. Each caller keeps at most one waiting, so the list cannot grow. */
  take(turn: () => void): void {
    this.waiting.push(turn);
    this.schedule();
  }

  private schedule(): void {
    if (this.isScheduled || this.waiting.length === 0) return;
    this.isScheduled = true;
    this.clock.soon(this.runNext);
  }

  private readonly runNext = (): void => {
    this.isScheduled = false;
    const turn = this.waiting.shift();
    this.schedule();
    turn?.();
  };
}
