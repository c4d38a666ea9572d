import { LcdError, refusal } from '../base/errors';
import {
  ANY_NUMBER,
  checkChoice,
  checkJson,
  checkNumber,
  isBlank,
  isRecord,
} from '../values/basic';
import { parseGlyph, type Stroke, STROKE_NAMES } from './strokes';

// The stored form of a glass. docs/glass.md describes it; users' flows hold it, so it only ever grows.

const GLASS_VERSION = 1;

export type CellLayout = Partial<Record<Stroke, string>>;

/** Drawing hints. The unit is a hundredth of a full-size digit's height. */
export interface Placement {
  x?: number;
  y?: number;
  scale?: number;
}

export interface TextLayout extends Placement {
  type: 'text';
  cells: CellLayout[];
}

export interface SegmentsLayout extends Placement {
  type: 'icon' | 'bar';
  segments: string[];
  shape?: string;
}

export type FieldLayout = TextLayout | SegmentsLayout;

export interface GlassLayout {
  version: number;
  fields: Record<string, FieldLayout>;
  /** Stroke names by character, ahead of the font. */
  glyphs?: Record<string, string>;
  /** Where the layout came from, for people. */
  source?: string;
  /** What the glass's own datasheet calls the pin on each pin of the chip: `{"S10": "5"}`. For the wiring sheet. */
  pins?: Record<string, string>;
  /** The voltage that it is made for, where that is known. For the wiring sheet. */
  volts?: number;
}

const COORDINATE = { min: -10_000, max: 10_000 };
const PLACEMENT_RANGES = { x: COORDINATE, y: COORDINATE, scale: { min: 0.1, max: 10 } };

function checkList(what: string, value: unknown, items: string): unknown[] {
  if (!Array.isArray(value) || value.length === 0)
    throw refusal('BAD_GLASS', what, value, `a list of one or more ${items}`);
  return value;
}

function checkCell(what: string, cell: unknown): void {
  if (!isRecord(cell))
    throw refusal(
      'BAD_GLASS',
      `A cell of ${what}`,
      cell,
      'an object of strokes and their addresses',
    );
  for (const stroke of Object.keys(cell))
    checkChoice('BAD_GLASS', `A stroke of ${what}`, stroke, STROKE_NAMES);
}

function checkField(name: string, field: unknown): void {
  const what = `field ${JSON.stringify(name)}`;
  if (name === '') throw refusal('BAD_GLASS', "A field's name", name, 'any other text');
  if (!isRecord(field)) throw refusal('BAD_GLASS', `The ${what}`, field, 'an object with a type');
  checkChoice('BAD_GLASS', `The type of ${what}`, field.type, ['text', 'icon', 'bar']);
  if (field.type === 'text') {
    for (const cell of checkList(`The cells of ${what}`, field.cells, 'cells'))
      checkCell(what, cell);
  } else {
    checkList(`The segments of ${what}`, field.segments, 'addresses');
  }
  for (const [hint, allowed] of Object.entries(PLACEMENT_RANGES)) {
    if (field[hint] !== undefined)
      checkNumber('BAD_GLASS', `The ${hint} of ${what}`, field[hint], allowed);
  }
}

function checkGlyphs(glyphs: unknown): void {
  if (!isRecord(glyphs))
    throw refusal('BAD_GLASS', 'glyphs', glyphs, 'an object like {"°": "abfg"}');
  for (const [character, strokes] of Object.entries(glyphs)) {
    if ([...character].length !== 1)
      throw refusal('BAD_GLASS', "A glyph's character", character, 'one character');
    if (typeof strokes !== 'string' || parseGlyph(strokes) === undefined) {
      throw refusal(
        'BAD_GLASS',
        `The glyph of "${character}"`,
        strokes,
        'stroke names run together, like "abfg" or "a1 g2 dp"',
      );
    }
  }
}

/** Checks the shape of a stored glass, given as an object or as JSON text. Unknown keys are kept. */
export function readGlass(stored: unknown): GlassLayout {
  if (isBlank(stored)) return { version: GLASS_VERSION, fields: {} };
  const glass = typeof stored === 'string' ? checkJson('BAD_GLASS', 'A glass', stored) : stored;
  if (!isRecord(glass))
    throw refusal('BAD_GLASS', 'A glass', glass, 'an object with a version and fields');
  const storedVersion = glass.version ?? GLASS_VERSION;
  const version = checkNumber('BAD_GLASS', "A glass's version", storedVersion, ANY_NUMBER);
  if (version > GLASS_VERSION) {
    throw new LcdError(
      'GLASS_TOO_NEW',
      `This glass is version ${version}, and this release reads up to version ${GLASS_VERSION}. Update @segment-lcd/node-red-rohm-lcd.`,
    );
  }
  checkChoice('BAD_GLASS', "A glass's version", version, [GLASS_VERSION]);
  if (!isRecord(glass.fields))
    throw refusal('BAD_GLASS', "A glass's fields", glass.fields, 'an object of fields by name');
  for (const [name, field] of Object.entries(glass.fields)) checkField(name, field);
  if (glass.glyphs !== undefined) checkGlyphs(glass.glyphs);
  return { ...glass, version } as GlassLayout;
}

/** `Object.fromEntries` keeps a field named `__proto__`, where an assignment would lose it. */
export function glassOf(
  fields: Iterable<readonly [string, FieldLayout]>,
  rest: Partial<GlassLayout> = {},
): GlassLayout {
  return { version: GLASS_VERSION, ...rest, fields: Object.fromEntries(fields) };
}
