import type { Clock } from './clock';
import { LcdError } from './errors';

/** After this long, whoever made a request may have walked away, so it must not open a door. */
export const FRESH_MS = 2000;

/** `madeAtMs` is on the monotonic clock. */
export function isLate(clock: Clock, madeAtMs: number): boolean {
  return clock.monotonicMs() - madeAtMs > FRESH_MS;
}

export function tooLateError(request: string): LcdError {
  return new LcdError(
    'TOO_LATE',
    `${request} waited over ${FRESH_MS / 1000} seconds, in a deploy or a stalled process, and was dropped.`,
  );
}

/** What someone has asked for at the panel or from afar, on its way to a flow or a program. */
export interface Request {
  /** The earliest moment at which it may have been made, on the monotonic clock. */
  madeAtMs: number;
  deliver(): void;
  /** Called in place of `deliver` once it is too late. */
  drop(): void;
}

/** Runs an action as soon as there is someone to hear of it. */
export type WhenListening = (action: () => void) => void;

/** Every answer, menu action and code leaves a panel through here. */
export function sendRequest(clock: Clock, whenListening: WhenListening, request: Request): void {
  whenListening(() => {
    if (isLate(clock, request.madeAtMs)) request.drop();
    else request.deliver();
  });
}
