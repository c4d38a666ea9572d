import { BOARDS } from '../../../lib/boards/boards';
import { readBoardSettings, withBoard } from '../../../lib/boards/settings';
import { type BusSettings, readBusSettings } from '../../../lib/bus/settings';
import { checkCircuit, type NamedChip } from '../../../lib/bus/wiring-rules';
import { DEFAULT_MODEL, modelNamed, MODELS } from '../../../lib/chips/models';
import { CHIP_DEFAULTS } from '../../../lib/chips/settings';
import { orUndefined } from '../../../lib/base/errors';
import type { Board } from '../../../lib/model/board';
import type { ChipModel, ChipSettings } from '../../../lib/model/chip';
import { planPanel } from '../../../lib/assembly/plan';
import { isBlank, range, type Stored } from '../../../lib/values/basic';
import { asText } from '../../editor/dom';
import { isEnvReference, possibleValues, readLikeliest } from '../../editor/environment';
import { busOf, otherChipsOn } from './bus-plan';

// What the parts of the chip form need to know about the values typed so far.

export { BUS_TYPE, CHIP_TYPE } from './bus-plan';

const CHIP_PROPERTIES = ['name', ...Object.keys(CHIP_DEFAULTS)];

export const CHIP_STAND_INS = {
  board: [...BOARDS.map(({ name }) => name), ''],
  model: MODELS.map(({ name }) => name),
  commons: [4, 3, 2, 1, 5, 8],
  keyRows: range(0, 8),
};

export function chipPropertiesOf(values: Stored): Stored {
  return Object.fromEntries(CHIP_PROPERTIES.map((name) => [name, values[name]]));
}

/** Undefined for a circuit of one's own, and for a board that is unknown or comes from the environment. */
export function boardOf(values: Stored): Board | undefined {
  return BOARDS.find(({ name }) => name === values.board);
}

/** The values with the board's in place of those left blank. If the two disagree, the form's check says so. */
export function inEffect(values: Stored): Stored {
  return orUndefined(() => withBoard(values)) ?? values;
}

/** Whether the board supplies this property. One that the node has set differently stays in sight. */
export function settledByBoard(name: string): (values: Stored) => boolean {
  return (values) => {
    if (isBlank(values.board)) return false;
    const settled: Stored = boardOf(values)?.settings() ?? {};
    return isBlank(values[name]) || asText(values[name]) === asText(settled[name]);
  };
}

export function modelOf(values: Stored): ChipModel {
  return orUndefined(() => modelNamed(inEffect(values).model)) ?? DEFAULT_MODEL;
}

/** Whether the model has something. One that comes from the environment may have anything. */
export function modelHas(hasIt: (model: ChipModel) => unknown): (values: Stored) => boolean {
  return (values) =>
    isEnvReference(values.model) || isEnvReference(values.board) || Boolean(hasIt(modelOf(values)));
}

export function settingsOf(values: Stored): ChipSettings | undefined {
  return readLikeliest(chipPropertiesOf(values), CHIP_STAND_INS, readBoardSettings);
}

/** The properties with something likely in place of each that comes from the environment, and with the board's. */
export function likelyProperties(values: Stored): Stored {
  const properties = chipPropertiesOf(values);
  const ifValid = (possible: Stored): Stored => readBoardSettings(possible) && withBoard(possible);
  return (
    readLikeliest(properties, CHIP_STAND_INS, ifValid) ?? inEffect(possibleValues(properties)[0])
  );
}

export function busSettingsOf(chip: Stored): BusSettings | undefined {
  const bus = busOf(chip);
  return bus ? readLikeliest(bus, {}, readBusSettings) : undefined;
}

export function neighboursOf(values: Stored): NamedChip[] {
  const others = otherChipsOn(busOf(values), values).filter((chip) => !chip.d);
  return others.flatMap((chip) => {
    const settings = settingsOf(chip);
    return settings ? [{ name: asText(chip.name) || settings.model.name, settings }] : [];
  });
}

/** The wiring sheet's own checks, with the chosen bus and the other chips on it. */
export function checkChip(values: Stored): void {
  checkCircuit(busSettingsOf(values), planPanel(values), neighboursOf(values));
}
