import { glassOf } from '../../../../lib/glass/format';
import type { Spot } from '../../../../lib/glass/mapping';
import { type CellKind, MARKS, type Stroke, STROKES_BY_KIND } from '../../../../lib/glass/strokes';
import { range } from '../../../../lib/values/basic';
import { GlassView } from '../../../editor/glass-view';

const keyOf = ({ cell, stroke }: Spot): string => `${cell}.${stroke}`;

/** Digits that have every stroke and no addresses, to be clicked on. */
export class Template {
  readonly element: HTMLElement;
  readonly spots: readonly Spot[];
  private readonly view: GlassView;

  constructor(cellCount: number, kind: CellKind, onClick: (spot: Spot, event: MouseEvent) => void) {
    const strokes: Stroke[] = [...STROKES_BY_KIND[kind], ...MARKS];
    const cells = range(0, cellCount - 1).map((cell) =>
      Object.fromEntries(strokes.map((stroke) => [stroke, keyOf({ cell, stroke })])),
    );
    this.view = new GlassView(glassOf([['digit', { type: 'text', cells }]]));
    this.element = this.view.element;
    this.element.classList.add('rohm-clickable');
    this.spots = this.view.parts.map(({ part: { cell = 0, stroke = 'a' }, element }) => {
      element.addEventListener('click', (event) => onClick({ cell, stroke }, event));
      return { cell, stroke };
    });
  }

  mark(className: 'lit' | 'guess', spots: readonly Spot[]): void {
    const keys = new Set(spots.map(keyOf));
    this.view.mark(className, (key) => keys.has(key));
  }
}
