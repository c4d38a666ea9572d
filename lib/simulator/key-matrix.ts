import { Alarm, type Clock } from '../base/clock';
import type { KeyMatrixSpec } from '../model/facts';
import type { KeyData } from '../model/wires';

/** What the scanner needs to know of the chip around it. */
export interface ScanContext {
  /** How many of the last rows are driven now. */
  scannedRows(): number;
  oscillatorHz(): number;
  hasDiodes(): boolean;
  isInStandby(): boolean;
  onRequest(): void;
}

/** The switches, and the chip's scanner behind them. */
export class KeyMatrix {
  /** What the next read will give. It stays until read, even if the keys are let go. */
  request: KeyData | undefined;
  private readonly closed = new Set<number>();
  private readonly scan: Alarm;

  constructor(
    private readonly spec: KeyMatrixSpec,
    clock: Clock,
    private readonly chip: ScanContext,
  ) {
    this.scan = new Alarm(clock);
  }

  /** Closes or opens the switch with this KD number. */
  set(number: number, isClosed: boolean): void {
    if (isClosed) this.closed.add(number);
    else this.closed.delete(number);
    this.startScan();
  }

  /** After a read or a reset the chip scans again. */
  clearRequest(): void {
    this.request = undefined;
    this.scan.cancel();
    this.startScan();
  }

  stop(): void {
    this.closed.clear();
    this.clearRequest();
  }

  /** The chip reports only what two passes agree on, so a press shorter than a scan is never seen. */
  startScan(): void {
    if (this.request || this.scan.isSet) return;
    const first = this.sense();
    if (first.length === 0) return;
    this.scan.set((1000 * this.spec.scanPeriods) / this.chip.oscillatorHz(), () => {
      if (this.sense().join() !== first.join()) return this.startScan();
      this.request = { numbers: first, standby: this.chip.isInStandby() };
      this.chip.onRequest();
    });
  }

  private sense(): number[] {
    const { rows, columns } = this.spec;
    const numbers: number[] = [];
    for (let row = rows - this.chip.scannedRows() + 1; row <= rows && this.closed.size > 0; row++) {
      for (const column of this.columnsReached(row)) numbers.push((row - 1) * columns + column);
    }
    return numbers.sort((left, right) => left - right);
  }

  /** Without diodes, current also runs backwards through closed switches into other rows. */
  private columnsReached(row: number): Set<number> {
    const { columns } = this.spec;
    const switches = [...this.closed].map((number) => ({
      row: Math.ceil(number / columns),
      column: ((number - 1) % columns) + 1,
    }));
    const liveRows = new Set([row]);
    const reached = new Set<number>();
    for (const liveRow of liveRows) {
      for (const { column } of switches.filter((key) => key.row === liveRow)) {
        reached.add(column);
        if (!this.chip.hasDiodes())
          switches.filter((key) => key.column === column).forEach((key) => liveRows.add(key.row));
      }
    }
    return reached;
  }
}
