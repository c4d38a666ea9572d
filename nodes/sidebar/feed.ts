import { Alarm, type Clock } from '../../lib/clock';
import type { Panel } from '../../lib/panel/panel';
import type { LiveView } from '../shared/admin-api';
import { liveViewOf } from './views';

/** Node-RED queues what is published for every editor without limit, so the rate is bounded here. */
const MIN_INTERVAL_MS = 51;

/** Publishes what has changed on one panel, at most twenty times a second. */
export class Feed {
  private published: Partial<LiveView> = {};
  private readonly pause: Alarm;
  private readonly stoppers: (() => void)[];

  constructor(
    private readonly panel: Panel,
    clock: Clock,
    private readonly publish: (change: Partial<LiveView>) => void,
  ) {
    this.pause = new Alarm(clock);
    const schedule = (): void => {
      if (!this.pause.isSet) this.pause.set(MIN_INTERVAL_MS, () => this.publishChanges());
    };
    const { layers } = panel.screen;
    const signals = [
      panel.outputsChanged,
      panel.healthChanged,
      layers.changed,
      layers.values.changed,
    ];
    this.stoppers = signals.map((signal) => signal.listen(schedule));
    schedule();
  }

  /** The whole view, for an editor that has just joined. Where it is ahead of the feed, the next update covers that too. */
  snapshot(): LiveView {
    const view = liveViewOf(this.panel);
    for (const [key] of this.changesIn(view)) delete this.published[key as keyof LiveView];
    return view;
  }

  private changesIn(view: LiveView): [string, unknown][] {
    return Object.entries(view).filter(
      ([key, value]) =>
        JSON.stringify(value) !== JSON.stringify(this.published[key as keyof LiveView]),
    );
  }

  private publishChanges(): void {
    const view = liveViewOf(this.panel);
    const changes = this.changesIn(view);
    this.published = view;
    if (changes.length > 0) this.publish(Object.fromEntries(changes));
  }

  stop(): void {
    this.pause.cancel();
    for (const stop of this.stoppers) stop();
  }
}
