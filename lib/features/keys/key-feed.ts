import type { Clock } from '../../base/clock';
import { isLate } from '../../base/freshness';
import type { Signal } from '../../base/signal';
import { type GestureSettings, HEARINGS, hearsKey } from './options';
import {
  Gestures,
  type KeyEvent,
  type MaskedKeyEvent,
  type PressTimes,
  withoutMaskedPositions,
} from './gestures';
import type { KeyChange } from '../../model/key-settings';

interface KeptEvent {
  event: KeyEvent;
  press: PressTimes;
}

/** One listener's key events. While it is paused, they are kept for it. */
export class KeyFeed {
  private readonly gestures: Gestures;
  private readonly stoppers: (() => void)[];
  /** Presses of which the listener has heard, and whose release it must get however late. */
  private readonly announced = new WeakSet<PressTimes>();
  /** The numbers of keys that went down while the process was stalled. */
  private readonly unconfirmed = new Set<number>();
  private kept: KeptEvent[] | undefined;

  constructor(
    changes: Record<GestureSettings['hears'], Signal<KeyChange>>,
    settings: GestureSettings,
    private readonly clock: Clock,
    private listener: (event: MaskedKeyEvent) => void,
  ) {
    this.gestures = new Gestures(settings, clock, (event, press) => this.take({ event, press }));
    this.stoppers = HEARINGS.map((hears) =>
      changes[hears].listen((change) => {
        // The rest of a press comes from `all`, which has every one, whatever an edit has made of `hears`.
        const source = change.type === 'down' ? this.gestures.settings.hears : 'all';
        if (hears === source) this.hear(change);
      }),
    );
  }

  reconfigure(settings: GestureSettings, listener: (event: MaskedKeyEvent) => void): void {
    this.gestures.settings = settings;
    this.listener = listener;
  }

  pause(): void {
    this.kept ??= [];
  }

  resume(): void {
    const due = this.kept?.filter((each) => this.isStillDue(each)) ?? [];
    this.kept = undefined;
    for (const each of due) this.take(each);
  }

  stop(): void {
    for (const stop of this.stoppers) stop();
    this.gestures.stop();
  }

  /** A press from a stalled process counts only if the next scan finds its key still down. */
  private hear(change: KeyChange): void {
    const { type, key, madeAtMs } = change;
    if (type === 'down' && isLate(this.clock, madeAtMs)) {
      this.unconfirmed.add(key.number);
      return;
    }
    const wasUnconfirmed = this.unconfirmed.delete(key.number);
    const isConfirmed = wasUnconfirmed && type === 'held';
    this.gestures.take(isConfirmed ? { ...change, type: 'down' } : change);
  }

  private take(next: KeptEvent): void {
    if (!this.kept) {
      this.announced.add(next.press);
      return this.listener(withoutMaskedPositions(next.event));
    }
    // Only the latest repeat is kept, so that a pause does not end in a burst.
    const isReplaced = ({ event, press }: KeptEvent): boolean =>
      event.event === 'repeat' && next.event.event === 'repeat' && press === next.press;
    this.kept = [...this.kept.filter((each) => this.isStillDue(each) && !isReplaced(each)), next];
  }

  private isStillDue({ event, press }: KeptEvent): boolean {
    const isAnnounced = this.announced.has(press);
    if (event.event === 'release' && isAnnounced) return true;
    const isFresh = press.upMs === undefined || !isLate(this.clock, press.upMs);
    // An edit may have taken this key away from the listener.
    return (
      isFresh &&
      (isAnnounced || event.event === 'chord' || hearsKey(this.gestures.settings, event.key))
    );
  }
}
