import { modelNamed } from '../../../lib/chips/models';
import { CHIP_SCHEMA } from '../../../lib/chips/settings';
import type { Stored } from '../../../lib/values/basic';
import type { Correction } from '../../../lib/model/wires';
import { modelHas } from '../../chip/editor/context';
import { correctionsOf } from '../../chip/editor/drive-section';
import { button, hint, html, row } from '../../editor/dom';
import { isEnvReference } from '../../editor/environment';
import { editNode, recordForUndo } from '../../editor/flow-edits';
import { listOf } from '../../editor/inputs';
import { nodeBehind, t } from '../../editor/red';
import type { ChipView } from '../../shared/admin-api';

/** A change to the chip node that may cure what a check has found. */
export interface Remedy {
  reason: string;
  /** The text of its button. */
  label: string;
  correction?: Correction;
  /** The properties to set, given those that the node has now. */
  change(node: Stored): Stored;
}

/** Empty if the part has no such correction, or runs with it already. */
export function correctionRemedies(chip: ChipView, correction: Correction): Remedy[] {
  if (!correctionsOf(modelNamed(chip.model)).includes(correction)) return [];
  if (chip.setup.corrections.includes(correction)) return [];
  return [
    {
      correction,
      reason: t('remedyGuessReason'),
      label: t('remedyCorrection', { name: t(`choice_corrections_${correction}`) }),
      change: (node) => ({ corrections: [...new Set([...listOf(node.corrections), correction])] }),
    },
  ];
}

export function wholeWritesRemedies({ model, setup }: ChipView): Remedy[] {
  if (!setup.partialWrites || !modelNamed(model).protocol.allowsPartialWrites) return [];
  const change = (): Stored => ({ partialWrites: false });
  return [{ reason: t('remedyWholeReason'), label: t('remedyWhole'), change }];
}

/** Changes the node in the editor as one undo step, and returns what to tell the user. */
function apply(chip: ChipView, remedy: Remedy): string {
  const node = nodeBehind(chip.id);
  if (!node) return t('remedyNoNode');
  const hasTestedModel = modelHas(({ name }) => name === chip.model);
  if (!hasTestedModel(node)) return t('remedyOtherModel');
  const properties = remedy.change(node);
  const fromEnvironment = Object.values(CHIP_SCHEMA).find(
    ({ name }) => name in properties && isEnvReference(node[name]),
  );
  if (fromEnvironment) return t('remedyFromEnvironment', { label: fromEnvironment.label });
  const isNew = ([name, value]: [string, unknown]): boolean =>
    JSON.stringify(node[name]) !== JSON.stringify(value);
  if (Object.entries(properties).some(isNew)) recordForUndo(editNode(node, properties));
  return t('remedyApplied');
}

export function remedyOffer(chip: ChipView, remedy: Remedy): HTMLElement {
  const outcome = html('p', { role: 'status' });
  const onClick = (): void => {
    outcome.textContent = apply(chip, remedy);
  };
  const offer = row(button(remedy.label, onClick));
  return html('div', { class: 'rohm-remedy' }, hint(remedy.reason), offer, outcome);
}
