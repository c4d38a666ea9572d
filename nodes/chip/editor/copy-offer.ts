import { quote } from '../../../lib/base/errors';
import { isBlank, isRecord, type Stored } from '../../../lib/values/basic';
import { asText, button, hint, html, row, warning } from '../../editor/dom';
import type { FormValues, Widget } from '../../editor/form-spec';
import { type EditorNode, t } from '../../editor/red';
import { copyChipFor } from './chip-copy';
import { rivalriesOf, type Rivalry } from './clashes';
import { labelOf } from './new-chip';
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
function isRunning({ status }: EditorNode, { claim }: Rivalry): boolean {
  const kind = claim.refusal().details?.clash?.kind;
  if (!kind || !isRecord(status) || isBlank(status.text)) return false;
  return status.text !== t(`statusClash_${kind}`);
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
  const copy = copyChipFor(nodes, RED.nodes.node(form.values.chip) as EditorNode);
  const name = labelOf(copy);
  $('#node-input-chip')
    .prepend(html('option', { value: copy.id }, name))
    .val(copy.id)
    .trigger('change');
  form.load({ [COPY_NOTE]: t('copyChipDone', { name: quote(name), names: namesOf(nodes) }) });
}

/** One click gives a pasted panel a chip of its own. */
export const copyOfferWidget: Widget = {
  inputs: (values) => [namesOf(nodesToMove(values)), runsTheChip(values), values[COPY_NOTE]],
  draw(form) {
    const nodes = nodesToMove(form.values);
    if (nodes.length > 0 && runsTheChip(form.values)) return [warning(t('copyChipElsewhere'))];
    if (nodes.length > 0) {
      const moves = hint(t('copyChipMoves', { names: namesOf(nodes) }));
      return [
        row(
          button(t('copyChip'), () => copyChip(form)),
          moves,
        ),
      ];
    }
    const note = asText(form.values[COPY_NOTE]);
    return note === '' ? [] : [warning(note)];
  },
};
