import type { FieldLayout, GlassLayout, SegmentsLayout, TextLayout } from '../format';
import { type CellKind, kindOf, type Stroke } from '../strokes';
import { ICON_SHAPES, ICON_SIZE } from './icon-shapes';
import { CELL_HEIGHT, cellPitch, strokePaths } from './stroke-paths';

/** One thing that can light up: an outline, or for an icon with no shape its name. */
export interface Part {
  /** Any of these lights it. */
  addresses: readonly string[];
  path?: string;
  label?: string;
  /** From the field's left edge. */
  x: number;
  cell?: number;
  stroke?: Stroke;
}

interface Sketch {
  parts: Part[];
  width: number;
  height: number;
}

export interface DrawnField extends Sketch {
  name: string;
  isSlanted: boolean;
  x: number;
  y: number;
  scale: number;
}

/** A glass as geometry, with no markup in it, so that names stay text. */
export interface Drawing {
  fields: DrawnField[];
  box: { x: number; y: number; width: number; height: number };
}

const MARGIN = 20;
const SPACING = 14;
const MIN_ROW_WIDTH = 300;
const LABEL_CHARACTER_WIDTH = 14;
const MAX_LABEL_CHARACTERS = 16;
const BAR_PITCH = 14;

function sketchText({ cells }: TextLayout): Sketch {
  // A half digit is drawn as wide as its neighbours.
  const kind = Math.max(...cells.map((cell) => kindOf(Object.keys(cell)))) as CellKind;
  const paths = strokePaths(kind);
  const parts = cells.flatMap((strokes, cell) =>
    (Object.entries(strokes) as [Stroke, string][]).map(([stroke, address]) => ({
      addresses: [address],
      path: paths[stroke],
      x: cell * cellPitch(kind),
      cell,
      stroke,
    })),
  );
  return { parts, width: cells.length * cellPitch(kind), height: CELL_HEIGHT };
}

function sketchBar({ segments }: SegmentsLayout): Sketch {
  const parts = segments.map((address, step) => {
    const height = ICON_SIZE * (0.35 + (0.65 * (step + 1)) / segments.length);
    return {
      addresses: [address],
      path: `M0 ${ICON_SIZE}v-${height.toFixed(1)}h${BAR_PITCH - 4}V${ICON_SIZE}Z`,
      x: step * BAR_PITCH,
    };
  });
  return { parts, width: segments.length * BAR_PITCH, height: ICON_SIZE };
}

function sketchIcon(name: string, { segments, shape }: SegmentsLayout): Sketch {
  const path = ICON_SHAPES.get(shape ?? '');
  if (path)
    return { parts: [{ addresses: segments, path, x: 0 }], width: ICON_SIZE, height: ICON_SIZE };
  const label = [...name].slice(0, MAX_LABEL_CHARACTERS);
  return {
    parts: [{ addresses: segments, label: label.join(''), x: 0 }],
    width: label.length * LABEL_CHARACTER_WIDTH,
    height: ICON_SIZE,
  };
}

function sketchOf(name: string, field: FieldLayout): Sketch {
  if (field.type === 'text') return sketchText(field);
  return field.type === 'bar' ? sketchBar(field) : sketchIcon(name, field);
}

function sketch(name: string, field: FieldLayout): DrawnField {
  return {
    ...sketchOf(name, field),
    name,
    isSlanted: field.type === 'text',
    x: Number(field.x ?? NaN),
    y: Number(field.y ?? NaN),
    scale: Number(field.scale ?? 1),
  };
}

const rightOf = (field: DrawnField): number => field.x + field.width * field.scale;
const bottomOf = (field: DrawnField): number => field.y + field.height * field.scale;

/** Fields with no position flow in rows below those that have one: texts first, then icons and bars. */
function arrange(fields: readonly DrawnField[]): void {
  const loose = fields.filter(({ x, y }) => Number.isNaN(x + y));
  const placed = fields.filter((field) => !loose.includes(field));
  const rowWidth = Math.max(MIN_ROW_WIDTH, ...fields.map(({ width, scale }) => width * scale));
  for (const group of [
    loose.filter((field) => field.isSlanted),
    loose.filter((field) => !field.isSlanted),
  ]) {
    let previous: DrawnField | undefined;
    for (const field of group) {
      const besideX = previous ? rightOf(previous) + SPACING : Infinity;
      if (previous && besideX + field.width * field.scale <= rowWidth) {
        field.x = besideX;
        field.y = previous.y;
      } else {
        field.x = 0;
        field.y = Math.max(0, ...placed.map((other) => bottomOf(other) + SPACING));
      }
      placed.push(field);
      previous = field;
    }
  }
}

export function drawGlass(glass: GlassLayout): Drawing {
  const fields = Object.entries(glass.fields).map(([name, field]) => sketch(name, field));
  arrange(fields);
  const x = Math.min(0, ...fields.map((field) => field.x)) - MARGIN;
  const y = Math.min(0, ...fields.map((field) => field.y)) - MARGIN;
  const width = Math.max(ICON_SIZE, ...fields.map(rightOf)) + MARGIN - x;
  const height = Math.max(ICON_SIZE, ...fields.map(bottomOf)) + MARGIN - y;
  return { fields, box: { x, y, width, height } };
}
