import { Requests } from '../../../lib/base/freshness';
import type { Panel } from '../../../lib/panel/panel';
import { Signal } from '../../../lib/base/signal';
import { systemClock } from '../../../lib/base/system-clock';

/** What a flow node has put on a panel. It outlives a deploy, as the panel does. */
export interface KeptAcrossDeploys {
  /** A deploy has begun, and messages sent now might find no node to take them. */
  pause?(): void;
  resume?(): void;
  /** Its node is gone. */
  stop(): void;
}

interface Entry {
  panel: Panel;
  kind: string;
  state: KeptAcrossDeploys;
  /** Its node has closed, and the deploy under way may bring it back. */
  isParked: boolean;
}

/** What the flow nodes of all panels keep across deploys, by node id. */
export class KeptRegistry {
  /** Fires at the end of each deploy, also for the nodes that it left running. */
  readonly deployed = new Signal();
  private readonly entries = new Map<string, Entry>();
  /** Replaced in the deploy under way. What they still have to send goes out when it ends. */
  private toStop: KeptAcrossDeploys[] = [];
  private isPaused = false;
  private postponed: (() => void)[] = [];

  /** What the node kept from before the deploy, if it is of this kind and on this panel. Otherwise a new one. */
  claim<Kind extends KeptAcrossDeploys>(
    id: string,
    panel: Panel,
    kind: string,
    create: () => Kind,
  ): Kind {
    const existing = this.entries.get(id);
    if (existing?.panel === panel && existing.kind === kind) {
      existing.isParked = false;
      return existing.state as Kind;
    }
    const state = create();
    if (existing) this.toStop.push(existing.state);
    if (this.isPaused) state.pause?.();
    this.entries.set(id, { panel, kind, state, isParked: false });
    return state;
  }

  has(id: string): boolean {
    return this.entries.has(id);
  }

  statesOn(panel: Panel): KeptAcrossDeploys[] {
    const entries = [...this.entries.values()].filter((entry) => entry.panel === panel);
    return entries.map(({ state }) => state);
  }

  park(id: string): void {
    const entry = this.entries.get(id);
    if (entry) entry.isParked = true;
  }

  /** Acts at once, or at the end of the deploy under way, when every node can take a message again. */
  whenFlowsRun(action: () => void): void {
    if (this.isPaused) this.postponed.push(action);
    else action();
  }

  pause(): void {
    this.isPaused = true;
    for (const { state } of this.entries.values()) state.pause?.();
  }

  /** Ends the deploy. Those whose node did not come back are stopped. */
  resume(): void {
    this.isPaused = false;
    for (const action of this.postponed.splice(0)) action();
    for (const [id, { state, isParked }] of this.entries) {
      if (!isParked) continue;
      this.entries.delete(id);
      this.toStop.push(state);
    }
    for (const state of this.toStop.splice(0)) {
      state.resume?.();
      state.stop();
    }
    for (const { state } of this.entries.values()) state.resume?.();
    this.deployed.emit();
  }
}

export const kept = new KeptRegistry();

/** A request that is made in a deploy waits for its end. */
export const requests = new Requests(systemClock, (action) => kept.whenFlowsRun(action));
