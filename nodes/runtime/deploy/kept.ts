import { Requests } from '../../../lib/base/freshness';
import type { Panel } from '../../../lib/panel/panel';
import { Signal } from '../../../lib/base/signal';
import { systemClock } from '../../../lib/base/system-clock';

/** What a flow node has put on a panel. It outlives a deploy, as the panel does. */
export interface KeptAcrossDeploys {
  /** A deploy has begun, and messages sent now might find no node to take them. */
  pause?(): void;
  resume?(): void;
  /** Its node is gone, or no longer wants it. */
  stop(): void;
}

interface Entry {
  panel: Panel;
  kind: string;
  state: KeptAcrossDeploys;
  /** Its node has closed, and the deploy under way may claim it again. */
  isParked: boolean;
}

/** What the flow nodes of all panels keep across deploys, by node id. A node may keep one of each kind. */
export class KeptRegistry {
  /** Fires at the end of each deploy, also for the nodes that it left running. */
  readonly deployed = new Signal();
  private readonly entriesById = new Map<string, Entry[]>();
  private isPaused = false;
  private postponed: (() => void)[] = [];

  /** What the node kept from before the deploy, if it is of this kind and on this panel. Otherwise a new one. */
  claim<Kind extends KeptAcrossDeploys>(
    id: string,
    panel: Panel,
    kind: string,
    create: () => Kind,
  ): Kind {
    const entries = this.entriesOf(id);
    const existing = entries.find((entry) => entry.panel === panel && entry.kind === kind);
    if (existing) {
      existing.isParked = false;
      return existing.state as Kind;
    }
    const state = create();
    if (this.isPaused) state.pause?.();
    this.entriesById.set(id, [...entries, { panel, kind, state, isParked: false }]);
    return state;
  }

  has(id: string): boolean {
    return this.entriesById.has(id);
  }

  park(id: string): void {
    for (const entry of this.entriesOf(id)) entry.isParked = true;
  }

  /** Acts at once, or at the end of the deploy under way, when every node can take a message again. */
  whenFlowsRun(action: () => void): void {
    if (this.isPaused) this.postponed.push(action);
    else action();
  }

  pause(): void {
    this.isPaused = true;
    for (const { state } of this.entries) state.pause?.();
  }

  /** Ends the deploy. What no node has claimed again is stopped. */
  resume(): void {
    this.isPaused = false;
    for (const action of this.postponed.splice(0)) action();
    for (const { state } of this.removeParked()) {
      // What it has held back in the deploy still goes out.
      state.resume?.();
      state.stop();
    }
    for (const { state } of this.entries) state.resume?.();
    this.deployed.emit();
  }

  private get entries(): Entry[] {
    return [...this.entriesById.values()].flat();
  }

  private entriesOf(id: string): Entry[] {
    return this.entriesById.get(id) ?? [];
  }

  private removeParked(): Entry[] {
    const parked = this.entries.filter(({ isParked }) => isParked);
    for (const [id, entries] of this.entriesById) {
      const claimed = entries.filter(({ isParked }) => !isParked);
      if (claimed.length > 0) this.entriesById.set(id, claimed);
      else this.entriesById.delete(id);
    }
    return parked;
  }
}

export const kept = new KeptRegistry();

/** A request that is made in a deploy waits for its end. */
export const requests = new Requests(systemClock, (action) => kept.whenFlowsRun(action));
