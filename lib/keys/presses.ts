import type { Key, KeyChange } from '../model/key-settings';

/** What one scan of the keys has found. */
export interface Scan {
  keys: readonly Key[];
  standby: boolean;
  /** When the chip looked, and the earliest moment at which a new key may have gone down. */
  scannedMs: number;
  madeAtMs: number;
}

interface Press {
  /** As it was named when it went down, so that the release has the same name. */
  key: Key;
  madeAtMs: number;
  sinceMs: number;
  seenMs: number;
  /** A fault has ended it for the flows. It is kept until it is up, so that it is not pressed twice. */
  isLost: boolean;
}

/** Without diodes, any corner of a rectangle of keys may be an echo of the other three. */
function isAmbiguous(key: Key, reported: readonly Key[]): boolean {
  const has = (row: number, column: number): boolean =>
    reported.some((other) => other.row === row && other.column === column);
  return reported.some(
    ({ row, column }) =>
      row !== key.row && column !== key.column && has(key.row, column) && has(row, key.column),
  );
}

/** The keys that are down. It turns the scans of any protocol into presses and releases. */
export class Presses {
  /** By key number. */
  private readonly down = new Map<number, Press>();
  private standby = false;
  private lossCount = 0;

  constructor(
    private readonly nowMs: () => number,
    private readonly onChange: (change: KeyChange) => void,
  ) {}

  get isAnyDown(): boolean {
    return this.down.size > 0;
  }

  /** `releaseMs` is how long after its last scan a release is usually noticed. */
  take(scan: Scan, hasDiodes: boolean, releaseMs: number): void {
    const { lossCount } = this;
    this.standby = scan.standby;
    this.releaseAllBut(scan.keys, releaseMs);
    for (const key of scan.keys) {
      // A listener may have stopped the reader.
      if (this.lossCount !== lossCount) return;
      const press = this.down.get(key.number);
      if (press) this.hold(press, scan);
      else if (hasDiodes || !isAmbiguous(key, scan.keys)) this.begin(key, scan);
    }
  }

  releaseAllBut(kept: readonly Key[], releaseMs: number): void {
    for (const [number, press] of this.down) {
      if (kept.some((key) => key.number === number)) continue;
      this.down.delete(number);
      const lateMs = Math.max(0, this.nowMs() - press.seenMs - releaseMs);
      if (!press.isLost) this.report('up', press, lateMs);
    }
  }

  /** For keys that nobody saw go down. They make no press, but can still be the cause of an echo. */
  ignoreUntilUp(keys: readonly Key[]): void {
    for (const key of keys)
      this.down.set(key.number, { key, madeAtMs: 0, sinceMs: 0, seenMs: 0, isLost: true });
  }

  loseAll(): void {
    this.lossCount++;
    for (const press of this.down.values()) {
      const wasLost = press.isLost;
      press.isLost = true;
      if (!wasLost) this.report('lost', press);
    }
  }

  private begin(key: Key, { madeAtMs }: Scan): void {
    const nowMs = this.nowMs();
    const press = { key, madeAtMs, sinceMs: nowMs, seenMs: nowMs, isLost: false };
    this.down.set(key.number, press);
    this.report('down', press);
  }

  private hold(press: Press, { scannedMs }: Scan): void {
    press.seenMs = scannedMs;
    if (!press.isLost) this.report('held', press);
  }

  private report(type: KeyChange['type'], press: Press, lateMs = 0): void {
    const { key, madeAtMs, sinceMs, seenMs } = press;
    const heldMs = Math.round(seenMs - sinceMs);
    this.onChange({ type, key, heldMs, standby: this.standby, madeAtMs, lateMs });
  }
}
