import { orUndefined } from '../../../../lib/base/errors';
import type { GlassLayout } from '../../../../lib/glass/format';
import { type Field, Glass } from '../../../../lib/glass/glass';
import { readFormatSettings } from '../../../../lib/glass/options';
import { render } from '../../../../lib/glass/render';
import type { SegmentSpace } from '../../../../lib/model/pin-claims';
import { hint, html, row, textInput } from '../../../editor/dom';
import { GlassView, ledsOf } from '../../../editor/glass-view';
import { t } from '../../../editor/red';

/** A drawing with a box to type in. What it shows comes from the runtime's own renderer. */
export class Preview {
  readonly element = html('div', { class: 'rohm-preview', hidden: true });
  private readonly holder = html('div');
  private readonly note = hint();
  private typed = '';
  private light = (): void => undefined;

  constructor() {
    const onInput = (text: string): void => {
      this.typed = text;
      this.light();
    };
    const box = textInput('', onInput, {
      placeholder: t('typeHere'),
      'aria-label': t('typeHere'),
      maxlength: 200,
      class: 'rohm-grow',
    });
    this.element.append(this.holder, row(box), this.note);
  }

  show(layout: GlassLayout, space: SegmentSpace): GlassView {
    const view = new GlassView(layout, ledsOf(space.addresses.model));
    const glass = orUndefined(() => new Glass(layout, space));
    this.element.hidden = false;
    this.holder.replaceChildren(view.element);
    this.light = () => (glass ? this.showTyped(view, glass) : view.mark('lit', () => false));
    this.light();
    return view;
  }

  private sampleFor(field: Field): unknown {
    if (field.type === 'icon') return true;
    if (field.type !== 'text') return 100;
    return this.typed || '1234567890'.repeat(field.cells.length).slice(0, field.cells.length);
  }

  private showTyped(view: GlassView, glass: Glass): void {
    const contents = [...glass.fields.values()].map((field) => ({
      field,
      rendering: render(field, this.sampleFor(field), readFormatSettings({})),
    }));
    const notes = new Set<string>();
    for (const { field, rendering } of contents) {
      const { missing, scroll } = rendering;
      if (missing !== '' && this.typed !== '')
        notes.add(t('previewMissing', { characters: missing }));
      if (scroll) notes.add(t('previewScrolls', { name: field.name }));
    }
    view.show(glass, contents);
    this.note.textContent = [...notes].join(' ');
  }
}
