import type { DrawnField } from '../../../../lib/glass/drawing/drawing';
import { fieldTransform, type GlassView } from '../../../editor/glass-view';

const GRID = 2;

/** Lets fields be dragged about the drawing. `onDrop` also comes for a plain click, with `hasMoved` false. */
export function enableDragging(
  view: GlassView,
  onDrop: (field: DrawnField, hasMoved: boolean) => void,
): void {
  for (const [field, group] of view.groups) {
    group.addEventListener('pointerdown', (down) => {
      const from = { x: field.x, y: field.y };
      const pixelsPerUnit = view.picture.getScreenCTM()?.a ?? 1;
      const units = (pixels: number): number => Math.round(pixels / pixelsPerUnit / GRID) * GRID;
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
