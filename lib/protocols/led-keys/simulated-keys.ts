import type { Clock } from '../../base/clock';
import { keysInUse } from '../../model/key-settings';
import type { Circuit } from '../../model/simulated';
import { Switches } from '../../simulator/switches';
import { KEY_MATRIX, keyMask } from './key-data';

const SCAN_MS = 4.7;

/** The switches, and what the chip's last scan found of them. Nothing is kept of a press that has ended. */
export class ScannedKeys {
  private readonly switches = new Switches(KEY_MATRIX.columns);
  private scannedBits = 0;
  /** When the scan ends that will find a change. */
  private scanEndMs: number | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly circuit: () => Circuit,
  ) {}

  /** Closes or opens the switch with this number, which on a board is the printed one. */
  set(number: number, isClosed: boolean): void {
    const key = this.circuit().keys.find((each) => each.number === number);
    if (!key) return;
    this.finishScan();
    this.switches.set((key.row - 1) * KEY_MATRIX.columns + key.column, isClosed);
    this.scanEndMs ??= this.clock.monotonicMs() + SCAN_MS;
  }

  read(): number {
    this.finishScan();
    return this.scannedBits;
  }

  stop(): void {
    this.switches.openAll();
    this.scannedBits = 0;
  }

  private finishScan(): void {
    if (this.scanEndMs === undefined || this.clock.monotonicMs() < this.scanEndMs) return;
    const { space, keyDiodes } = this.circuit();
    const sensed = this.switches.sense(KEY_MATRIX.rowsInUse(KEY_MATRIX.rows), keyDiodes);
    this.scanEndMs = undefined;
    this.scannedBits = keysInUse(space.addresses.model, KEY_MATRIX.rows)
      .filter(({ number }) => sensed.includes(number))
      .reduce((bits, key) => bits | keyMask(key), 0);
  }
}
