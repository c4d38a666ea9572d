import type { Correction } from './wires';

// What a chip can be asked about how it understands the driver, and what comes of asking.

export const SELF_TEST_POINTS = [
  'request',
  'fields',
  'standby',
  'singleFrame',
  'polls',
  'oscillator',
  'portOrder',
] as const;
export type SelfTestPointName = (typeof SELF_TEST_POINTS)[number];

/** Why a point is untested. */
export type UntestedReason =
  /** The part cannot answer, or no key rows are set. */
  | 'noKeys'
  /** No key was held, or a wire is loose. */
  | 'noAnswer'
  | 'severalKeys'
  /** The key was let go or changed, or the time ran out. */
  | 'interrupted'
  /** A port follows the PWM input, and the test could not hold it off. */
  | 'externalPwm'
  /** The driver does not rely on it with this part and these settings. */
  | 'notNeeded'
  /** The chip's answers cannot show it, so a person has to look. */
  | 'cannotTell';

export interface SelfTestPoint {
  name: SelfTestPointName;
  result: 'confirmed' | 'differs' | 'untested';
  /** Only if it is untested. */
  reason?: UntestedReason;
  /** Only for the oscillator. */
  measuredHz?: number;
}

export interface SelfTestResult {
  /** The chip answered to the end, and no point differs. */
  ok: boolean;
  /** Every point, always in the same order. */
  points: SelfTestPoint[];
  /** The corrections that the chip needs and that are not set yet. */
  corrections: Correction[];
  /** The chip's options to change, with their whole new values. Empty if none would help. */
  settings: { corrections?: Correction[]; partialWrites?: false };
}

export function untestedResult(reason: UntestedReason): SelfTestResult {
  const points = SELF_TEST_POINTS.map((name): SelfTestPoint => ({
    name,
    result: 'untested',
    reason,
  }));
  return { ok: false, points, corrections: [], settings: {} };
}
