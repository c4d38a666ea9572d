import type { Remedy } from './remedies';

/** One question of the wiring check. */
export interface CheckStep {
  /** What the report calls it. Unlike `name`, it never holds the user's own text. */
  id: string;
  name: string;
  question: string;
  /** What to look at when the answer is no, likeliest first. It names only pins that this chip has. */
  advice: string[];
  /** Offered once all the advice has been given. */
  remedies?: Remedy[];
  lit: number[];
  /** Whether `lit` comes and goes. */
  blinks?: boolean;
  port?: string;
  waitsForKey?: boolean;
}
