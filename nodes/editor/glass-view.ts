import { getBit } from '../../lib/base/bits';
import type { Glass } from '../../lib/glass/glass';
import { Stencil } from '../../lib/glass/stencil';
import type { Content } from '../../lib/layers/content';
import { drawGlass, type DrawnField, type Part } from '../../lib/glass/drawing/drawing';
import type { GlassLayout } from '../../lib/glass/format';
import type { Board } from '../../lib/model/board';
import type { ChipFacts } from '../../lib/model/facts';
import { html, svg } from './dom';
import { t } from './red';

const SLANT_DEGREES = 6;
/** Half of what the slant moves the foot of a digit, so that the digit stays centred on its place. */
const SLANT_SHIFT = 5;
const LABEL_BASELINE = 24;

export interface DrawnPart {
  field: DrawnField;
  part: Part;
  element: SVGElement;
}

export function fieldTransform({ x, y, scale, isSlanted }: DrawnField): string {
  return `translate(${x} ${y}) scale(${scale})${isSlanted ? ` translate(${SLANT_SHIFT} 0) skewX(${-SLANT_DEGREES})` : ''}`;
}

function drawPart({ path, label, x, cell, stroke, addresses }: Part, name: string): SVGElement {
  const attributes = {
    class: 'rohm-segment',
    transform: `translate(${x} 0)`,
    'data-cell': cell,
    'data-stroke': stroke,
  };
  const fullName = cell === undefined ? name : `${name} ${cell + 1} ${stroke}`;
  const title = svg('title', {}, `${fullName}: ${addresses.join(', ')}`);
  return path === undefined
    ? svg('text', { ...attributes, y: LABEL_BASELINE }, label, title)
    : svg('path', { ...attributes, d: path }, title);
}

function withRoundLamps(glass: GlassLayout, lamps: readonly string[]): GlassLayout {
  const fields = Object.entries(glass.fields).map(([name, field]) => {
    const isLamp = field.type === 'icon' && lamps.includes(name);
    return [name, isLamp ? { ...field, shape: 'dot' } : field] as const;
  });
  return { ...glass, fields: Object.fromEntries(fields) };
}

/** The one drawing of a glass: in the sidebar, the designer, the importer and the wizard. */
export class GlassView {
  readonly element = html('div', { class: 'rohm-lcd' });
  readonly parts: DrawnPart[] = [];
  readonly groups = new Map<DrawnField, SVGGElement>();
  readonly picture: SVGSVGElement;

  constructor(glass: GlassLayout, leds?: Board['leds']) {
    const { fields, box } = drawGlass(withRoundLamps(glass, leds?.lamps ?? []));
    this.element.classList.toggle('rohm-leds', leds !== undefined);
    for (const field of fields) {
      const parts = field.parts.map((part) => ({
        field,
        part,
        element: drawPart(part, field.name),
      }));
      const area = svg('rect', {
        class: 'rohm-field-area',
        x: -6,
        y: -6,
        width: field.width + 6,
        height: field.height + 12,
        rx: 4,
      });
      this.parts.push(...parts);
      const group = svg('g', { transform: fieldTransform(field), 'data-field': field.name }, area);
      group.append(...parts.map(({ element }) => element));
      this.groups.set(field, group);
    }
    const viewBox = `${box.x} ${box.y} ${box.width} ${box.height}`;
    this.picture = svg(
      'svg',
      { viewBox, role: 'img', 'aria-label': t('glassPicture') },
      ...this.groups.values(),
    );
    this.element.append(this.picture);
  }

  /** Lights what these fields show, and nothing else. */
  show(
    { space: { addresses } }: Glass,
    contents: readonly Pick<Content, 'field' | 'rendering'>[],
  ): void {
    const picture = addresses.blankPicture();
    for (const { field, rendering } of contents)
      new Stencil(field.cells).paint(picture, rendering.masks);
    this.mark('lit', (address) => getBit(picture, addresses.parse(address)) === 1);
  }

  /** Gives a class to the parts with an address that `test` accepts, and takes it from the rest. */
  mark(className: 'lit' | 'blinking' | 'guess', test: (address: string) => boolean): void {
    for (const { part, element } of this.parts)
      element.classList.toggle(className, part.addresses.some(test));
  }
}

/** Undefined for an LCD. Only a part that drives LEDs has a port from the start, which is their brightness. */
export function ledsOf(model: ChipFacts, board?: Board): Board['leds'] {
  return board?.leds ?? (model.brightnessPort ? { lamps: [] } : undefined);
}

/** Whether a port of this name is taken to light the display. */
export function isBacklightName(name: string): boolean {
  return /light|bright/i.test(name);
}
