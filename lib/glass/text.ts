import { type Cell, NO_GLYPH } from './cell';
import type { Alignment } from './options';
import { blankCells, offsetAt } from './placement';
import { APOSTROPHE, COLON, DP, parseGlyph } from './strokes';

const MINUS = parseGlyph('g');

const MARK_OF = new Map([
  ['.', DP],
  [',', DP],
  [':', COLON],
  ["'", APOSTROPHE],
]);

export interface TextLayout {
  masks: number[];
  /** The characters that came out blank. */
  missing: string;
  /** The cell after the last one used. */
  end: number;
  /** How many dots and colons needed a cell of their own. */
  looseMarks: number;
}

/** One cell's worth of a scrolling text: a character with the marks that follow it. */
export interface ScrollUnit {
  character: string;
  /** The mask of its mark, or 0. */
  marks: number;
  /** The mark as it was typed, if a digit comes next. Such a mark is never left out. */
  separator?: string;
}

function glyphOrMark(cell: Cell, character: string): number {
  const mark = MARK_OF.get(character);
  return mark !== undefined && mark !== APOSTROPHE && cell.has(mark) ? mark : cell.glyph(character);
}

/** A dot after a colon or an apostrophe would be drawn before it, so each cell takes one mark. */
const takesMark = (mask: number): boolean => (mask & (DP | COLON | APOSTROPHE)) === 0;

/** Lays characters out from cell `offset`. Undefined if they run past the last cell. */
function layOutFrom(
  cells: readonly Cell[],
  characters: readonly string[],
  offset: number,
): TextLayout | undefined {
  const layout: TextLayout = {
    masks: blankCells(cells.length),
    missing: '',
    end: offset,
    looseMarks: 0,
  };
  for (const character of characters) {
    const mark = MARK_OF.get(character);
    const previous = layout.end - 1;
    if (
      mark !== undefined &&
      previous >= offset &&
      cells[previous].has(mark) &&
      takesMark(layout.masks[previous])
    ) {
      layout.masks[previous] |= mark;
      continue;
    }
    if (layout.end === cells.length) return undefined;
    const glyph = glyphOrMark(cells[layout.end], character);
    if (mark !== undefined) layout.looseMarks++;
    if (glyph !== NO_GLYPH) layout.masks[layout.end] = glyph;
    else if (!layout.missing.includes(character)) layout.missing += character;
    layout.end++;
  }
  return layout;
}

/** Whether the first cell is only a minus sign, ahead of the digits. */
function startsWithSign(cells: readonly Cell[]): boolean {
  return cells.length > 1 && cells[0].available === MINUS;
}

/** A leading sign or half digit is skipped when it cannot show the first character. */
function firstUsableCell(cells: readonly Cell[], characters: readonly string[]): number {
  if (startsWithSign(cells)) return cells[0].glyph(characters[0]) === NO_GLYPH ? 1 : 0;
  const isHalfDigit = cells[0].glyph('8') === NO_GLYPH;
  const isSkipped = isHalfDigit && cells[0].glyph(characters[0]) === NO_GLYPH;
  return isSkipped && layOutFrom(cells, characters, 1) ? 1 : 0;
}

/**
 * The text moves from its aligned place if that lets a dot or colon join its digit, so that "4:59"
 * has its blank in front and not inside. Undefined if the text is too long for the cells.
 */
export function layOutText(
  cells: readonly Cell[],
  characters: readonly string[],
  align: Alignment,
): TextLayout | undefined {
  const width = characters.filter((character, at) => at === 0 || !MARK_OF.has(character)).length;
  const first = firstUsableCell(cells, characters);
  const spare = cells.length - first - width;
  let best: TextLayout | undefined;
  for (let attempt = 0; attempt <= spare && best?.looseMarks !== 0; attempt++) {
    const offset = first + offsetAt(align === 'auto' ? 'left' : align, spare, attempt);
    const layout = layOutFrom(cells, characters, offset);
    if (layout && (!best || layout.looseMarks < best.looseMarks)) best = layout;
  }
  return best;
}

export function toScrollUnits(cells: readonly Cell[], characters: readonly string[]): ScrollUnit[] {
  const units: ScrollUnit[] = [];
  characters.forEach((character, at) => {
    const mark = MARK_OF.get(character);
    const previous = units.at(-1);
    const isOnGlass = mark !== undefined && cells.some((cell) => cell.has(mark));
    if (isOnGlass && previous?.marks === 0) {
      previous.marks = mark;
      if (/\d/.test(characters[at + 1] ?? '')) previous.separator = character;
    } else if (isOnGlass && mark !== APOSTROPHE) {
      units.push({ character: ' ', marks: mark });
    } else {
      units.push({ character, marks: 0 });
    }
  });
  return units;
}

export function missingFromScroll(cells: readonly Cell[], units: readonly ScrollUnit[]): string {
  const characters = new Set(units.map(({ character }) => character));
  return [...characters]
    .filter((character) => cells.every((cell) => cell.glyph(character) === NO_GLYPH))
    .join('');
}

/** The text leaves the glass wholly before it comes round again. */
export function scrollLength(cells: readonly unknown[], units: readonly ScrollUnit[]): number {
  return units.length + cells.length;
}

/** Where a cell lacks the mark that parts two digits, the mark takes the next cell for itself. */
export function scrollWindow(
  cells: readonly Cell[],
  units: readonly ScrollUnit[],
  position: number,
): number[] {
  const masks = blankCells(cells.length);
  const length = scrollLength(cells, units);
  // A sign would swallow the text's first character.
  const first = startsWithSign(cells) ? 1 : 0;
  for (let at = first, next = position; at < cells.length; at++, next++) {
    const unit = units.at(next % length);
    if (!unit) continue;
    const cell = cells[at];
    masks[at] = cell.glyphOrBlank(unit.character) | (unit.marks & cell.available);
    if (unit.separator === undefined || cell.has(unit.marks) || at + 1 === cells.length) continue;
    at++;
    masks[at] = Math.max(0, glyphOrMark(cells[at], unit.separator));
  }
  return masks;
}
