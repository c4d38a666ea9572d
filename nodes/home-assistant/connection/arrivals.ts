import { Alarm, type Clock } from '../../../lib/base/clock';

/** How often it checks that the process is running. A message is dated at most this much too early. */
const BEAT_MS = 250;
/** A longer gap between two beats is a stall. More may then have piled up than one turn of the event loop reads. */
const STALL_MS = 500;

/** Sends the broker a request. The answer arrives after every message that it had queued for us. */
export type RoundTrip = (onAnswer: () => void) => void;

/**
 * Knows how long a message may have waited unread. MQTT carries no time, and a process that was
 * frozen reads an old command just as it reads a new one.
 */
export class Arrivals {
  /** Everything that came before this moment has been read. It is on the monotonic clock. */
  earliestMs: number;
  private readonly heartbeat: Alarm;
  private beatAtMs: number;
  private hasStalled = false;
  private isAsking = false;

  constructor(
    private readonly clock: Clock,
    private readonly roundTrip: RoundTrip,
  ) {
    this.earliestMs = clock.monotonicMs();
    this.beatAtMs = this.earliestMs;
    this.heartbeat = new Alarm(clock);
    this.heartbeat.set(BEAT_MS, () => this.beat());
  }

  stop(): void {
    this.heartbeat.cancel();
  }

  private beat(): void {
    const nowMs = this.clock.monotonicMs();
    if (nowMs - this.beatAtMs > STALL_MS) this.hasStalled = true;
    this.beatAtMs = nowMs;
    this.heartbeat.set(BEAT_MS, () => this.beat());
    if (this.isAsking) return;
    if (this.hasStalled) return this.catchUp(nowMs);
    // Timers run before sockets are read, so the beat counts only once the turn is over.
    this.clock.soon(() => {
      this.earliestMs = nowMs;
    });
  }

  /** A backlog takes many reads, and part of it may still be with the broker. */
  private catchUp(askedAtMs: number): void {
    this.hasStalled = false;
    this.isAsking = true;
    this.roundTrip(() => {
      this.isAsking = false;
      this.earliestMs = askedAtMs;
    });
  }
}
