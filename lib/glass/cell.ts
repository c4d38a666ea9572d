import { fontGlyph } from './fonts';
import { type CellKind, DP, kindOf, STROKE_MASKS } from './strokes';

/** A segment of the chip, and the strokes of a glyph that light it. */
export interface Segment {
  index: number;
  mask: number;
}

export const NO_GLYPH = -1;
const ASCII_CODES = 128;

/** One character position: which strokes it has, and which characters they can show without looking like others. */
export class Cell {
  readonly kind: CellKind;
  readonly segments: readonly Segment[];
  /** Every stroke that it has. */
  readonly available: number;
  private readonly strokeMasks: readonly number[];
  private readonly asciiGlyphs: (number | undefined)[] = new Array<undefined>(ASCII_CODES).fill(
    undefined,
  );

  constructor(
    readonly indexesByStroke: ReadonlyMap<string, number>,
    private readonly customGlyphs: ReadonlyMap<string, number>,
  ) {
    const masksByIndex = new Map<number, number>();
    for (const [stroke, index] of indexesByStroke)
      masksByIndex.set(index, (masksByIndex.get(index) ?? 0) | (STROKE_MASKS.get(stroke) ?? 0));
    this.kind = kindOf([...indexesByStroke.keys()]);
    this.segments = [...masksByIndex].map(([index, mask]) => ({ index, mask }));
    this.strokeMasks = [...indexesByStroke.keys()].map((stroke) => STROKE_MASKS.get(stroke) ?? 0);
    this.available = this.strokeMasks.reduce((all, mask) => all | mask, 0);
  }

  has(mask: number): boolean {
    return (this.available & mask) === mask;
  }

  /** The strokes for a character, or NO_GLYPH if this cell would show something else. */
  glyph(character: string): number {
    const code = character.charCodeAt(0);
    if (code >= ASCII_CODES) return this.findGlyph(character);
    this.asciiGlyphs[code] ??= this.findGlyph(character);
    return this.asciiGlyphs[code];
  }

  glyphOrBlank(character: string): number {
    return Math.max(0, this.glyph(character));
  }

  private findGlyph(character: string): number {
    for (const glyph of [
      this.customGlyphs.get(character),
      fontGlyph(this.kind, character),
      fontGlyph(7, character),
    ]) {
      if (glyph === undefined) continue;
      // On a cell with no dot, "!" is still readable, but "." would be nothing at all.
      const wanted = glyph !== DP && !this.has(DP) ? glyph & ~DP : glyph;
      if (this.has(wanted) && this.lightsOnly(wanted)) return wanted;
    }
    return NO_GLYPH;
  }

  /** Strokes that share an address light together, which could turn one digit into another. */
  private lightsOnly(glyph: number): boolean {
    const lit = this.strokeMasks.reduce((all, mask) => (mask & glyph ? all | mask : all), 0);
    return this.segments.every(({ mask }) => (mask & lit) === 0 || (mask & lit) === mask);
  }
}
