import { quote } from '../../../lib/base/errors';
import type { Stored } from '../../../lib/base/values';
import { asText, button, hint, html, row, warning } from '../../editor/dom';
import type { FormValues, Widget } from '../../editor/form-spec';
import { type EditorNode, t } from '../../editor/red';
import { copyChipFor } from './chip-copy';
import { rivalriesOf } from './clashes';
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
  inputs: (values) => [namesOf(nodesToMove(values)), values[COPY_NOTE]],
  draw(form) {
    const nodes = nodesToMove(form.values);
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
