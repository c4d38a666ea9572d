import { Alarm, type Clock } from '../../base/clock';
import type { PortSettings } from '../../model/port-settings';

/** The strictest limit among ports that move together. Infinity if none has one. */
export function longestOnMs(ports: readonly PortSettings[]): number {
  return Math.min(...ports.map(({ maxOnSeconds }) => maxOnSeconds * 1000 || Infinity));
}

/**
 * Ends a port's time on. Only a level of 0 that has reached the chip starts the count afresh, so
 * neither repeated "on" messages nor an "off" and an "on" in one breath can stretch it.
 */
export class OnTimeLimit {
  /** From the moment when the time is up until the chip has had the 0, the output must stay 0. */
  isCuttingOff = false;
  private limitMs = Infinity;
  private onSinceMs: number | undefined;
  private readonly alarm: Alarm;

  constructor(
    private readonly clock: Clock,
    private readonly switchOff: () => void,
  ) {
    this.alarm = new Alarm(clock);
  }

  /** Whether the pin may be on, and must not be left so. */
  get isRunning(): boolean {
    return this.alarm.isSet || this.isCuttingOff;
  }

  setLimit(limitMs: number): void {
    this.limitMs = limitMs;
    this.schedule();
  }

  noteOn(): void {
    if (this.onSinceMs !== undefined) return;
    this.onSinceMs = this.clock.monotonicMs();
    this.schedule();
  }

  noteOffWritten(): void {
    this.onSinceMs = undefined;
    this.isCuttingOff = false;
    this.alarm.cancel();
  }

  stop(): void {
    this.alarm.cancel();
  }

  private schedule(): void {
    this.alarm.cancel();
    if (this.onSinceMs === undefined || this.limitMs === Infinity) return;
    const leftMs = this.onSinceMs + this.limitMs - this.clock.monotonicMs();
    this.alarm.set(Math.max(0, leftMs), () => {
      this.isCuttingOff = true;
      this.switchOff();
    });
  }
}
