import type { KeyMatrixSpec } from './facts';

/** Chips that blink in software keep to these too, so that a flow looks the same on all. */
export const BLINK_RATES_HZ = [1.6, 2.0, 2.6, 4.0];

export function nearestIndex(values: readonly number[], wanted: number): number {
  const distances = values.map((value) => Math.abs(value - wanted));
  return distances.indexOf(Math.min(...distances));
}

/** The chip never reports a release: keys are up after two scans at the slowest clock with no request. */
export function keyReleaseMs(keys: KeyMatrixSpec, externalClockHz: number | undefined): number {
  const slowestHz = Math.min(keys.slowestOscillatorHz, externalClockHz ?? Infinity);
  return Math.ceil((2000 * keys.scanPeriods) / slowestHz);
}
