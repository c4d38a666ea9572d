import { quote } from '../../../lib/base/errors';
import { asText, button, html, row } from '../../editor/dom';
import { isEnvReference } from '../../editor/environment';
import { type EditorNode, nodeBehind, t } from '../../editor/red';
import type { FaultView } from '../../shared/admin-api';

/** Node-RED gives a form the focus while it is still sliding in. */
const REST_OF_SLIDE_MS = 150;

function goToField(property: string): void {
  const fields = [...document.querySelectorAll<HTMLElement>('.red-ui-tray [data-property]')];
  const field = fields.find(({ dataset }) => dataset.property === property);
  field?.closest('details')?.setAttribute('open', '');
  field?.scrollIntoView({ block: 'center' });
  field?.querySelector<HTMLElement>('input, select, button')?.focus();
}

function openAt(node: EditorNode, property = ''): void {
  // Any earlier, and Node-RED would take the focus back to the first field.
  const onFocus = ({ target }: FocusEvent): void => {
    if (!(target as Element).closest('.red-ui-tray')) return;
    document.removeEventListener('focusin', onFocus);
    setTimeout(() => goToField(property), REST_OF_SLIDE_MS);
  };
  document.addEventListener('focusin', onFocus);
  RED.editor.editConfig('', node.type, node.id);
}

/** A chip that cannot start, with a button that opens the field that is wrong. */
export function faultCard(fault: FaultView): HTMLElement {
  const { id, name, message, nodeId, property, refusedValue } = fault;
  const node = nodeBehind(nodeId);
  const value = node?.[property ?? ''];
  // Node-RED passes a reference on as it is when there is no such variable.
  const isUnset = isEnvReference(value) && refusedValue === quote(value);
  const reason = isUnset ? t('envUnset', { reference: asText(value) }) : message;
  return html(
    'section',
    { class: 'rohm-card', 'data-fault': id },
    html('h3', {}, t('cardNotRunning', { name: name || t('label_chip') })),
    html('div', { class: 'rohm-problem' }, reason),
    node &&
      row(button(t('openWrongField'), () => openAt(RED.nodes.node(node.id) ?? node, property))),
  );
}
