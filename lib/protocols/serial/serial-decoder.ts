import { type Bit, reverseByte } from '../../base/bits';
import type { SimulatedPin } from '../../model/simulated';

/** Everything seen between the two edges of SCE or CSB. */
export interface SerialWindow {
  /** The eight bits before the window, read as a CCB device code. */
  code: number;
  /** How often SCL rose between the last window and this one. */
  clocksBefore: number;
  clockIdle: Bit;
  /** SDI at each rise of SCL. */
  bits: Bit[];
  clockFalls: number;
  shortestLowNs: number;
  shortestCycleNs: number;
  /** The longest time between two edges of SCL. */
  longestPulseNs: number;
  /** When it opened, when SCL first moved in it, and when SCL last rose in it. */
  openedNs: number;
  firstEdgeNs: number | undefined;
  lastRiseNs: number;
}

/** The serial interface as the silicon has it: it knows only pin changes and when they came. */
export class SerialDecoder {
  /** The window that is open now. */
  window: SerialWindow | undefined;
  clock: Bit = 0;
  private data: Bit = 0;
  private shifted = 0;
  private idleClocks = 0;
  private fallNs = -Infinity;
  private riseNs = -Infinity;

  /** `selectLevel` is 1 for SCE and 0 for CSB. */
  constructor(
    private readonly selectLevel: Bit,
    private readonly onWindow: (window: SerialWindow, timeNs: number) => void,
  ) {}

  setPin(pin: SimulatedPin, level: Bit, timeNs: number): void {
    if (pin === 'data') this.data = level;
    else if (pin === 'enablePin') this.select(level === this.selectLevel, timeNs);
    else if (level !== this.clock) this.clockEdge(level, timeNs);
  }

  private clockEdge(level: Bit, timeNs: number): void {
    const { window } = this;
    this.clock = level;
    if (window) this.measurePulse(window, timeNs);
    if (level === 0) {
      this.fallNs = timeNs;
      if (window) window.clockFalls++;
      return;
    }
    if (window) {
      window.bits.push(this.data);
      window.lastRiseNs = timeNs;
      window.shortestLowNs = Math.min(window.shortestLowNs, timeNs - this.fallNs);
      window.shortestCycleNs = Math.min(window.shortestCycleNs, timeNs - this.riseNs);
    } else {
      this.shifted = ((this.shifted << 1) | this.data) & 0xff;
      this.idleClocks++;
    }
    this.riseNs = timeNs;
  }

  private measurePulse(window: SerialWindow, edgeNs: number): void {
    const pulseNs = edgeNs - Math.max(this.fallNs, this.riseNs);
    if (window.firstEdgeNs === undefined) window.firstEdgeNs = edgeNs;
    else window.longestPulseNs = Math.max(window.longestPulseNs, pulseNs);
  }

  private select(isSelected: boolean, timeNs: number): void {
    const { window } = this;
    if (isSelected) {
      this.window ??= {
        code: reverseByte(this.shifted),
        clocksBefore: this.idleClocks,
        clockIdle: this.clock,
        bits: [],
        clockFalls: 0,
        shortestLowNs: Infinity,
        shortestCycleNs: Infinity,
        longestPulseNs: 0,
        openedNs: timeNs,
        firstEdgeNs: undefined,
        lastRiseNs: timeNs,
      };
    } else if (window) {
      this.window = undefined;
      this.idleClocks = 0;
      this.onWindow(window, timeNs);
    }
  }
}
