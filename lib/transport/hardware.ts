import type { Bit } from '../base/bits';
import type { ChipSettings } from '../model/chip';
import type { InputPin, OutputPin, Pins } from './gpio/pins';
import type { Host } from './host';
import type { Shifter } from './shifter';
import { type Link, NotReadyYet, type Transport } from './transport';

/** Covers the wait, setup and hold times around SCE (120 ns) and CSB (50 ns). */
const ENABLE_EDGE_NS = 120;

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
  readonly enable: OutputPin | undefined;
  private inhibit: OutputPin | undefined;
  private sdo: InputPin | undefined;
  /** Low until the chip has been set up, whether or not INHb is wired. */
  private inhibitLevel: Bit;

  constructor(
    private readonly bus: HardwareTransport,
    private readonly owner: string,
    private settings: ChipSettings,
    isRunning: boolean,
  ) {
    const {
      enablePin,
      model: { pinNames, protocol },
    } = settings;
    if (enablePin !== undefined)
      this.enable = bus.pins.output(
        enablePin,
        `${pinNames.enable} of ${owner}`,
        protocol.enableIdleLevel,
      );
    this.inhibitLevel = isRunning ? 1 : 0;
    this.wireInhibit();
    this.wireSdo();
  }

  open(): void {
    const errors = errorsOfOpening([this.bus.shifter, this.enable, this.inhibit, this.sdo]);
    if (this.inhibitLevel === 0) errors.push(...this.lateNeighbours());
    if (errors.length > 0) throw errors[0];
  }

  reconfigure(settings: ChipSettings): void {
    const before = this.settings;
    this.settings = settings;
    if (settings.inhibitPin !== before.inhibitPin) this.wireInhibit();
    if (settings.sdoPin !== before.sdoPin) this.wireSdo();
  }

  idleClock(level: Bit): void {
    this.bus.shifter.idleClock(level);
  }

  setEnable(level: Bit): void {
    this.wait(ENABLE_EDGE_NS);
    this.enable?.set(level);
    this.wait(ENABLE_EDGE_NS);
  }

  setInhibit(level: Bit): void {
    this.inhibitLevel = level;
    this.inhibit?.set(level);
  }

  write(bytes: Uint8Array, speedHz: number): void {
    this.bus.shifter.write(bytes, speedHz);
  }

  read(byteCount: number, speedHz: number): Uint8Array {
    return this.bus.shifter.read(byteCount, speedHz, () => this.sdoLevel() ?? 1);
  }

  wait(nanoseconds: number): void {
    this.bus.host.spin(nanoseconds);
  }

  sdoLevel(): Bit | undefined {
    return this.sdo?.get();
  }

  watchSdo(onFall: (() => void) | undefined): boolean {
    return this.sdo?.watch(onFall) ?? false;
  }

  close(): void {
    for (const pin of [this.enable, this.inhibit, this.sdo]) pin?.release();
    this.bus.links.delete(this);
    if (this.bus.links.size === 0) this.bus.shifter.close();
  }

  /**
   * Before a chip's first traffic every enable line is claimed, since a neighbour whose line floats
   * would take that traffic for its own. A line that is on its way is waited for. One that has
   * failed is that neighbour's fault, and does not stop this chip.
   */
  private lateNeighbours(): unknown[] {
    const enables = [...this.bus.links].map(({ enable }) => enable);
    return errorsOfOpening(enables).filter((error) => error instanceof NotReadyYet);
  }

  private wireInhibit(): void {
    const { inhibitPin } = this.settings;
    this.inhibit?.release();
    this.inhibit =
      inhibitPin === undefined
        ? undefined
        : this.bus.pins.output(inhibitPin, `INHb of ${this.owner}`, this.inhibitLevel);
  }

  private wireSdo(): void {
    const { sdoPin } = this.settings;
    this.sdo?.release();
    this.sdo =
      sdoPin === undefined ? undefined : this.bus.pins.input(sdoPin, `SDO of ${this.owner}`);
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
    const link = new HardwareLink(this, owner, settings, isRunning);
    this.links.add(link);
    return link;
  }
}
