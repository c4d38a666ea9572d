import type { Bit } from '../../base/bits';
import type { ChipFacts } from '../../model/facts';
import type { ChipOutputs, Circuit, SimulatedChip, SimulatedPin } from '../../model/simulated';
import { Signal } from '../../base/signal';
import { INHIBIT_DELAY_NS } from './lines';
import { SerialDecoder, type SerialWindow } from './serial-decoder';

/** A source of numbers from 0 up to 1. */
export type Random = () => number;

const MAX_KEPT_VIOLATIONS = 20;
/** Times here are sums of fractions, which must not fail a limit that they meet exactly. */
const ROUNDING_NS = 0.5;

/** RAM wakes up holding noise. It is the same noise each time, so that runs repeat. */
export function powerOnNoise(): Random {
  let seed = 0x2545f491;
  return () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
  };
}

/** What the simulated chips with an enable line share: the serial pins, INHb and the broken rules. */
export abstract class PinLevelChip implements SimulatedChip {
  readonly changed = new Signal();
  readonly requested = new Signal();
  readonly violations: string[] = [];
  abstract readonly keys: (SimulatedChip['keys'] & { stop(): void }) | undefined;
  protected readonly serial: SerialDecoder;
  protected isInhibited: boolean;
  /** When the window before this one closed. */
  protected latchedNs = -Infinity;

  constructor(
    public circuit: Circuit,
    selectLevel: Bit,
  ) {
    // An INHb with no GPIO is tied high.
    this.isInhibited = circuit.inhibitPin !== undefined;
    this.serial = new SerialDecoder(selectLevel, (window, timeNs) => {
      if (window.bits.length === 0) return;
      const minCycleNs = 1e9 / this.model.maxClockHz;
      this.requireTime('a clock cycle', window.shortestCycleNs, minCycleNs);
      this.receive(window, timeNs);
      this.latchedNs = timeNs;
    });
  }

  get isSelected(): boolean {
    return this.serial.window !== undefined;
  }

  abstract get answer(): Bit;
  abstract outputs(): ChipOutputs;
  /** Resets the registers and leaves noise in the RAM, as a dip in the supply does. */
  abstract brownOut(): void;
  /** Leaves noise in every register, as interference might. */
  abstract scramble(random: Random): void;
  protected abstract receive(window: SerialWindow, closedNs: number): void;

  setPin(pin: SimulatedPin, level: Bit, timeNs: number): void {
    if (pin !== 'inhibitPin') return this.serial.setPin(pin, level, timeNs);
    if (this.isInhibited === (level === 0)) return;
    if (level === 1)
      this.requireTime('the wait before INHb rose', timeNs - this.latchedNs, INHIBIT_DELAY_NS);
    this.isInhibited = level === 0;
    this.changed.emit();
  }

  powerOff(): void {
    this.keys?.stop();
  }

  /** An edit may swap the part for another of its family. */
  protected get model(): ChipFacts {
    return this.circuit.space.addresses.model;
  }

  protected requireTime(what: string, takenNs: number, leastNs: number): void {
    if (takenNs + ROUNDING_NS < leastNs)
      this.violate(
        `${what} took ${Math.round(takenNs)} ns, under the least of ${Math.round(leastNs)} ns`,
      );
  }

  protected violate(rule: string): void {
    if (this.violations.push(rule) > MAX_KEPT_VIOLATIONS) this.violations.shift();
    this.changed.emit();
  }
}
