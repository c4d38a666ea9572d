import { readChipSettings } from '../../../lib/chips/settings';
import { starterGlass } from '../../../lib/glass/starter';
import { roleKeyNames } from '../../../lib/model/key-settings';
import { LINE_PROPERTIES } from '../../../lib/model/wires';
import { isBlank, type Stored } from '../../../lib/values/basic';
import { addConfigNode, chooseConfigNode } from '../../editor/flow-edits';
import type { FormValues } from '../../editor/form-spec';
import { configNodes, type EditorNode, labelOf, t } from '../../editor/red';
import { BUS_SELECTOR, BUS_TYPE, CHIP_TYPE, spareBus } from './bus-plan';
import { chipPropertiesOf } from './context';

// What a chip starts with, whether it comes with a dropped node, is a copy, or is added by the user.

function starterProperties(): Stored {
  const parts = {
    ports: [{ port: 'P1', mode: 'pwm', name: 'backlight', initial: 100 }],
    keyRows: 1,
  };
  const { keys, space } = readChipSettings(parts);
  return { ...parts, keyNames: roleKeyNames(keys), glass: starterGlass(space) };
}

const isNew = ({ id }: Stored): boolean => !RED.nodes.node(id);

/** The name itself, or if a chip has that, the name with the first free number. */
function unusedChipName(name: string): string {
  const taken = configNodes(CHIP_TYPE).map(labelOf);
  let unused = name;
  for (let number = 2; taken.includes(unused); number++)
    unused = t('copyChipName', { name, number });
  return unused;
}

/** Returns the new config nodes, the chip last. */
export function addSimulatedChip(): EditorNode[] {
  const existingBus = spareBus();
  const bus = existingBus ?? addConfigNode(BUS_TYPE, {});
  const chip = addConfigNode(CHIP_TYPE, { ...starterProperties(), bus: bus.id });
  return existingBus ? [chip] : [bus, chip];
}

/** The copy has a simulated bus of its own and no GPIOs, so that it cannot drive what the original does. */
export function addChipCopy(chip: EditorNode): { bus: EditorNode; copy: EditorNode } {
  const name = unusedChipName(labelOf(chip));
  const bus = addConfigNode(BUS_TYPE, { name: t('copyChipBusName', { name }), z: chip.z });
  const properties = structuredClone(chipPropertiesOf(chip));
  const noGpios = Object.fromEntries(LINE_PROPERTIES.map((line) => [line, '']));
  const copy = addConfigNode(CHIP_TYPE, {
    ...properties,
    ...noGpios,
    name,
    bus: bus.id,
    z: chip.z,
  });
  return { bus, copy };
}

/** Fills in the form of a chip that is being added. */
export function startNewChip(form: FormValues): void {
  if (!isNew(form.values)) return;
  form.setAll(starterProperties());
  const bus = spareBus();
  if (bus) chooseConfigNode(BUS_SELECTOR, bus);
}

/** Two chips with no name and the same model would look alike in every list. */
export function nameNewChip(values: Stored, label: string): void {
  const name = unusedChipName(label);
  if (isNew(values) && isBlank(values.name) && name !== label)
    $('#node-config-input-name').val(name);
}
