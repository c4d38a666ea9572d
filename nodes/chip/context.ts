import { readBusSettings } from '../../lib/bus/settings';
import { checkWiring } from '../../lib/bus/wiring-rules';
import type { ChipModel } from '../../lib/chips/model';
import { modelNamed } from '../../lib/chips/models';
import { checkNoMixedGenerator } from '../../lib/chips/port-settings';
import { CHIP_DEFAULTS, type ChipSettings, readChipSettings } from '../../lib/chips/settings';
import { planPanel } from '../../lib/panel/plan';
import type { Stored } from '../../lib/values';
import { configNodes } from '../editor/red';
import { orUndefined, withoutEnv } from '../editor/validation';

// What the parts of the chip form need to know about the values typed so far.

export function modelOf(values: Stored): ChipModel {
  return orUndefined(() => modelNamed(values.model)) ?? modelNamed(CHIP_DEFAULTS.model);
}

export function settingsOf(values: Stored): ChipSettings | undefined {
  const known = withoutEnv(values);
  return known && orUndefined(() => readChipSettings(known));
}

/** The runtime's own checks, with the chosen bus and the other chips on it. */
export function checkChip(values: Stored): void {
  const plan = planPanel(values);
  checkNoMixedGenerator(plan.settings.ports);
  const bus = RED.nodes.node(values.bus);
  const busSettings = bus && orUndefined(() => readBusSettings(withoutEnv(bus) ?? {}));
  if (!busSettings) return;
  const neighbours = configNodes('rohm-lcd-chip')
    .filter((chip) => chip.bus === values.bus && chip.id !== values.id && !chip.d)
    .flatMap((chip) => orUndefined(() => planPanel(withoutEnv(chip) ?? {})) ?? []);
  checkWiring(busSettings, plan, neighbours);
}
