import { type CHIP_DEFAULTS, readChipSettings } from '../../../lib/chips/settings';
import type { Field, Glass } from '../../../lib/glass/glass';
import { starterGlass } from '../../../lib/glass/starter';
import type { Board } from '../../../lib/model/board';
import { type Key, roleKeyNames } from '../../../lib/model/key-settings';
import { type PanelPlan, planPanel } from '../../../lib/panel/plan';
import { isBlank, type Stored } from '../../../lib/base/values';
import { defineNode, type NodeDefinition, type NodeSpec } from '../../editor/definition';
import { type Choice, plainChoices } from '../../editor/dom';
import { isEnvReference, readLikeliest } from '../../editor/environment';
import type { Control } from '../../editor/form-spec';
import { ledsOf } from '../../editor/glass-view';
import { addConfigNode, configNodes, type EditorNode, joinUndoStep, t } from '../../editor/red';
import type { StringKey } from '../../shared/strings';
import { firstBus } from './bus-plan';
import { BUS_TYPE, CHIP_STAND_INS, CHIP_TYPE, chipPropertiesOf } from './context';

// What the forms of the nodes that use a chip have in common.

const NEW_CHIP = {
  ports: [{ port: 'P1', mode: 'pwm', name: 'backlight', initial: 100 }],
  keyRows: 1,
};

let latestPlan: { key: string; plan: PanelPlan | undefined } | undefined;

/**
 * The chip that a flow node names, as the runtime will see it. Undefined if it is missing or wrong,
 * or if one of the properties that the caller `needs` comes from the environment.
 */
export function planOf(
  values: Stored,
  ...needs: (keyof typeof CHIP_DEFAULTS)[]
): PanelPlan | undefined {
  const chip = RED.nodes.node(values.chip);
  if (!chip || isEnvReference(chip.board)) return undefined;
  if (needs.some((name) => isEnvReference(chip[name]))) return undefined;
  const properties = chipPropertiesOf(chip);
  const key = JSON.stringify(properties);
  // A form asks many times for each keystroke.
  if (latestPlan?.key !== key)
    latestPlan = { key, plan: readLikeliest(properties, CHIP_STAND_INS, planPanel) };
  return latestPlan.plan;
}

export function glassOfChip(values: Stored): Glass | undefined {
  return planOf(values, 'glass')?.glass;
}

export function ledsOfChip(values: Stored): Board['leds'] {
  const settings = planOf(values)?.settings;
  return settings && ledsOf(settings.model, settings.board);
}

export function keysOfChip(values: Stored): readonly Key[] | undefined {
  return planOf(values, 'model', 'keyRows', 'keyNames')?.settings.keys;
}

/** Returns the new config nodes, the chip last. */
function addSimulatedChip(): EditorNode[] {
  const { keys, space } = readChipSettings(NEW_CHIP);
  const existingBus = firstBus();
  const bus = existingBus ?? addConfigNode(BUS_TYPE, {});
  const chip = addConfigNode(CHIP_TYPE, {
    ...NEW_CHIP,
    bus: bus.id,
    keyNames: roleKeyNames(keys),
    glass: starterGlass(space),
  });
  return existingBus ? [chip] : [bus, chip];
}

/** A node dropped into a workspace with no chip gets a simulated one, so that it works at once. */
function adoptChip(this: EditorNode): void {
  const chips = configNodes(CHIP_TYPE);
  if (!isBlank(this.chip) || chips.length > 1) return;
  const added = chips.length === 0 ? addSimulatedChip() : [];
  this.chip = (added.at(-1) ?? chips[0]).id;
  // Node-RED has yet to add the node itself, and to record that for undo.
  queueMicrotask(() => {
    const node = RED.nodes.node(this.id);
    if (!node) return;
    RED.nodes.updateConfigNodeUsers(node);
    RED.editor.validateNode(node);
    joinUndoStep(node, added);
  });
}

type FlowNodeSpec = Omit<NodeSpec, 'category'> & { options: { inputs: number; outputs: number } };

export function defineFlowNode(spec: FlowNodeSpec): NodeDefinition {
  return defineNode({
    ...spec,
    category: 'LCD',
    configs: { chip: { value: '', type: CHIP_TYPE, required: true }, ...spec.configs },
    options: { color: '#b9cba0', onadd: adoptChip, ...spec.options },
  });
}

/** Names a field or a port: from the list, typed in, or from a message property. */
export function targetControl(
  name: string,
  choicesFor: (values: Stored) => readonly Choice[],
): Control {
  return {
    name,
    types(values) {
      const options = choicesFor(values);
      const listed =
        options.length > 0
          ? [{ value: 'listed', storedAs: 'str', label: t('targetListed'), options }]
          : [];
      return [
        ...listed,
        { value: 'typed', storedAs: 'str', label: t('targetTyped') },
        { value: 'msg' },
      ];
    },
  };
}

export function fieldsOfChip(values: Stored, type: Field['type']): string[] {
  const fields = [...(glassOfChip(values)?.fields.values() ?? [])];
  return fields.filter((field) => field.type === type).map(({ name }) => name);
}

/** Chooses one of the chip's fields. With no glass to choose from, it is a text box. */
export function fieldControl(name: string, type: Field['type'], blankLabel: StringKey): Control {
  return {
    name,
    choices: (values) =>
      glassOfChip(values) && [
        { value: '', label: t(blankLabel) },
        ...plainChoices(fieldsOfChip(values, type)),
      ],
  };
}

/** The other enabled nodes of this type on the same chip. */
export function siblingsOf(values: Stored, type: string): EditorNode[] {
  const siblings: EditorNode[] = [];
  RED.nodes.eachNode((node) => {
    const tab = RED.nodes.workspace(node.z);
    const isEnabled = node.d !== true && tab !== undefined && tab.disabled !== true;
    if (node.type === type && node.chip === values.chip && node.id !== values.id && isEnabled)
      siblings.push(node);
  });
  return siblings;
}
