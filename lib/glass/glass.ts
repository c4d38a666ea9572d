import { listChoices, quote, refusal } from '../base/errors';
import { looksLikeAddress } from '../model/address';
import type { SegmentSpace } from '../model/pin-claims';
import { isBlank } from '../values/basic';
import { Cell, type Segment } from './cell';
import { type FieldLayout, type GlassLayout, readGlass } from './format';
import { parseGlyph } from './strokes';

/** Every field is a row of places, each showing one mask. An icon has one place, and a bar one per step. */
interface FieldBase {
  name: string;
  cells: readonly { segments: readonly Segment[] }[];
}

export interface TextField extends FieldBase {
  type: 'text';
  cells: readonly Cell[];
  customGlyphs: ReadonlyMap<string, number>;
}

export interface SegmentsField extends FieldBase {
  type: 'icon' | 'bar';
}

export type Field = TextField | SegmentsField;

/** The mask that lights a place of an icon or a bar. */
export const LIT = 1;

function segmentsField(
  name: string,
  type: SegmentsField['type'],
  indexes: readonly number[],
): SegmentsField {
  const segments = indexes.map((index) => ({ index, mask: LIT }));
  return {
    name,
    type,
    cells: type === 'icon' ? [{ segments }] : segments.map((segment) => ({ segments: [segment] })),
  };
}

/** A stored glass, checked against one chip and ready to render on. */
export class Glass {
  readonly layout: GlassLayout;
  readonly fields: ReadonlyMap<string, Field>;
  private readonly firstText: Field | undefined;
  private readonly rawFields = new Map<number, Field>();

  constructor(
    stored: unknown,
    readonly space: SegmentSpace,
  ) {
    this.layout = readGlass(stored);
    const glyphs = new Map(
      Object.entries(this.layout.glyphs ?? {}).map(([character, strokes]) => [
        character,
        parseGlyph(strokes) ?? 0,
      ]),
    );
    this.fields = new Map(
      Object.entries(this.layout.fields).map(([name, field]) => [
        name,
        this.compile(name, field, glyphs),
      ]),
    );
    this.firstText = [...this.fields.values()].find(({ type }) => type === 'text');
  }

  /** A field by name, or a raw address as an icon. A blank name means the first text field. */
  target(name: unknown): Field {
    const field = this.find(typeof name === 'number' ? String(name) : name);
    if (field) return field;
    const example = this.space.addresses.format(
      this.space.addresses.indexOf(this.space.freePins[0], 0),
    );
    const names =
      this.fields.size > 0
        ? `${listChoices(this.fields.keys())}, or `
        : 'with no glass in the chip node, only ';
    throw refusal('UNKNOWN_FIELD', 'The field', name ?? '', `${names}an address like ${example}`);
  }

  /** Whether a name is one of the fields, or written like an address. */
  knows(name: string): boolean {
    return this.fields.has(name) || looksLikeAddress(name);
  }

  /** As `target`, but undefined if there is no such field, or its pin has another job. */
  tryTarget(name: unknown): Field | undefined {
    try {
      return this.target(name);
    } catch {
      return undefined;
    }
  }

  /** The field of this name, if it is wired as it was on an earlier glass, wherever it is drawn. */
  counterpartOf(name: string, earlier: Glass): Field | undefined {
    const before = earlier.tryTarget(name);
    const now = this.tryTarget(name);
    return before && now && this.wiringOf(now) === earlier.wiringOf(before) ? now : undefined;
  }

  private find(name: unknown): Field | undefined {
    if (isBlank(name)) return this.firstText;
    if (typeof name !== 'string') return undefined;
    return this.fields.get(name) ?? this.rawField(name);
  }

  private wiringOf({ type, cells }: Field): string {
    const describe = ({ index, mask }: Segment): string =>
      `${this.space.addresses.format(index)} ${mask}`;
    return JSON.stringify([type, cells.map(({ segments }) => segments.map(describe).sort())]);
  }

  private rawField(address: string): Field | undefined {
    if (!looksLikeAddress(address)) return undefined;
    const index = this.space.locate(address, 'a segment');
    const field =
      this.rawFields.get(index) ??
      segmentsField(this.space.addresses.format(index), 'icon', [index]);
    this.rawFields.set(index, field);
    return field;
  }

  private compile(
    name: string,
    field: FieldLayout,
    customGlyphs: ReadonlyMap<string, number>,
  ): Field {
    const locate = (address: unknown): number =>
      this.space.locate(address, `a segment of field ${quote(name)}`);
    if (field.type !== 'text') return segmentsField(name, field.type, field.segments.map(locate));
    const cells = field.cells.map(
      (cell) =>
        new Cell(
          new Map(Object.entries(cell).map(([stroke, address]) => [stroke, locate(address)])),
          customGlyphs,
        ),
    );
    return { name, type: 'text', cells, customGlyphs };
  }
}
