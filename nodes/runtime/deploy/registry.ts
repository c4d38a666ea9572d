import { Bus } from '../../../lib/bus/bus';
import type { BusSettings } from '../../../lib/bus/settings';
import { checkWiring, type NamedChip } from '../../../lib/bus/wiring-rules';
import type { Clock } from '../../../lib/base/clock';
import { LcdError } from '../../../lib/base/errors';
import type { Ending } from '../../../lib/model/device';
import { ChipPanel } from '../../../lib/assembly/chip-panel';
import type { PanelHome } from '../../../lib/panel/panel';
import type { PanelPlan } from '../../../lib/assembly/plan';
import { Signal } from '../../../lib/base/signal';
import { systemClock } from '../../../lib/base/system-clock';
import { createTransport } from '../../../lib/transport/create';
import { type Host, linuxHost } from '../../../lib/transport/host';
import { attempt } from '../attempt';

/** What a chip node asks for when it starts. */
export interface Claim {
  id: string;
  busId: string;
  bus: Bus;
  plan: PanelPlan;
  home: PanelHome;
  answer(result: ChipPanel | LcdError): void;
}

/** Why a chip is not running. */
export interface SettingFault {
  name: string;
  error: LcdError;
  /** The node whose form can put it right: the chip, or its bus. */
  nodeId: string;
}

function conflictOf({ bus, plan }: Claim, neighbours: readonly NamedChip[]): LcdError | void {
  return attempt(() => checkWiring(bus.settings, plan, neighbours));
}

/** The live buses and panels, by node id. They outlive their nodes, so a deploy does not show on the glass. */
export class Registry {
  readonly panels = new Map<string, ChipPanel>();
  /** By the chip node's id. */
  readonly faults = new Map<string, SettingFault>();
  /** Fires with a chip node's id when its panel comes, goes, takes new settings or cannot start. */
  readonly changed = new Signal<string>();
  /** Fires when a chip could not be told to stop. Its node may be gone by then. */
  readonly stopFailed = new Signal<LcdError>();
  private readonly buses = new Map<string, Bus>();
  /** What each running panel was last granted. */
  private readonly granted = new Map<string, Claim>();
  private waiting: Claim[] = [];
  /** Nodes that have closed, and that the deploy under way may bring back. */
  private readonly parked = new Set<string>();

  constructor(
    private readonly clock: Clock,
    private readonly host: Host,
  ) {}

  claimBus(id: string, settings: BusSettings): Bus {
    const existing = this.buses.get(id);
    const hasSameWiring =
      JSON.stringify(existing?.settings.wiring) === JSON.stringify(settings.wiring);
    const bus =
      existing && hasSameWiring
        ? existing
        : new Bus(settings, createTransport(settings, this.clock, this.host), this.clock);
    bus.settings = settings;
    this.buses.set(id, bus);
    this.parked.delete(id);
    return bus;
  }

  /** Chips start one by one, but may trade pins in one deploy. So claims wait for `grantClaims`. */
  claimPanel(claim: Claim): void {
    this.waiting.push(claim);
  }

  /** Answers all waiting claims together. Of two chips that want one pin, the one that had it keeps it. */
  grantClaims(): void {
    const claims = this.waiting;
    if (claims.length === 0) return;
    this.waiting = [];
    const newlyConflicting = claims.filter((claim) =>
      conflictOf(claim, this.neighboursOf(claim, this.granted.values())),
    );
    const holdersFirst = [
      ...claims.filter((claim) => !newlyConflicting.includes(claim)),
      ...newlyConflicting,
    ];
    const untouched = [...this.granted.values()].filter(
      ({ id }) => !claims.some((claim) => claim.id === id),
    );
    const accepted: Claim[] = [];
    for (const claim of holdersFirst) {
      const conflict = conflictOf(claim, this.neighboursOf(claim, [...untouched, ...accepted]));
      if (conflict) this.refuse(claim, conflict);
      else accepted.push(claim);
    }
    // Running chips go first, since they may be giving up a pin that a new one wants.
    const running = accepted.filter(({ id }) => this.panels.has(id));
    for (const claim of new Set([...running, ...accepted])) this.grant(claim);
  }

  noteFault(id: string, fault: SettingFault | undefined): void {
    if (!fault && !this.faults.has(id)) return;
    if (fault) this.faults.set(id, fault);
    else this.faults.delete(id);
    this.changed.emit(id);
  }

  park(id: string): void {
    this.parked.add(id);
  }

  remove(id: string, ending: Ending = 'blank'): void {
    const panel = this.panels.get(id);
    this.parked.delete(id);
    this.buses.delete(id);
    this.granted.delete(id);
    if (!panel) return;
    this.panels.delete(id);
    panel.close(ending);
    this.changed.emit(id);
  }

  /** Ends a panel as its setting says: when the flows stop, or when an edit keeps it from running. */
  stop(id: string): void {
    this.remove(id, this.panels.get(id)?.chip.settings.onStop);
  }

  /** After a deploy, removes the buses and panels whose nodes did not come back. */
  sweep(): void {
    this.grantClaims();
    for (const id of this.parked) this.remove(id);
    for (const panel of this.panels.values()) panel.endStart();
  }

  /** A panel whose node still runs is left alone. */
  stopParked(): void {
    for (const id of this.parked) this.stop(id);
  }

  stopAll(): void {
    this.waiting = [];
    for (const id of [...this.panels.keys(), ...this.buses.keys()]) this.stop(id);
  }

  private neighboursOf({ id, busId }: Claim, others: Iterable<Claim>): NamedChip[] {
    return [...others]
      .filter((other) => other.busId === busId && other.id !== id)
      .map(({ plan }) => plan);
  }

  private refuse(claim: Claim, reason: LcdError): void {
    this.stop(claim.id);
    claim.answer(reason);
  }

  private grant(claim: Claim): void {
    const panel = attempt(() => this.panelFor(claim));
    if (panel instanceof LcdError) return this.refuse(claim, panel);
    this.panels.set(claim.id, panel);
    this.granted.set(claim.id, claim);
    this.parked.delete(claim.id);
    this.changed.emit(claim.id);
    claim.answer(panel);
  }

  private panelFor({ id, bus, plan, home }: Claim): ChipPanel {
    const running = this.panels.get(id);
    if (running) {
      running.reconfigure(bus, plan);
      return running;
    }
    const panel = new ChipPanel(bus, plan, home);
    panel.chip.stopFailed.listen((error) => this.stopFailed.emit(error));
    return panel;
  }
}

/** One per process, as the hardware is. The nodes fill it and the sidebar reads it. */
export const registry = new Registry(systemClock, linuxHost);
