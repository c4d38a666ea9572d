import type { Field } from '../../../lib/glass/glass';
import { isBlank, type Stored } from '../../../lib/values/basic';
import { defineNode, type NodeDefinition, type NodeSpec } from '../../editor/definition';
import { type Choice, plainChoices } from '../../editor/dom';
import { joinDropStep } from '../../editor/flow-edits';
import type { Control, FormSpec } from '../../editor/form-spec';
import { configNodes, type EditorNode, t } from '../../editor/red';
import type { StringKey } from '../../shared/strings';
import { glassOfChip } from './chosen-chip';
import { checkNoClash } from './clashes';
import { CHIP_TYPE } from './context';
import { copyOfferWidget } from './copy-offer';
import { addSimulatedChip } from './new-chip';

// What the forms of the nodes that use a chip have in common.

export { glassOfChip, keysOfChip, ledsOfChip, planOf, siblingsOf } from './chosen-chip';

/** A node dropped into a workspace with no chip gets a simulated one, so that it works at once. */
function adoptChip(this: EditorNode): void {
  const chips = configNodes(CHIP_TYPE);
  if (!isBlank(this.chip) || chips.length > 1) return;
  const added = chips.length === 0 ? addSimulatedChip() : [];
  this.chip = (added.at(-1) ?? chips[0]).id;
  joinDropStep(this.id, added);
}

type FlowNodeSpec = Omit<NodeSpec, 'category'> & {
  options: { inputs: number; outputs: number };
  /** Called for a node from the palette, once it has its chip. */
  onDrop?(node: EditorNode): void;
};

/** The form with a check against the other nodes, and the offer of a chip of its own. */
function withClashes(form: FormSpec): FormSpec {
  return {
    ...form,
    check(values) {
      checkNoClash(values);
      return form.check(values);
    },
    sections: [{ items: [copyOfferWidget] }, ...form.sections],
  };
}

export function defineFlowNode(spec: FlowNodeSpec): NodeDefinition {
  function onadd(this: EditorNode): void {
    adoptChip.call(this);
    spec.onDrop?.(this);
  }
  return defineNode({
    ...spec,
    category: 'LCD',
    form: withClashes(spec.form),
    configs: { chip: { value: '', type: CHIP_TYPE, required: true }, ...spec.configs },
    options: { color: '#b9cba0', onadd, ...spec.options },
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
