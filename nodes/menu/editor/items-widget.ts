import { ITEM_SCHEMA } from '../../../lib/features/menu/items';
import { type Stored, toSwitch } from '../../../lib/values/basic';
import { asText, html, select, textInput } from '../../editor/dom';
import { choicesOf } from '../../editor/form-spec';
import { listOf } from '../../editor/inputs';
import { type ListRow, listWidget, recordsOf } from '../../editor/list-widget';
import { t } from '../../editor/red';

/** A row is fifteen columns wide. */
function cell(label: string, span: number, input: HTMLElement): HTMLElement {
  return html('label', { style: `--span: ${span}` }, label, input);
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
  const box = (property: keyof typeof ITEM_SCHEMA, span: number): HTMLElement =>
    cell(
      ITEM_SCHEMA[property].label,
      span,
      textInput(asText(item[property]), (typed) => row.type({ [property]: typed }), {
        'data-item': property,
      }),
    );
  const pickType = (picked: string): void =>
    row.choose({ ...NOTHING_OF_A_TYPE, ...FRESH_BY_TYPE[picked], type: picked });
  const head = [
    box('topic', 5),
    box('label', 5),
    cell(
      ITEM_SCHEMA.type.label,
      5,
      select(ITEM_SCHEMA.type.choices ?? [], type, pickType, { 'data-item': 'type' }),
    ),
  ];
  if (type === 'number')
    return [
      ...head,
      box('min', 3),
      box('max', 3),
      box('step', 3),
      box('initial', 3),
      box('unit', 3),
    ];
  if (type === 'choice') {
    const storeOptions = (typed: string): void => row.type({ options: listOf(typed) });
    return [
      ...head,
      cell(
        t('itemOptions'),
        10,
        textInput(asText(item.options), storeOptions, { 'data-item': 'options' }),
      ),
      box('initial', 5),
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
  return [...head, cell(ITEM_SCHEMA.initial.label, 5, initial)];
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
