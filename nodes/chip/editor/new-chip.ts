import { readChipSettings } from '../../../lib/chips/settings';
import { starterGlass } from '../../../lib/glass/starter';
import { roleKeyNames } from '../../../lib/model/key-settings';
import { isBlank, type Stored } from '../../../lib/values/basic';
import type { FormValues } from '../../editor/form-spec';
import { addConfigNode, configNodes, type EditorNode, t } from '../../editor/red';
import { BUS_TYPE, CHIP_TYPE, spareBus } from './bus-plan';

// What a chip starts with, whether a dropped node brings it or the user adds it.

function starterProperties(): Stored {
  const parts = {
    ports: [{ port: 'P1', mode: 'pwm', name: 'backlight', initial: 100 }],
    keyRows: 1,
  };
  const { keys, space } = readChipSettings(parts);
  return { ...parts, keyNames: roleKeyNames(keys), glass: starterGlass(space) };
}

const isNew = ({ id }: Stored): boolean => !RED.nodes.node(id);

export function labelOf(node: EditorNode): string {
  return RED.utils.getNodeLabel(node, node.id);
}

/** The name itself, or if a chip has that, the name with the first free number. */
export function unusedChipName(name: string): string {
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

/** Fills in the form of a chip that is being added. */
export function startNewChip(form: FormValues): void {
  if (!isNew(form.values)) return;
  form.setAll(starterProperties());
  const bus = spareBus();
  if (bus) $('#node-config-input-bus').val(bus.id).trigger('change');
}

/** Two chips with no name and the same model would look alike in every list. */
export function nameNewChip(values: Stored, label: string): void {
  const name = unusedChipName(label);
  if (isNew(values) && isBlank(values.name) && name !== label)
    $('#node-config-input-name').val(name);
}
