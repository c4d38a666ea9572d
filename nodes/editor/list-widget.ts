import { isRecord, type Stored } from '../../lib/values/basic';
import type { StringKey } from '../shared/strings';
import { html, textInput } from './dom';
import type { FormValues, Widget } from './form-spec';
import { nameRemoveButton } from './names';
import { t } from './red';

interface ListSpec {
  property: string;
  /** Other values on which the rows' inputs depend. */
  inputs?: (values: Stored) => unknown;
  /** The items that count while the list is empty. */
  impliedItems?: (values: Stored) => readonly Stored[];
  headings?: () => readonly string[];
  addLabel: StringKey;
  /** Undefined if there is nothing left to add. */
  newItem(values: Stored): Stored | undefined;
  drawRow(row: ListRow, values: Stored): Node[];
}

export interface ListRow {
  readonly item: Stored;
  /** For a text box, which must keep the focus. */
  type(change: Stored): void;
  /** For a change after which the row needs other inputs. */
  choose(change: Stored): void;
}

/** jQuery's data for a row. Node-RED passes an empty one for a row that the user has added. */
interface RowData {
  item?: Stored;
}

export function recordsOf(value: unknown): Stored[] {
  return Array.isArray(value) ? value.filter(isRecord) : [];
}

function editableList(spec: ListSpec, form: FormValues): HTMLElement {
  const list = $(html('ol'));
  const holder = html('div', { class: `rohm-list rohm-${spec.property}` }, list[0]);
  const store = (isTyping: boolean): void => {
    const rows = list
      .editableList('items')
      .toArray()
      .map((row) => $(row).data('data') as RowData);
    const items = rows.flatMap(({ item }) => item ?? []);
    form.set(spec.property, items, isTyping);
  };
  const drawRow = (container: HTMLElement, data: RowData): void => {
    const type = (change: Stored): void => {
      data.item = { ...data.item, ...change };
      store(true);
    };
    const choose = (change: Stored): void => {
      type(change);
      drawRow(container, data);
    };
    container.replaceChildren(
      ...spec.drawRow({ item: data.item ?? {}, type, choose }, form.values),
    );
  };
  const headings = spec.headings?.().map((title) => html('span', {}, title));
  list.editableList({
    header: headings && $(html('div', { class: 'rohm-list-heading' }, ...headings)),
    addButton: t(spec.addLabel),
    removable: true,
    sortable: true,
    height: 'auto',
    scrollOnAdd: false,
    addItem: ([container]: JQuery, _index: number, data: RowData) => {
      const isNew = !data.item;
      data.item ??= spec.newItem(form.values);
      if (!data.item) return list.editableList('removeItem', data);
      drawRow(container, data);
      nameRemoveButton(container);
      if (!isNew) return;
      container.scrollIntoView({ block: 'nearest' });
      store(false);
    },
    removeItem: () => store(false),
    sortItems: () => store(false),
  });
  const listed = recordsOf(form.values[spec.property]);
  const items = listed.length > 0 ? listed : (spec.impliedItems?.(form.values) ?? []);
  for (const item of items) list.editableList('addItem', { item });
  return holder;
}

/** A property that is a list of objects, in Node-RED's editableList. */
export function listWidget(spec: ListSpec): Widget {
  const { property } = spec;
  return {
    property,
    inputs: (values) => spec.inputs?.(values) ?? '',
    draw(form) {
      const value = form.values[property];
      // A list from the environment is one text.
      if (typeof value === 'string' && value !== '')
        return [
          textInput(value, (typed) => form.set(property, typed, true), {
            'aria-label': t('nameListFromEnvironment'),
          }),
        ];
      return [editableList(spec, form)];
    },
  };
}
