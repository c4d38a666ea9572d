import { getBit } from '../../../../lib/base/bits';
import { orUndefined } from '../../../../lib/base/errors';
import type { GlassLayout } from '../../../../lib/glass/format';
import { type Field, Glass } from '../../../../lib/glass/glass';
import { readFormatSettings } from '../../../../lib/glass/options';
import { render } from '../../../../lib/glass/render';
import { Stencil } from '../../../../lib/glass/stencil';
import type { SegmentSpace } from '../../../../lib/model/pin-claims';
import { hint, html, row, textInput } from '../../../editor/dom';
import { GlassView } from '../../../editor/glass-view';
import { t } from '../../../editor/red';

/** A drawing with a box to type in. What it shows comes from the runtime's own renderer. */
export class Preview {
  readonly element: HTMLElement;
  private readonly holder = html('div');
  private readonly note = hint();
  private typed = '';
  private light = (): void => undefined;

  constructor() {
    const box = textInput(
      '',
      (text) => {
        this.typed = text;
        this.light();
      },
      {
        placeholder: t('typeHere'),
        'aria-label': t('typeHere'),
        maxlength: 200,
        class: 'rohm-grow',
      },
    );
    this.element = html(
      'div',
      { class: 'rohm-preview', hidden: true },
      this.holder,
      row(box),
      this.note,
    );
  }

  show(layout: GlassLayout, space: SegmentSpace): GlassView {
    const view = new GlassView(layout);
    const glass = orUndefined(() => new Glass(layout, space));
    this.element.hidden = false;
    this.holder.replaceChildren(view.element);
    this.light = () => (glass ? this.showTyped(view, glass) : view.mark('lit', () => false));
    this.light();
    return view;
  }

  private sampleFor(field: Field): unknown {
    if (field.type !== 'text') return field.type === 'icon' || 100;
    return this.typed || '1234567890'.repeat(field.cells.length).slice(0, field.cells.length);
  }

  private showTyped(view: GlassView, glass: Glass): void {
    const { addresses } = glass.space;
    const picture = addresses.blankPicture();
    const notes = new Set<string>();
    for (const field of glass.fields.values()) {
      const { masks, missing, scroll } = render(
        field,
        this.sampleFor(field),
        readFormatSettings({}),
      );
      new Stencil(field.cells).paint(picture, masks);
      if (missing !== '' && this.typed !== '')
        notes.add(t('previewMissing', { characters: missing }));
      if (scroll) notes.add(t('previewScrolls', { name: field.name }));
    }
    view.mark('lit', (address) => getBit(picture, addresses.parse(address)) === 1);
    this.note.textContent = [...notes].join(' ');
  }
}
