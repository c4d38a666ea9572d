import type { CHIP_DEFAULTS } from '../../../lib/chips/settings';
import type { Glass } from '../../../lib/glass/glass';
import type { Board } from '../../../lib/model/board';
import type { Key } from '../../../lib/model/key-settings';
import { type PanelPlan, planPanel } from '../../../lib/assembly/plan';
import type { Stored } from '../../../lib/values/basic';
import { isEnvReference, readLikeliest } from '../../editor/environment';
import { ledsOf } from '../../editor/glass-view';
import { type EditorNode, flowNodes } from '../../editor/red';
import { CHIP_STAND_INS, chipPropertiesOf } from './context';

// What a flow node's form can know of the chip that it names.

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

/** The nodes that are not disabled, on the tabs that are not, in the order in which they were added. */
export function enabledNodes(): EditorNode[] {
  return flowNodes().filter((node) => {
    const tab = RED.nodes.workspace(node.z);
    return node.d !== true && tab !== undefined && tab.disabled !== true;
  });
}

/** The other enabled nodes of this type on the same chip. */
export function siblingsOf(values: Stored, type: string): EditorNode[] {
  return enabledNodes().filter(
    (node) => node.type === type && node.chip === values.chip && node.id !== values.id,
  );
}
