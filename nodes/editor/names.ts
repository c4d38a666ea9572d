import { optionalText, t } from './red';

// Names for screen readers, for the parts of Node-RED's own widgets that have none.

function name(element: Element | null, text: string): void {
  element?.setAttribute('aria-label', text);
}

/** The pencil and the plus beside a config node's selector. Any other row has neither. */
export function nameConfigButtons(idPrefix: string, property: string): void {
  const label = optionalText(`label_${property}`);
  name(document.getElementById(`${idPrefix}btn-${property}-edit`), t('nameEdit', { label }));
  name(document.getElementById(`${idPrefix}btn-${property}-add`), t('nameAdd', { label }));
}

/** Its label points at an input that the widget hides. Call it again when the type or the choice changes. */
export function nameTypedInput(slot: HTMLElement, label: string, type: string): void {
  const part = (kind: string): Element | null => slot.querySelector(`.red-ui-typedInput-${kind}`);
  const choice = part('option-label')?.textContent ?? '';
  name(part('input'), label);
  name(part('type-select'), t('nameType', { label, type }));
  name(part('option-trigger'), t('nameChoice', { label, choice }));
  name(part('option-expand'), t('nameEdit', { label }));
}

/** `content` is what an editableList gives a row to draw in. */
export function nameRemoveButton(content: HTMLElement): void {
  const row = content.closest('li');
  name(row?.querySelector('.red-ui-editableList-item-remove') ?? null, t('nameRemoveRow'));
}
