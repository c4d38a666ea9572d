import { closedError } from '../base/errors';
import type { Bus } from '../bus/bus';
import { Chip } from '../devices/chip/chip';
import type { SelfTestResult } from '../model/self-test';
import { Panel, type PanelHome, type PanelSettings } from '../panel/panel';
import type { PanelPlan } from './plan';

function panelSettingsOf({ glass, settings }: PanelPlan): PanelSettings {
  const { standbySeconds, swallowWakeKey } = settings;
  return { glass, standbySeconds, swallowWakeKey };
}

/** The panel that a chip node or `openPanel` describes. Only this knows both the panel and its devices. */
export class ChipPanel extends Panel {
  readonly chip: Chip;

  /** Throws unless the chip can work on this bus. */
  constructor(bus: Bus, plan: PanelPlan, home: PanelHome) {
    const chip = new Chip(bus, plan);
    super([chip], panelSettingsOf(plan), bus.clock, home);
    this.chip = chip;
  }

  /** Asks the chip what it understood, while someone holds a key. */
  selfTest(): Promise<SelfTestResult> {
    if (this.isClosed) return Promise.reject(closedError());
    return this.chip.selfTest.start(() => this.ports.lockForSelfTest(this.chip.outputs));
  }

  /** Takes on any plan that has been checked against the bus. What the edit did not touch carries on. */
  reconfigure(bus: Bus, plan: PanelPlan): void {
    const { connection, outputs } = this.chip;
    const rewired = connection.leadsToSameChip(bus, plan) ? [] : [outputs];
    this.probe.end();
    // The new lines may not work, and then no timer could end a pulse.
    if (connection.needsOtherDevices(bus, plan)) this.ports.endPulses(outputs);
    this.chip.reconfigure(bus, plan);
    this.followEdit(panelSettingsOf(plan), rewired);
  }
}
