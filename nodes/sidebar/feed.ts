import { Alarm, type Clock } from '../../lib/base/clock';
import type { ChipPanel } from '../../lib/assembly/chip-panel';
import type { LiveView } from '../shared/admin-api';
import { liveViewOf } from './views';

/** Node-RED queues what is published for every editor without limit, so the rate is bounded here. */
const MIN_INTERVAL_MS = 51;
/** An editor may have missed the last notice, or failed to fetch the view. */
const REMINDER_MS = 5000;

/**
 * Tells the editors that one panel's view has changed, at most twenty times a second. They then
 * fetch it. While none does, no view is built, so a panel that nobody watches costs nothing.
 */
export class Feed {
  /** The views that editors have fetched since the last notice, as JSON. Two are kept at most: the present view must differ from one of them. */
  private readonly fetched = new Set<string>();
  private announcedMs = -Infinity;
  private hasJustLooked = false;
  private readonly pause: Alarm;
  private readonly stoppers: (() => void)[];

  constructor(
    private readonly panel: ChipPanel,
    private readonly clock: Clock,
    private readonly publish: () => void,
  ) {
    this.pause = new Alarm(clock);
    const { layers } = panel.screen;
    const signals = [
      panel.chip.outputsChanged,
      panel.healthChanged,
      layers.changed,
      layers.values.changed,
    ];
    this.stoppers = signals.map((signal) => signal.listen(() => this.noteChange()));
  }

  /** The whole view, for an editor that has joined or has had a notice. */
  fetch(): LiveView {
    const view = liveViewOf(this.panel);
    if (this.fetched.size < 2) this.fetched.add(JSON.stringify(view));
    return view;
  }

  stop(): void {
    this.pause.cancel();
    for (const stop of this.stoppers) stop();
  }

  private noteChange(): void {
    if (this.pause.isSet) return;
    if (this.fetched.size > 0) this.pause.set(MIN_INTERVAL_MS, () => this.announceIfChanged());
    else if (!this.hasJustLooked) this.remindIfDue();
  }

  /** Once for a whole burst of messages, since reading the clock would be a good part of each one's cost. */
  private remindIfDue(): void {
    this.hasJustLooked = true;
    this.clock.soon(() => {
      this.hasJustLooked = false;
    });
    if (this.clock.monotonicMs() - this.announcedMs >= REMINDER_MS) this.announce();
  }

  private announceIfChanged(): void {
    const view = JSON.stringify(liveViewOf(this.panel));
    if ([...this.fetched].some((each) => each !== view)) this.announce();
  }

  private announce(): void {
    this.fetched.clear();
    this.announcedMs = this.clock.monotonicMs();
    this.publish();
  }
}
