import { quote } from '../../base/errors';
import type { CellLayout } from '../format';
import { isMark, kindOf, type Stroke, STROKES_BY_KIND } from '../strokes';
import type { Meaning } from './names';
import { placeOf, tableError } from './table';
import type { Entry } from './view';
import { plain } from './words';

/** A name of the table, once it has an address and a meaning. */
export interface Named extends Entry {
  address: string;
  pinLabel: string;
  meaning: Meaning;
}

export function refuseTwice(second: Named, first: Named): never {
  const isSameName = plain(second.text) === plain(first.text);
  const problem = isSameName
    ? 'is used twice; it is also'
    : `is the same segment as ${quote(first.text)}`;
  throw tableError(`${quote(second.text)} ${problem} in ${placeOf(first)}.`, second);
}

/** Strokes by name, then the marks. */
function compareStrokes(left: string, right: string): number {
  return Number(isMark(left)) - Number(isMark(right)) || left.localeCompare(right);
}

/** The cells of the text field, as the table's names fill them. */
export class Digits {
  readonly cells: CellLayout[];
  private readonly owners = new Map<string, Named>();

  /** `numbers` are the table's, from left to right. */
  constructor(readonly numbers: readonly number[]) {
    this.cells = numbers.map(() => ({}));
  }

  ownerOf(cell: number, stroke: string): Named | undefined {
    return this.owners.get(`${cell} ${stroke}`);
  }

  put(cell: number, stroke: Stroke, named: Named): void {
    const owner = this.ownerOf(cell, stroke);
    if (owner) refuseTwice(named, owner);
    this.owners.set(`${cell} ${stroke}`, named);
    this.cells[cell][stroke] = named.address;
  }

  /** The cells with their strokes in a fixed order, whatever the table's was. */
  sortedCells(): CellLayout[] {
    return this.cells.map((cell) =>
      Object.fromEntries(
        Object.entries(cell).sort(([left], [right]) => compareStrokes(left, right)),
      ),
    );
  }

  warningsOfGaps(): string[] {
    return this.cells.flatMap((cell, index) => {
      const strokes = Object.keys(cell);
      // A whole a, d or g stands for both of its halves.
      const has = (stroke: string): boolean =>
        strokes.includes(stroke) || strokes.includes(stroke[0]);
      const lacking = STROKES_BY_KIND[kindOf(strokes)].filter((stroke) => !has(stroke));
      if (lacking.length === 0) return [];
      return `Digit ${this.numbers[index]} has no ${lacking.join(', ')}. That is right only for a part digit.`;
    });
  }
}
