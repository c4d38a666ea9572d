import type { Bit } from '../base/bits';
import type { Clock } from '../base/clock';
import { type ChipSettings, lineOf } from '../model/chip';
import type { SimulatedChip } from '../model/simulated';
import type { LineProperty } from '../model/wires';
import { BitPulser, type SerialPins } from './bit-pulser';
import { noAcknowledge } from './faults';
import { pulseI2cWrite } from './i2c-pulser';
import type { Link, Transport } from './transport';

const LINE_EDGE_NS = 200;

/** SCL and SDI, which every chip on the bus shares. Within a transaction, time passes only as the driver waits. */
class SharedPins implements SerialPins {
  nowNs = 0;
  private clockLevel: Bit = 0;
  private dataLevel: Bit = 0;
  /**
   * Deselected chips are left out while another is addressed, which keeps a large bus linear:
   * all they could keep is eight bits that their own next device code overwrites.
   */
  private listeners: SimulatedChip[] = [];

  private clockMs: number;

  constructor(private readonly clock: Clock) {
    this.clockMs = clock.monotonicMs();
  }

  /** Adds the time that has passed since the last transaction. */
  catchUp(): void {
    const nowMs = this.clock.monotonicMs();
    this.wait((nowMs - this.clockMs) * 1e6);
    this.clockMs = nowMs;
  }

  address(chip: SimulatedChip): void {
    if (this.listeners.length === 1 && this.listeners[0] === chip) return;
    this.listeners = [
      chip,
      ...this.listeners.filter((other) => other !== chip && other.isSelected),
    ];
    chip.setPin('data', this.dataLevel, this.nowNs);
    chip.setPin('clock', this.clockLevel, this.nowNs);
  }

  remove(chip: SimulatedChip): void {
    this.listeners = this.listeners.filter((other) => other !== chip);
  }

  setScl(level: Bit): void {
    this.clockLevel = level;
    for (const chip of this.listeners) chip.setPin('clock', level, this.nowNs);
  }

  setSdi(level: Bit): void {
    this.dataLevel = level;
    for (const chip of this.listeners) chip.setPin('data', level, this.nowNs);
  }

  wait(nanoseconds: number): void {
    this.nowNs += nanoseconds;
  }
}

class SimulatedLink implements Link {
  readonly simulated: SimulatedChip;
  private readonly pulser: BitPulser;
  private onRequest: (() => void) | undefined;

  constructor(
    private readonly pins: SharedPins,
    private settings: ChipSettings,
    clock: Clock,
  ) {
    this.simulated = settings.model.protocol.simulate(settings, clock);
    this.pulser = new BitPulser(pins);
    // As with a real interrupt, the news arrives after the running transaction.
    this.simulated.requested.listen(() => clock.soon(() => this.onRequest?.()));
  }

  open(): void {
    this.pins.address(this.simulated);
  }

  reconfigure(settings: ChipSettings): void {
    this.settings = settings;
    this.simulated.circuit = settings;
    for (const { property, levels, mayBeTiedHigh } of settings.model.protocol.lines) {
      if (settings[property] !== undefined) continue;
      if (mayBeTiedHigh) this.simulated.setPin(property, 1, this.pins.nowNs);
      if (!levels) this.onRequest = undefined;
    }
  }

  idleClock(level: Bit): void {
    this.pins.catchUp();
    this.pins.address(this.simulated);
    this.wait(LINE_EDGE_NS);
    this.pulser.idleAt(level);
    this.wait(LINE_EDGE_NS);
  }

  /** A line that selects the chip works here even with no GPIO named. */
  setLine(line: LineProperty, level: Bit): void {
    const isWired =
      this.settings[line] !== undefined || lineOf(this.settings.model, line)?.selectsChip;
    this.wait(LINE_EDGE_NS);
    if (isWired) this.simulated.setPin(line, level, this.pins.nowNs);
    this.wait(LINE_EDGE_NS);
  }

  write(bytes: Uint8Array, speedHz: number): void {
    const { pins, simulated } = this;
    const address = this.settings.i2cAddress;
    if (address === undefined) return this.pulser.write(bytes, speedHz);
    pins.catchUp();
    pins.address(simulated);
    const transfer = { address, bytes, speedHz };
    if (!pulseI2cWrite(pins, transfer, () => simulated.answer)) throw noAcknowledge(address);
  }

  releaseData(): void {
    this.pins.setSdi(1);
  }

  read(byteCount: number, speedHz: number, from: LineProperty | 'data'): Uint8Array {
    const sample = (): Bit => this.simulated.answer;
    if (from === 'data') return this.pulser.listen(byteCount, speedHz, sample);
    return this.pulser.read(byteCount, speedHz, sample);
  }

  wait(nanoseconds: number): void {
    this.pins.wait(nanoseconds);
  }

  readLine(line: LineProperty): Bit | undefined {
    return this.settings[line] === undefined ? undefined : this.simulated.answer;
  }

  watchLine(line: LineProperty, onFall: (() => void) | undefined): boolean {
    if (this.settings[line] === undefined) return false;
    this.onRequest = onFall;
    return true;
  }

  close(): void {
    this.onRequest = undefined;
    this.pins.remove(this.simulated);
    this.simulated.powerOff();
  }
}

/** Wires each chip to a model of itself. Each answers on a line of its own. */
export class SimulatedTransport implements Transport {
  private readonly pins: SharedPins;

  constructor(private readonly clock: Clock) {
    this.pins = new SharedPins(clock);
  }

  connect(_owner: string, settings: ChipSettings): Link {
    return new SimulatedLink(this.pins, settings, this.clock);
  }
}
