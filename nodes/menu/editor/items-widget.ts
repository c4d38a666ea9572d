import { ITEM_TYPES } from '../../../lib/features/menu/items';
import { type Stored, toSwitch } from '../../../lib/values/basic';
import { asText, html, select, textInput } from '../../editor/dom';
import { choicesOf } from '../../editor/form-spec';
import { listOf } from '../../editor/inputs';
import { type ListRow, listWidget, recordsOf } from '../../editor/list-widget';
import { t } from '../../editor/red';
import type { StringKey } from '../../shared/strings';

/** A row is fifteen columns wide. */
function cell(label: StringKey, span: number, input: HTMLElement): HTMLElement {
  return html('label', { style: `--span: ${span}` }, t(label), input);
}

const FRESH_BY_TYPE: Readonly<Record<string, Stored>> = {
  number: { initial: 0, min: 0, max: 100, step: 1, unit: '' },
  choice: { initial: '', options: ['LO', 'HI'] },
  switch: { initial: false },
  action: {},
};

const NOTHING_OF_A_TYPE = {
  initial: undefined,
  min: undefined,
  max: undefined,
  step: undefined,
  unit: undefined,
  options: undefined,
};

function drawItem(row: ListRow): Node[] {
  const { item } = row;
  const type = asText(item.type) || 'number';
  const box = (property: string, label: StringKey, span: number): HTMLElement =>
    cell(
      label,
      span,
      textInput(asText(item[property]), (typed) => row.type({ [property]: typed }), {
        'data-item': property,
      }),
    );
  const pickType = (picked: string): void =>
    row.choose({ ...NOTHING_OF_A_TYPE, ...FRESH_BY_TYPE[picked], type: picked });
  const head = [
    box('topic', 'itemTopic', 5),
    box('label', 'label_label', 5),
    cell(
      'fieldType',
      5,
      select(choicesOf('itemType', ITEM_TYPES), type, pickType, { 'data-item': 'type' }),
    ),
  ];
  if (type === 'number')
    return [
      ...head,
      box('min', 'itemMin', 3),
      box('max', 'itemMax', 3),
      box('step', 'itemStep', 3),
      box('initial', 'itemInitial', 3),
      box('unit', 'label_unit', 3),
    ];
  if (type === 'choice') {
    const storeOptions = (typed: string): void => row.type({ options: listOf(typed) });
    return [
      ...head,
      cell(
        'itemOptions',
        10,
        textInput(asText(item.options), storeOptions, { 'data-item': 'options' }),
      ),
      box('initial', 'itemInitial', 5),
    ];
  }
  if (type !== 'switch') return head;
  const storeInitial = (picked: string): void => row.type({ initial: picked === 'true' });
  const initial = select(
    choicesOf('switch', ['false', 'true']),
    toSwitch(item.initial) ?? false,
    storeInitial,
    { 'data-item': 'initial' },
  );
  return [...head, cell('itemInitial', 5, initial)];
}

function newItem(values: Stored): Stored {
  const topics = recordsOf(values.items).map(({ topic }) => topic);
  let number = topics.length + 1;
  while (topics.includes(`item${number}`)) number++;
  return { topic: `item${number}`, label: `P${number}`, type: 'number', ...FRESH_BY_TYPE.number };
}

export const itemsWidget = listWidget({
  property: 'items',
  addLabel: 'itemAdd',
  newItem,
  drawRow: drawItem,
});
