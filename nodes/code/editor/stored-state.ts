import { isBlank, isRecord, type Stored } from '../../../lib/values/basic';
import type { FormValues } from '../../editor/form-spec';
import type { EditorNode } from '../../editor/red';
import { request } from '../../editor/request';
import { addedUsersOf, CODE_SLOTS, type StoredCodesView } from '../users';
import { feedsPort, linkedIdsOf } from '../wiring';
import { STORED_PASSWORD } from './users-widget';

const OUTPUT_PORT = 0;

function firstTargetsOf(node: EditorNode): EditorNode[] {
  const links = RED.nodes.getNodeLinks(node.id, OUTPUT_PORT);
  const wired = links.filter(({ sourcePort }) => sourcePort === 0).map(({ target }) => target);
  return [...wired, ...linkedIdsOf(node).flatMap((id) => RED.nodes.node(id) ?? [])];
}

/** What each added user's box starts with: a code that is yet to be deployed, or a stand-in. */
function slotValuesOf(node: EditorNode): Stored {
  const credentials = isRecord(node.credentials) ? node.credentials : {};
  const valueOf = (slot: string): unknown =>
    credentials[slot] ?? (credentials[`has_${slot}`] ? STORED_PASSWORD : '');
  return Object.fromEntries(CODE_SLOTS.map((slot) => [slot, valueOf(slot)]));
}

const hasCodes = (values: Stored): boolean =>
  !isBlank(values.codes) || addedUsersOf(values).length > 0;

/**
 * Fills in what is not among the node's properties. A node with no `check` gets `flow` only on the
 * runtime's word that it passes entries on today. Until that comes, saving leaves it as it is.
 */
export function loadStoredState(form: FormValues, node: EditorNode): void {
  const needsCodes = (): boolean => hasCodes(form.values) || feedsPort(node, firstTargetsOf);
  form.load(slotValuesOf(node));
  if (isBlank(node.check)) form.load({ check: needsCodes() ? 'codes' : '' });
  request<StoredCodesView>(`codes/${encodeURIComponent(node.id)}/users`, {}).then(
    ({ names, passesOn }) => {
      form.load({ storedNames: names });
      if (isBlank(form.values.check))
        form.load({ check: passesOn && !needsCodes() ? 'flow' : 'codes' });
    },
    // The list then says that it cannot show the names.
    () => undefined,
  );
}
