import { setGlyph } from '../../../../lib/glass/edit';
import type { Spot } from '../../../../lib/glass/mapping';
import { type CellKind, kindOf } from '../../../../lib/glass/strokes';
import { button, foldable, hint, html, labelled, row, textInput } from '../../../editor/dom';
import { t } from '../../../editor/red';
import type { Design } from './tool';
import { Template } from './template';

/** Draws a character of the user's own, stroke by stroke. */
export function glyphEditor({ glass, edit }: Design): HTMLElement {
  const kinds = Object.values(glass.fields).flatMap((field) =>
    field.type === 'text' ? field.cells.map((cell) => kindOf(Object.keys(cell))) : [],
  );
  let lit: Spot[] = [];
  const template = new Template(1, Math.max(7, ...kinds) as CellKind, (spot) => {
    lit = lit.some(({ stroke }) => stroke === spot.stroke)
      ? lit.filter(({ stroke }) => stroke !== spot.stroke)
      : [...lit, spot];
    template.mark('lit', lit);
  });
  const character = textInput('', () => undefined, { class: 'rohm-narrow' });
  const add = (): void => {
    const strokes = lit.map(({ stroke }) => stroke).sort();
    edit((before) => setGlyph(before, character.value, strokes.join(' ')));
  };
  const existing = Object.entries(glass.glyphs ?? {}).map(([each, strokes]) =>
    row(
      html('code', {}, each),
      strokes,
      button('×', () => edit((before) => setGlyph(before, each, undefined)), {
        'aria-label': t('removeGlyph'),
      }),
    ),
  );
  return foldable(
    t('glyphs'),
    { class: 'rohm-glyphs', 'data-section': 'glyphs' },
    hint(t('glyphsHint')),
    row(template.element, labelled(t('character'), character), button(t('addGlyph'), add)),
    ...existing,
  );
}
