import type { Claimant } from './claims';
import type { Offer } from './named-values';
import type { Panel } from './panel';
import type { TopicUser } from './topic-memory';

interface Feature {
  stop(): void;
}

/** What a feature needs from whoever attaches it. To edit one, close its host and attach it again. */
export interface FeatureHost extends Claimant, TopicUser {
  /** Names the feature in the layers and in the memory. */
  readonly id: string;
  readonly panel: Panel;
  /** What this id had of this kind before an edit, or else a new one. The host stops it in the end. */
  keep<Kind extends Feature>(kind: string, create: () => Kind): Kind;
  /** For claims on keys and fields. All hosts close before any attaches again, so two can swap keys. */
  onClose(release: () => void): void;
  /** Runs an action once the feature's listener can be called. */
  afterStart(action: () => void): void;
}

/** Puts a feature's values on the panel, in place of those from before an edit. They go when it does. */
export function offerValues(host: FeatureHost, offer: Offer): void {
  host.keep('offer', () => host.panel.namedValues.addSlot()).fill(offer);
}

/** The host of features that are never edited. They end with `remove`, or with the panel. */
export class Attachment implements FeatureHost {
  isRemoved = false;
  private readonly cleanUps: (() => void)[];

  constructor(
    readonly id: string,
    readonly panel: Panel,
  ) {
    this.cleanUps = [panel.closed.listen(this.remove)];
  }

  keep<Kind extends Feature>(_kind: string, create: () => Kind): Kind {
    const feature = create();
    this.onClose(() => feature.stop());
    return feature;
  }

  onClose(release: () => void): void {
    this.cleanUps.unshift(release);
  }

  afterStart(action: () => void): void {
    action();
  }

  readonly remove = (): void => {
    this.isRemoved = true;
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
  };
}
