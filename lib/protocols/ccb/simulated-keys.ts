import { Alarm, type Clock } from '../../base/clock';
import { Switches } from '../../simulator/switches';
import type { CcbKeyMatrix, KeyData } from './key-data';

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
export class KeyScanner {
  /** What the next read will give. It stays until read, even if the keys are let go. */
  request: KeyData | undefined;
  private readonly switches: Switches;
  private readonly scan: Alarm;

  constructor(
    private readonly spec: CcbKeyMatrix,
    clock: Clock,
    private readonly chip: ScanContext,
  ) {
    this.switches = new Switches(spec.columns);
    this.scan = new Alarm(clock);
  }

  /** Closes or opens the switch with this KD number. */
  set(number: number, isClosed: boolean): void {
    this.switches.set(number, isClosed);
    this.startScan();
  }

  /** After a read or a reset the chip scans again. */
  clearRequest(): void {
    this.request = undefined;
    this.scan.cancel();
    this.startScan();
  }

  stop(): void {
    this.switches.openAll();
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
    return this.switches.sense(this.spec.rowsInUse(this.chip.scannedRows()), this.chip.hasDiodes());
  }
}
