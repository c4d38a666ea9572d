import { ICON_SHAPES } from '../../../../lib/glass/drawing/icon-shapes';
import {
  joinWithNext,
  moveField,
  removeField,
  renameField,
  spareCell,
  splitField,
  updateField,
} from '../../../../lib/glass/edit';
import type {
  CellLayout,
  FieldLayout,
  SegmentsLayout,
  TextLayout,
} from '../../../../lib/glass/format';
import { kindOf, MARKS, type Stroke, STROKES_BY_KIND } from '../../../../lib/glass/strokes';
import { range } from '../../../../lib/values/basic';
import {
  button,
  commitInput,
  foldable,
  html,
  labelled,
  labelledSelect,
  plainChoices,
  row,
  select,
} from '../../../editor/dom';
import { choicesOf } from '../../../editor/form-spec';
import { t } from '../../../editor/red';
import type { Design } from './tool';

type Update = (change: Partial<FieldLayout>) => void;

function cellTable({ cells }: TextLayout, update: Update): HTMLElement {
  const strokes = [
    ...new Set([
      ...cells.flatMap((cell) => STROKES_BY_KIND[kindOf(Object.keys(cell))]),
      ...cells.flatMap((cell) => Object.keys(cell) as Stroke[]),
      ...MARKS,
    ]),
  ];
  const setAddress = (index: number, stroke: Stroke, address: string): void => {
    const cell: CellLayout = { ...cells[index], [stroke]: address };
    if (address === '') delete cell[stroke];
    update({ cells: cells.with(index, cell) });
  };
  const box = (cell: CellLayout, index: number, stroke: Stroke): HTMLElement =>
    commitInput(cell[stroke] ?? '', (address) => setAddress(index, stroke, address.trim()), {
      'aria-label': t('strokeOfDigit', { stroke, digit: index + 1 }),
    });
  const titles = cells.map((_, index) => html('th', {}, t('digitNumber', { digit: index + 1 })));
  const head = html('tr', {}, html('th'), ...titles);
  const rows = strokes.map((stroke) => {
    const boxes = cells.map((cell, index) => html('td', {}, box(cell, index, stroke)));
    return html('tr', {}, html('th', {}, stroke), ...boxes);
  });
  return html('table', { class: 'rohm-table rohm-cells' }, head, ...rows);
}

function textControls(
  { space, edit }: Design,
  name: string,
  field: TextLayout,
  update: Update,
): Node[] {
  const { cells } = field;
  const addCell = (): void =>
    edit((glass) =>
      updateField(glass, name, {
        cells: [...cells, spareCell(glass, space, kindOf(Object.keys(cells[cells.length - 1])))],
      }),
    );
  return [
    row(
      button(t('addDigit'), addCell),
      button(t('removeDigit'), () => update({ cells: cells.slice(0, -1) }), {
        disabled: cells.length === 1,
      }),
      button(t('reverse'), () => update({ cells: cells.toReversed() })),
    ),
    foldable(
      t('addresses'),
      { 'data-section': 'addresses' },
      html('div', { class: 'rohm-scroll' }, cellTable(field, update)),
    ),
  ];
}

function segmentControls({ type, shape, segments }: SegmentsLayout, update: Update): Node[] {
  const shapes = [{ value: '', label: t('shapeIsName') }, ...plainChoices([...ICON_SHAPES.keys()])];
  const setSegments = (text: string): void =>
    update({ segments: text.split(/[\s,]+/).filter(Boolean) });
  return [
    row(
      labelledSelect(t('fieldType'), choicesOf('type', ['icon', 'bar']), type, (value) =>
        update({ type: value as SegmentsLayout['type'] }),
      ),
      type === 'icon'
        ? labelledSelect(t('shape'), shapes, shape, (value) =>
            update({ shape: value || undefined }),
          )
        : button(t('reverse'), () => update({ segments: segments.toReversed() })),
      labelled(
        t('addresses'),
        commitInput(segments.join(', '), setSegments, { class: 'rohm-wide' }),
      ),
    ),
  ];
}

/** The controls for the selected field. */
export function fieldEditor(
  design: Design,
  name: string,
  position: { x: number; y: number },
): HTMLElement {
  const { edit } = design;
  const field = design.glass.fields[name];
  const update: Update = (change) => edit((glass) => updateField(glass, name, change));
  const numberBox = (label: string, value: number, set: (value: number) => void): HTMLElement => {
    const box = commitInput(String(value), (text) => set(Number(text)), { class: 'rohm-narrow' });
    return labelled(label, box);
  };
  const rename = (newName: string): void =>
    edit((glass) => renameField(glass, name, newName), newName);
  const length = field.type === 'text' ? field.cells.length : field.segments.length;
  const splits = [
    { value: '', label: t('split') },
    ...range(1, length - 1).map((count) => ({ value: count, label: t('splitAfter', { count }) })),
  ];
  return html(
    'div',
    { class: 'rohm-field-editor' },
    row(
      labelled(t('label_name'), commitInput(name, rename)),
      numberBox('x', position.x, (x) => update({ ...position, x })),
      numberBox('y', position.y, (y) => update({ ...position, y })),
      numberBox(t('scale'), field.scale ?? 1, (scale) => update({ scale })),
    ),
    row(
      button(t('moveEarlier'), () => edit((glass) => moveField(glass, name, -1))),
      button(t('moveLater'), () => edit((glass) => moveField(glass, name, 1))),
      length > 1 &&
        select(splits, '', (count) => edit((glass) => splitField(glass, name, Number(count))), {
          'aria-label': t('split'),
        }),
      button(t('joinNext'), () => edit((glass) => joinWithNext(glass, name))),
      button(t('removeField'), () => edit((glass) => removeField(glass, name))),
    ),
    ...(field.type === 'text'
      ? textControls(design, name, field, update)
      : segmentControls(field, update)),
  );
}
