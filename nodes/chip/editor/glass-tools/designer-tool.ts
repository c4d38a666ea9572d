import { readChipSettings } from '../../../../lib/chips/settings';
import { orUndefined } from '../../../../lib/base/errors';
import type { DrawnField } from '../../../../lib/glass/drawing/drawing';
import { addField, updateField } from '../../../../lib/glass/edit';
import { type GlassLayout, readGlass } from '../../../../lib/glass/format';
import { Glass } from '../../../../lib/glass/glass';
import { moveToFreePins } from '../../../../lib/glass/rewire';
import { isStarter } from '../../../../lib/glass/starter';
import type { CellKind } from '../../../../lib/glass/strokes';
import type { SegmentSpace } from '../../../../lib/model/pin-claims';
import type { Stored } from '../../../../lib/values/basic';
import { button, foldable, hint, html, row, select } from '../../../editor/dom';
import { download, uploadButton } from '../../../editor/files';
import { choicesOf } from '../../../editor/form-spec';
import { fieldTransform, type GlassView } from '../../../editor/glass-view';
import { t } from '../../../editor/red';
import { likelyProperties } from '../context';
import { fieldEditor } from './field-editor';
import { glyphEditor } from './glyph-editor';
import { Preview } from './preview';
import { RedrawnArea } from './redrawn-area';
import { type Design, storable, type Tool, type ToolContext } from './tool';

const NEW_FIELDS = [7, 14, 16, 'icon', 'bar'];
/** A dragged field snaps to a grid this fine, in the drawing's units. */
const DRAG_STEP_UNITS = 2;

/** Lets fields be dragged about the drawing. `onDrop` also comes for a plain click, with `hasMoved` false. */
function enableDragging(
  view: GlassView,
  onDrop: (field: DrawnField, hasMoved: boolean) => void,
): void {
  for (const [field, group] of view.groups) {
    group.addEventListener('pointerdown', (down) => {
      const from = { x: field.x, y: field.y };
      const pixelsPerUnit = view.picture.getScreenCTM()?.a ?? 1;
      const units = (pixels: number): number =>
        Math.round(pixels / pixelsPerUnit / DRAG_STEP_UNITS) * DRAG_STEP_UNITS;
      const drag = new AbortController();
      group.setPointerCapture(down.pointerId);
      const onMove = (move: PointerEvent): void => {
        field.x = from.x + units(move.clientX - down.clientX);
        field.y = from.y + units(move.clientY - down.clientY);
        group.setAttribute('transform', fieldTransform(field));
      };
      const onRelease = (): void => {
        drag.abort();
        onDrop(field, field.x !== from.x || field.y !== from.y);
      };
      group.addEventListener('pointermove', onMove, { signal: drag.signal });
      group.addEventListener('lostpointercapture', onRelease, { signal: drag.signal });
    });
  }
}

/** Fixes every field where it is drawn, so that the others stay put when one is moved. */
function withFixedPositions(glass: GlassLayout, fields: readonly DrawnField[]): GlassLayout {
  return fields.reduce(
    (result, { name, x, y }) => updateField(result, name, { x: Math.round(x), y: Math.round(y) }),
    glass,
  );
}

export class Designer implements Tool, Design {
  readonly element = html('div', { class: 'rohm-designer' });
  readonly space: SegmentSpace;
  glass: GlassLayout;
  private selected: string | undefined;
  private readonly history: GlassLayout[] = [];
  private readonly preview = new Preview();
  private readonly controls = new RedrawnArea();

  constructor(private readonly context: ToolContext) {
    this.space = readChipSettings(likelyProperties(context.values)).space;
    this.glass = readGlass(context.values.glass);
    this.element.append(this.preview.element, this.controls.element);
    this.edit((glass) => glass);
  }

  result(): Stored {
    return { glass: storable(new Glass(this.glass, this.space).layout) };
  }

  readonly edit = (change: (glass: GlassLayout) => GlassLayout, selected = this.selected): void => {
    this.context.attempt(() => {
      const changed = change(this.glass);
      if (changed !== this.glass) {
        const next = readGlass(changed);
        this.history.push(this.glass);
        // An edited starter is the user's own, and must no longer be replaced when the model changes.
        this.glass = isStarter(next) ? { ...next, source: undefined } : next;
      }
      this.selected = selected;
      // A wrong address is kept, and reported until it is corrected.
      new Glass(this.glass, this.space);
    });
    this.draw();
  };

  private draw(): void {
    const { glass } = this;
    const view = this.preview.show(glass, this.space);
    const drawn = [...view.groups.keys()];
    const current = drawn.find(({ name }) => name === this.selected) ?? drawn.at(0);
    if (current) view.groups.get(current)?.classList.add('rohm-selected');
    enableDragging(view, ({ name }, hasMoved) =>
      this.edit((before) => (hasMoved ? withFixedPositions(before, drawn) : before), name),
    );

    this.controls.replace(
      hint(t('designerHint')),
      row(
        ...drawn.map(({ name }) =>
          button(name, () => this.edit((before) => before, name), {
            'aria-pressed': String(name === current?.name),
          }),
        ),
      ),
      current
        ? fieldEditor(this, current.name, { x: Math.round(current.x), y: Math.round(current.y) })
        : '',
      this.glassControls(),
      glyphEditor(this),
      this.jsonControls(),
    );
  }

  private glassControls(): HTMLElement {
    const add = (sort: string): void => {
      this.edit((glass) =>
        addField(glass, this.space, (Number(sort) || sort) as CellKind | 'icon' | 'bar'),
      );
      this.selected = Object.keys(this.glass.fields).at(-1);
      this.draw();
    };
    const undo = (): void => {
      this.glass = this.history.pop() ?? this.glass;
      this.edit((glass) => glass);
    };
    const fits = orUndefined(() => new Glass(this.glass, this.space)) !== undefined;
    return row(
      select([{ value: '', label: t('addField') }, ...choicesOf('newField', NEW_FIELDS)], '', add, {
        'aria-label': t('addField'),
      }),
      button(t('undo'), undo, { disabled: this.history.length === 0 }),
      !fits &&
        button(t('moveToFreePins'), () => this.edit((glass) => moveToFreePins(glass, this.space))),
    );
  }

  private jsonControls(): HTMLElement {
    const text = JSON.stringify(this.glass, null, 2);
    const box = html('textarea', { rows: 10, spellcheck: 'false', 'aria-label': 'JSON' }, text);
    const load = (json: string): void => this.edit(() => readGlass(json));
    return foldable(
      t('json'),
      { 'data-section': 'json' },
      box,
      row(
        button(t('applyJson'), () =>
          this.context.attempt(() => readGlass(box.value) && load(box.value)),
        ),
        button(t('downloadJson'), () => download('glass.json', `${text}\n`)),
        uploadButton(t('uploadJson'), (file) => void file.text().then(load)),
      ),
    );
  }
}
