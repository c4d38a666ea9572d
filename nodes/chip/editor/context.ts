import { type BusSettings, readBusSettings } from '../../../lib/bus/settings';
import { checkWiring, type NamedChip } from '../../../lib/bus/wiring-rules';
import { DEFAULT_MODEL, modelNamed, MODELS } from '../../../lib/chips/models';
import { CHIP_DEFAULTS, readChipSettings } from '../../../lib/chips/settings';
import { forProperty, orUndefined } from '../../../lib/base/errors';
import type { ChipModel, ChipSettings } from '../../../lib/model/chip';
import { checkNoMixedGenerator } from '../../../lib/model/port-settings';
import { planPanel } from '../../../lib/panel/plan';
import { range, type Stored } from '../../../lib/base/values';
import { asText } from '../../editor/dom';
import { isEnvReference, possibleValues, readLikeliest } from '../../editor/environment';
import { configNodes } from '../../editor/red';

// What the parts of the chip form need to know about the values typed so far.

export const CHIP_TYPE = 'rohm-lcd-chip';
export const BUS_TYPE = 'rohm-lcd-bus';

const CHIP_PROPERTIES = ['name', ...Object.keys(CHIP_DEFAULTS)];

export const CHIP_STAND_INS = {
  model: MODELS.map(({ name }) => name),
  commons: [4, 3, 2, 1, 5],
  keyRows: range(0, 6),
};

export function chipPropertiesOf(values: Stored): Stored {
  return Object.fromEntries(CHIP_PROPERTIES.map((name) => [name, values[name]]));
}

export function modelOf(values: Stored): ChipModel {
  return orUndefined(() => modelNamed(values.model)) ?? DEFAULT_MODEL;
}

/** Whether the model has something. One that comes from the environment may have anything. */
export function modelHas(hasIt: (model: ChipModel) => unknown): (values: Stored) => boolean {
  return (values) => isEnvReference(values.model) || Boolean(hasIt(modelOf(values)));
}

export function settingsOf(values: Stored): ChipSettings | undefined {
  return readLikeliest(chipPropertiesOf(values), CHIP_STAND_INS, readChipSettings);
}

/** The properties with something likely in place of each that comes from the environment. */
export function likelyProperties(values: Stored): Stored {
  const properties = chipPropertiesOf(values);
  const ifValid = (possible: Stored): Stored => readChipSettings(possible) && possible;
  return readLikeliest(properties, CHIP_STAND_INS, ifValid) ?? possibleValues(properties)[0];
}

export function busSettingsOf(chip: Stored): BusSettings | undefined {
  const bus = RED.nodes.node(chip.bus);
  return bus ? readLikeliest(bus, {}, readBusSettings) : undefined;
}

function neighboursOf(values: Stored): NamedChip[] {
  const others = configNodes(CHIP_TYPE).filter(
    (chip) => chip.bus === values.bus && chip.id !== values.id && !chip.d,
  );
  return others.flatMap((chip) => {
    const settings = settingsOf(chip);
    return settings ? [{ name: asText(chip.name) || settings.model.name, settings }] : [];
  });
}

/** The runtime's own checks, with the chosen bus and the other chips on it. */
export function checkChip(values: Stored): void {
  const plan = planPanel(values);
  forProperty('ports', () => checkNoMixedGenerator(plan.settings.ports));
  const busSettings = busSettingsOf(values);
  if (busSettings) checkWiring(busSettings, plan, neighboursOf(values));
}
