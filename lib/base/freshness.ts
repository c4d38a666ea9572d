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

/** How many turns of the event loop a delivered request may take to reach a port. */
const TRANSIT_TURNS = 8;

/** Every answer, menu action and code leaves its panel through here. Panels that can reach each other share one. */
export class Requests {
  private inTransit: Request | undefined;

  /** `whenListening` runs an action as soon as there is someone to hear of it. */
  constructor(
    private readonly clock: Clock,
    private readonly whenListening = (action: () => void): void => action(),
  ) {}

  /** When the request that has just been sent was made. The process may yet stall before it reaches a port. */
  get inTransitSinceMs(): number | undefined {
    return this.inTransit?.madeAtMs;
  }

  send(request: Request): void {
    this.whenListening(() => {
      if (isLate(this.clock, request.madeAtMs)) return request.drop();
      this.inTransit = request;
      request.deliver();
      this.endTransit(request, TRANSIT_TURNS);
    });
  }

  private endTransit(request: Request, afterTurns: number): void {
    if (request !== this.inTransit) return;
    if (afterTurns === 0) this.inTransit = undefined;
    else this.clock.soon(() => this.endTransit(request, afterTurns - 1));
  }
}
