import { readChipSettings } from '../../lib/chips/settings';
import { starterGlass } from '../../lib/glass/starter';
import { type PanelPlan, planPanel } from '../../lib/panel/plan';
import { isBlank, type Stored } from '../../lib/values';
import { addConfigNode, configNodes, type EditorNode } from './red';
import { type Control, choicesOf } from './form';
import { orUndefined, withoutEnv } from './validation';

/** The chip that a flow node names, as the runtime will see it. Undefined if it is missing or has errors of its own. */
export function planOf(values: Stored): PanelPlan | undefined {
  const chip = RED.nodes.node(values.chip);
  const stored = chip ? withoutEnv(chip) : undefined;
  return stored && orUndefined(() => planPanel(stored));
}

export function firstBus(): EditorNode {
  return configNodes('rohm-lcd-bus').find((bus) => !bus.z) ?? addConfigNode('rohm-lcd-bus', {});
}

/** A node dropped into a workspace with no chip gets a simulated one, so that it works at once. */
export function adoptChip(this: EditorNode): void {
  if (!isBlank(this.chip)) return;
  const chips = configNodes('rohm-lcd-chip');
  if (chips.length > 1) return;
  const starter = {
    ports: [{ port: 'P1', mode: 'pwm', name: 'backlight', initial: 100 }],
    keyRows: 1,
  };
  const chip =
    chips[0] ??
    addConfigNode('rohm-lcd-chip', {
      ...starter,
      bus: firstBus().id,
      glass: starterGlass(readChipSettings(starter).space),
    });
  this.chip = chip.id;
  const users = chip.users as EditorNode[];
  if (!users.some(({ id }) => id === this.id)) users.push(this);
  RED.editor.validateNode(this);
}

/** The two controls that name a field or a port, either fixed or from the message. */
export function targetControls(
  name: 'field' | 'port',
  choices: NonNullable<Control['choices']>,
  isOpen: boolean,
): Control[] {
  const typeName = `${name}Type`;
  return [
    { name: typeName, choices: () => choicesOf('targetType', ['str', 'msg']) },
    {
      name,
      isOpen,
      choices: (values) => (values[typeName] === 'msg' ? undefined : choices(values)),
      placeholder: `placeholder_${name}`,
    },
  ];
}
