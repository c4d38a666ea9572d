import type { Bit } from '../base/bits';
import type { ChipSettings } from '../model/chip';
import type { ChipLine, LineProperty } from '../model/wires';
import type { InputPin, OutputPin, Pins } from './gpio/pins';
import type { Host } from './host';
import type { Shifter } from './shifter';
import { type Link, NotReadyYet, type Transport } from './transport';

/** Covers the wait, setup and hold times around SCE (120 ns) and CSB (50 ns). */
const LINE_EDGE_NS = 120;

interface Openable {
  open(): void;
}

/** Tries every part, so that lines reach their idle levels even while another is missing. */
function errorsOfOpening(parts: readonly (Openable | undefined)[]): unknown[] {
  const errors: unknown[] = [];
  for (const part of parts) {
    try {
      part?.open();
    } catch (error) {
      errors.push(error);
    }
  }
  return errors;
}

class HardwareLink implements Link {
  private readonly outputs = new Map<LineProperty, OutputPin>();
  private readonly inputs = new Map<LineProperty, InputPin>();
  /** Also of lines with no GPIO, so that one that gets a GPIO later starts at the right level. */
  private readonly levels = new Map<LineProperty, Bit>();

  constructor(
    private readonly bus: HardwareTransport,
    private readonly owner: string,
    private settings: ChipSettings,
    isRunning: boolean,
  ) {
    for (const line of settings.model.protocol.lines) {
      const { property, levels } = line;
      if (levels) this.levels.set(property, isRunning ? levels.running : levels.atStart);
      this.wire(line);
    }
  }

  get selectPins(): (OutputPin | undefined)[] {
    const selecting = this.settings.model.protocol.lines.filter(({ selectsChip }) => selectsChip);
    return selecting.map(({ property }) => this.outputs.get(property));
  }

  open(isFirstTraffic: boolean): void {
    const errors = errorsOfOpening([this.bus.shifter, ...this.pins]);
    if (isFirstTraffic) errors.push(...this.lateNeighbours());
    if (errors.length > 0) throw errors[0];
  }

  reconfigure(settings: ChipSettings): void {
    const before = this.settings;
    this.settings = settings;
    for (const line of settings.model.protocol.lines)
      if (settings[line.property] !== before[line.property]) this.wire(line);
  }

  idleClock(level: Bit): void {
    this.bus.shifter.idleClock(level);
  }

  setLine(line: LineProperty, level: Bit): void {
    this.levels.set(line, level);
    this.wait(LINE_EDGE_NS);
    this.outputs.get(line)?.set(level);
    this.wait(LINE_EDGE_NS);
  }

  write(bytes: Uint8Array, speedHz: number): void {
    this.bus.shifter.write(bytes, speedHz);
  }

  releaseData(): void {
    this.bus.shifter.twoWay?.release();
  }

  read(byteCount: number, speedHz: number, from: LineProperty | 'data'): Uint8Array {
    const { shifter } = this.bus;
    if (from === 'data') return shifter.twoWay?.read(byteCount, speedHz) ?? new Uint8Array();
    return shifter.read(byteCount, speedHz, () => this.readLine(from) ?? 1);
  }

  wait(nanoseconds: number): void {
    this.bus.host.spin(nanoseconds);
  }

  readLine(line: LineProperty): Bit | undefined {
    return this.inputs.get(line)?.get();
  }

  watchLine(line: LineProperty, onFall: (() => void) | undefined): boolean {
    return this.inputs.get(line)?.watch(onFall) ?? false;
  }

  close(): void {
    for (const pin of this.pins) pin.release();
    this.bus.links.delete(this);
    if (this.bus.links.size === 0) this.bus.shifter.close();
  }

  private get pins(): (OutputPin | InputPin)[] {
    return [...this.outputs.values(), ...this.inputs.values()];
  }

  /**
   * Before a chip's first traffic every chip's select line is claimed, since a neighbour whose line
   * floats would take that traffic for its own. A line that is on its way is waited for. One that
   * has failed is that neighbour's fault, and does not stop this chip.
   */
  private lateNeighbours(): unknown[] {
    const selectPins = [...this.bus.links].flatMap((link) => link.selectPins);
    return errorsOfOpening(selectPins).filter((error) => error instanceof NotReadyYet);
  }

  private wire({ property, pin, levels }: ChipLine): void {
    const gpio = this.settings[property];
    const role = `${pin} of ${this.owner}`;
    const held = levels ? this.outputs : this.inputs;
    held.get(property)?.release();
    held.delete(property);
    if (gpio === undefined) return;
    const level = this.levels.get(property);
    if (level === undefined) this.inputs.set(property, this.bus.pins.input(gpio, role));
    else this.outputs.set(property, this.bus.pins.output(gpio, role, level));
  }
}

/** Real pins: a shifter that all chips share and that closes with the last of them, and GPIO lines for each. */
export class HardwareTransport implements Transport {
  readonly links = new Set<HardwareLink>();

  constructor(
    readonly host: Host,
    readonly shifter: Shifter,
    readonly pins: Pins,
  ) {}

  connect(owner: string, settings: ChipSettings, isRunning: boolean): Link {
    this.shifter.twoWay?.enable(settings.model.protocol.hasTwoWayData ?? false);
    const link = new HardwareLink(this, owner, settings, isRunning);
    this.links.add(link);
    return link;
  }
}
