import { quote } from '../../../lib/base/errors';
import { isBlank, isRecord, type Stored } from '../../../lib/values/basic';
import { asText, button, hint, row, warning } from '../../editor/dom';
import {
  additionOf,
  chooseConfigNode,
  editNode,
  recordForUndo,
  revalidateAndRedraw,
} from '../../editor/flow-edits';
import type { FormValues, Widget } from '../../editor/form-spec';
import { type EditorNode, flowNodes, labelOf, t } from '../../editor/red';
import { rivalriesOf, type Rivalry } from './clashes';
import { addChipCopy } from './new-chip';
import { panelOf } from './pasted-panel';

/** The form's value that says what a copy has done. It is not stored with the node. */
const COPY_NOTE = 'copyNote';

const namesOf = (nodes: readonly EditorNode[]): string => nodes.map(labelOf).join(', ');

/** Empty unless the node clashes with another on its chip. */
function nodesToMove(values: Stored): EditorNode[] {
  const node = RED.nodes.node(values.id);
  const rivals = rivalriesOf(values)
    .map(({ rival }) => rival)
    .filter(({ chip }) => chip === values.chip);
  return node && rivals.length > 0 ? panelOf(node, values.chip, rivals) : [];
}

/** Whether it is deployed, and the runtime has not refused it for this clash. */
function isRunning(node: EditorNode, { claim }: Rivalry): boolean {
  const kind = claim.refusal().details?.clash?.kind;
  if (!kind || !isRecord(node.status) || isBlank(node.status.text)) return false;
  return node.status.text !== t(`statusClash_${kind}`);
}

/** If the node that runs the panel moved away, its copy would get the real door or boiler. */
function runsTheChip(values: Stored): boolean {
  const node = RED.nodes.node(values.id) as EditorNode;
  const hasWon = (rivalry: Rivalry): boolean =>
    isRunning(node, rivalry) && !isRunning(rivalry.rival, rivalry);
  return rivalriesOf(values).every(hasWon);
}

function copyChip(form: FormValues): void {
  const nodes = nodesToMove(form.values);
  const chip = RED.nodes.node(form.values.chip) as EditorNode;
  const { bus, copy } = addChipCopy(chip);
  const moves = nodes.map((node) => editNode(node, { chip: copy.id }));
  recordForUndo(additionOf(bus, copy), ...moves);
  // The nodes on both chips were marked for the clash that has now ended.
  revalidateAndRedraw(flowNodes().filter((node) => node.chip === chip.id || node.chip === copy.id));
  chooseConfigNode('#node-input-chip', copy);
  form.load({
    [COPY_NOTE]: t('copyChipDone', { name: quote(labelOf(copy)), names: namesOf(nodes) }),
  });
}

/** One click gives a pasted panel a chip of its own. */
export const copyOfferWidget: Widget = {
  inputs: (values) => [namesOf(nodesToMove(values)), runsTheChip(values), values[COPY_NOTE]],
  draw(form) {
    const nodes = nodesToMove(form.values);
    const note = asText(form.values[COPY_NOTE]);
    if (nodes.length === 0) return note === '' ? [] : [warning(note)];
    if (runsTheChip(form.values)) return [warning(t('copyChipElsewhere'))];
    const copyButton = button(t('copyChip'), () => copyChip(form));
    return [row(copyButton, hint(t('copyChipMoves', { names: namesOf(nodes) })))];
  },
};
