/** Chips that blink in software keep to these too, so that a flow looks the same on all. */
export const BLINK_RATES_HZ = [1.6, 2.0, 2.6, 4.0];

export function nearestIndex(values: readonly number[], wanted: number): number {
  const distances = values.map((value) => Math.abs(value - wanted));
  return distances.indexOf(Math.min(...distances));
}
