import { LcdError, quote, refusal } from '../base/errors';
import { looksLikeAddress } from '../model/address';
import type { SegmentSpace } from '../model/pin-claims';
import { type CellLayout, type FieldLayout, type GlassLayout, glassOf } from './format';
import { type CellKind, STROKES_BY_KIND } from './strokes';

// The designer's operations. Each returns a new glass, keeps the keys that it does not know, and throws rather than lose a segment.

type Entry = [string, FieldLayout];

export function addressesOf(field: FieldLayout): string[] {
  return field.type === 'text'
    ? field.cells.flatMap((cell) => Object.values(cell))
    : field.segments;
}

export function mapAddresses(field: FieldLayout, change: (address: string) => string): FieldLayout {
  if (field.type !== 'text') return { ...field, segments: field.segments.map(change) };
  const changeCell = (cell: CellLayout): CellLayout =>
    Object.fromEntries(Object.entries(cell).map(([stroke, address]) => [stroke, change(address)]));
  return { ...field, cells: field.cells.map(changeCell) };
}

function unusedName(glass: GlassLayout, stem: string): string {
  let name = stem;
  for (let number = 2; Object.hasOwn(glass.fields, name); number++) name = `${stem}${number}`;
  return name;
}

/** Puts other fields, or none, in one field's place. */
function replaceField(glass: GlassLayout, name: string, ...replacements: Entry[]): GlassLayout {
  const replace = (entry: Entry): Entry[] => (entry[0] === name ? replacements : [entry]);
  return glassOf(Object.entries(glass.fields).flatMap(replace), glass);
}

export function checkFieldName(name: string): void {
  // JavaScript lists names that are whole numbers first, which would undo the order of the fields.
  if (name.trim() === '' || /^\d+$/.test(name) || looksLikeAddress(name))
    throw refusal(
      'BAD_GLASS',
      "A field's name",
      name,
      'text that is neither a plain number nor an address',
    );
}

export function renameField(glass: GlassLayout, name: string, newName: string): GlassLayout {
  checkFieldName(newName);
  if (newName !== name && Object.hasOwn(glass.fields, newName))
    throw new LcdError('BAD_GLASS', `There is a field named ${quote(newName)} already.`);
  return replaceField(glass, name, [newName, glass.fields[name]]);
}

export function updateField(
  glass: GlassLayout,
  name: string,
  change: Partial<FieldLayout>,
): GlassLayout {
  return replaceField(glass, name, [name, { ...glass.fields[name], ...change } as FieldLayout]);
}

export function removeField(glass: GlassLayout, name: string): GlassLayout {
  return replaceField(glass, name);
}

export function moveField(glass: GlassLayout, name: string, by: -1 | 1): GlassLayout {
  const fields = Object.entries(glass.fields);
  const from = fields.findIndex(([other]) => other === name);
  fields.splice(Math.max(0, from + by), 0, ...fields.splice(from, 1));
  return glassOf(fields, glass);
}

/** The first `count` cells or steps stay; the rest become a new field after it. */
export function splitField(glass: GlassLayout, name: string, count: number): GlassLayout {
  const field = glass.fields[name];
  const length = field.type === 'text' ? field.cells.length : field.segments.length;
  if (!(count >= 1 && count < length))
    throw refusal(
      'BAD_GLASS',
      'The place to split',
      count,
      length > 1 ? `1 to ${length - 1}` : 'none, in a field of one',
    );
  const part = (from: number, to: number): FieldLayout =>
    field.type === 'text'
      ? { ...field, cells: field.cells.slice(from, to) }
      : { ...field, segments: field.segments.slice(from, to) };
  const rest = { ...part(count, length), x: undefined, y: undefined };
  return replaceField(glass, name, [name, part(0, count)], [unusedName(glass, name), rest]);
}

/** Takes in the next field: more digits for a text, more segments for an icon or a bar. */
export function joinWithNext(glass: GlassLayout, name: string): GlassLayout {
  const fields = Object.entries(glass.fields);
  const [nextName, next] = fields[fields.findIndex(([other]) => other === name) + 1] ?? [];
  const field = glass.fields[name];
  if (!next || (next.type === 'text') !== (field.type === 'text'))
    throw new LcdError(
      'BAD_GLASS',
      `${quote(name)} can be joined only to a following field of its own sort.`,
    );
  const change =
    field.type === 'text' && next.type === 'text'
      ? { cells: [...field.cells, ...next.cells] }
      : { segments: [...addressesOf(field), ...addressesOf(next)] };
  return removeField(updateField(glass, name, change), nextName);
}

/** The first addresses that the glass does not use yet. */
function spareAddresses(
  glass: GlassLayout,
  { addresses, freePins }: SegmentSpace,
  count: number,
): string[] {
  const used = new Set(
    Object.values(glass.fields)
      .flatMap(addressesOf)
      .map((address) => addresses.parse(address)),
  );
  const spare = addresses.indexesOf(freePins).filter((index) => !used.has(index));
  if (spare.length < count)
    throw new LcdError(
      'BAD_GLASS',
      `That needs ${count} more segments, and the ${addresses.model.name} has ${spare.length} to spare.`,
    );
  return spare.slice(0, count).map((index) => addresses.format(index));
}

export function spareCell(glass: GlassLayout, space: SegmentSpace, kind: CellKind): CellLayout {
  const strokes = [...STROKES_BY_KIND[kind], 'dp'];
  const addresses = spareAddresses(glass, space, strokes.length);
  return Object.fromEntries(strokes.map((stroke, index) => [stroke, addresses[index]]));
}

/** Adds a field on spare addresses, last. A text field starts with one cell of the given kind. */
export function addField(
  glass: GlassLayout,
  space: SegmentSpace,
  sort: CellKind | 'icon' | 'bar',
): GlassLayout {
  const field: FieldLayout =
    typeof sort === 'number'
      ? { type: 'text', cells: [spareCell(glass, space, sort)] }
      : { type: sort, segments: spareAddresses(glass, space, sort === 'bar' ? 4 : 1) };
  return glassOf([...Object.entries(glass.fields), [unusedName(glass, field.type), field]], glass);
}

/** Undefined strokes remove the glyph. */
export function setGlyph(
  glass: GlassLayout,
  character: string,
  strokes: string | undefined,
): GlassLayout {
  const others = Object.entries(glass.glyphs ?? {}).filter(([other]) => other !== character);
  return {
    ...glass,
    glyphs: Object.fromEntries(strokes === undefined ? others : [...others, [character, strokes]]),
  };
}
