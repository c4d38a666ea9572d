import type { CellKind, Stroke } from '../strokes';

// SVG outlines of the strokes, upright, in a cell 100 high. The drawing slants them.

export const CELL_HEIGHT = 100;

interface Metrics {
  width: number;
  /** Half a stroke's thickness. */
  half: number;
}

type Point = readonly [number, number];

const GAP = 1.2;
const MARK_ROOM = 22;

const metricsOf = (kind: CellKind): Metrics =>
  kind === 7 ? { width: 54, half: 5.5 } : { width: 64, half: 3.8 };

/** From one cell's left edge to the next one's. */
export function cellPitch(kind: CellKind): number {
  return metricsOf(kind).width + MARK_ROOM;
}

function polygon(points: readonly Point[]): string {
  return `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}Z`;
}

/** A bar with pointed ends between two joints, level or upright. */
function bar([x1, y1]: Point, [x2, y2]: Point, half: number): string {
  const [dx, dy] = [Math.sign(x2 - x1), Math.sign(y2 - y1)];
  const at = (x: number, y: number, along: number, across: number): Point => [
    x + dx * along - dy * across,
    y + dy * along + dx * across,
  ];
  const shoulder = GAP + half;
  return polygon([
    at(x1, y1, GAP, 0),
    at(x1, y1, shoulder, half),
    at(x2, y2, -shoulder, half),
    at(x2, y2, -GAP, 0),
    at(x2, y2, -shoulder, -half),
    at(x1, y1, shoulder, -half),
  ]);
}

/** A diagonal that fills the room between the strokes around it. */
function diagonal([x1, y1]: Point, [x2, y2]: Point, half: number): string {
  const [dx, dy] = [Math.sign(x2 - x1), Math.sign(y2 - y1)];
  const inset = half + 1.6;
  const [left, top, right, bottom] = [
    x1 + dx * inset,
    y1 + dy * inset,
    x2 - dx * inset,
    y2 - dy * inset,
  ];
  return polygon([
    [left, top],
    [left + dx * 3.5, top],
    [right, bottom - dy * 10],
    [right, bottom],
    [right - dx * 3.5, bottom],
    [left, top + dy * 10],
  ]);
}

function dot(x: number, y: number, radius: number): string {
  return `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0Z`;
}

export function strokePaths(kind: CellKind): Record<Stroke, string> {
  const { width, half } = metricsOf(kind);
  const joints = (y: number): Point[] => [
    [half, y],
    [width / 2, y],
    [width - half, y],
  ];
  const [top, middle, bottom] = [joints(half), joints(CELL_HEIGHT / 2), joints(CELL_HEIGHT - half)];
  const straight = (from: Point, to: Point): string => bar(from, to, half);
  const markX = width + MARK_ROOM / 2;
  return {
    a: straight(top[0], top[2]),
    a1: straight(top[0], top[1]),
    a2: straight(top[1], top[2]),
    g: straight(middle[0], middle[2]),
    g1: straight(middle[0], middle[1]),
    g2: straight(middle[1], middle[2]),
    d: straight(bottom[0], bottom[2]),
    d1: straight(bottom[0], bottom[1]),
    d2: straight(bottom[1], bottom[2]),
    f: straight(top[0], middle[0]),
    b: straight(top[2], middle[2]),
    e: straight(middle[0], bottom[0]),
    c: straight(middle[2], bottom[2]),
    j: straight([width / 2, 2 * half], middle[1]),
    m: straight(middle[1], [width / 2, CELL_HEIGHT - 2 * half]),
    h: diagonal(top[0], middle[1], half),
    k: diagonal(top[2], middle[1], half),
    l: diagonal(bottom[0], middle[1], half),
    n: diagonal(bottom[2], middle[1], half),
    dp: dot(markX, CELL_HEIGHT - 5.5, 5.5),
    colon: dot(markX, 33, 5) + dot(markX, 67, 5),
    apostrophe: polygon([
      [markX - 3, 0],
      [markX + 5, 0],
      [markX - 1, 19],
      [markX - 4, 19],
    ]),
  };
}
