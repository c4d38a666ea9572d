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

type Scheduler = (action: () => void) => void;

const atOnce: Scheduler = (action) => action();

/** Every answer, menu action and code leaves its panel through here. Panels that can reach each other share one. */
export class Requests {
  private delivering: Request | undefined;

  /**
   * `whenListening` runs an action as soon as there is someone to hear of it, and `whenHeard` once
   * the listener has done what it does straight away.
   */
  constructor(
    private readonly clock: Clock,
    private readonly whenListening = atOnce,
    private readonly whenHeard = atOnce,
  ) {}

  /** When the request that is being delivered was made. Its listener passes that on with whatever it asks for. */
  get madeAtMs(): number | undefined {
    return this.delivering?.madeAtMs;
  }

  send(request: Request): void {
    this.whenListening(() => {
      if (isLate(this.clock, request.madeAtMs)) return request.drop();
      this.delivering = request;
      try {
        request.deliver();
      } finally {
        this.whenHeard(() => {
          if (this.delivering === request) this.delivering = undefined;
        });
      }
    });
  }
}
