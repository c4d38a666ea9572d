/** How a level in percent becomes a duty. */
export interface Curve {
  gamma: number;
  /** The duty in percent that the lowest level above 0 gives. */
  minLevel: number;
}

export const STRAIGHT: Curve = { gamma: 1, minLevel: 0 };

export function dutyAt(percent: number, { gamma, minLevel }: Curve): number {
  if (percent === 0 || percent === 100) return percent / 100;
  const floor = minLevel / 100;
  return floor + (1 - floor) * (percent / 100) ** gamma;
}

export function percentAt(duty: number, { gamma, minLevel }: Curve): number {
  const floor = minLevel / 100;
  return 100 * Math.max(0, (duty - floor) / (1 - floor)) ** (1 / gamma);
}
