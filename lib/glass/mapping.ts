import { LcdError } from '../base/errors';
import type { AddressMap } from '../model/address';
import { range } from '../values/basic';
import { checkFieldName } from './edit';
import { type CellLayout, type FieldLayout, type GlassLayout, glassOf } from './format';
import { type CellKind, type Stroke, STROKES_BY_KIND } from './strokes';

export interface Spot {
  cell: number;
  stroke: Stroke;
}

/** What one segment turned out to be: strokes or an icon. With neither, it lit nothing. */
interface Finding {
  index: number;
  spots?: readonly Spot[];
  icon?: string;
}

/** One answer of the user's, which is also what one undo takes back. */
interface Answer {
  findings: readonly Finding[];
  declinedCell?: number;
}

export type Question =
  | { kind: 'segment'; index: number; guess: Spot | undefined }
  /** A whole digit that the pattern of the others predicts. */
  | { kind: 'digit'; cell: number; indexes: ReadonlyMap<Stroke, number> };

const TEXT_FIELD = 'main';

/** The wizard's reasoning: which segment to ask about next, and the glass that the answers make. */
export class Mapping {
  private readonly answers: Answer[] = [];
  private readonly candidates: readonly number[];

  constructor(
    readonly addresses: AddressMap,
    pins: readonly number[],
    readonly cellCount: number,
    readonly kind: CellKind,
  ) {
    this.candidates = addresses.indexesOf(pins);
  }

  get progress(): { answered: number; total: number } {
    return { answered: this.findings().length, total: this.candidates.length };
  }

  /** Undefined when every segment has been answered. */
  get question(): Question | undefined {
    const open = this.openIndexes();
    for (const cell of range(0, this.cellCount - 1)) {
      const indexes = this.predictDigit(cell, open);
      if (indexes) return { kind: 'digit', cell, indexes };
    }
    const [index] = open;
    return index === undefined
      ? undefined
      : { kind: 'segment', index, guess: this.guessFor(index) };
  }

  /** Whether every stroke of every digit has been found. Dots and icons may be left. */
  get areDigitsComplete(): boolean {
    return range(0, this.cellCount - 1).every((cell) =>
      STROKES_BY_KIND[this.kind].every((stroke) => this.indexOf({ cell, stroke }) !== undefined),
    );
  }

  /** The pin of this segment with all its segments, if there are several and none has been answered. */
  untouchedPinOf(index: number): { pin: number; indexes: number[] } | undefined {
    const { pin } = this.addresses.crossingAt(index);
    const indexes = this.addresses.indexesOf([pin]);
    const open = this.openIndexes();
    return indexes.length > 1 && indexes.every((each) => open.includes(each))
      ? { pin, indexes }
      : undefined;
  }

  /** Several spots are strokes that light together. */
  answerStrokes(spots: readonly Spot[]): void {
    const taken = spots.find((spot) => this.indexOf(spot) !== undefined);
    if (taken)
      throw new LcdError(
        'BAD_GLASS',
        `Stroke ${taken.stroke} of digit ${taken.cell + 1} has been found already. Pick another, or undo.`,
      );
    this.answerSegment({ spots });
  }

  /** A name given twice makes one icon of both segments. */
  answerIcon(name: string): void {
    checkFieldName(name);
    if (name === TEXT_FIELD)
      throw new LcdError(
        'BAD_GLASS',
        `"${TEXT_FIELD}" is the name of the digits. Give the icon another.`,
      );
    this.answerSegment({ icon: name });
  }

  answerNothing(): void {
    this.answerSegment({});
  }

  /** Nothing is wired to the pin of the segment being asked about. */
  skipPin(): void {
    const open = this.openIndexes();
    const pinOf = (index: number): number => this.addresses.crossingAt(index).pin;
    if (open.length > 0)
      this.answers.push({
        findings: open
          .filter((index) => pinOf(index) === pinOf(open[0]))
          .map((index) => ({ index })),
      });
  }

  /** Answers a digit question. After a no, that digit is asked about stroke by stroke. */
  answerDigit(isRight: boolean): void {
    const { question } = this;
    if (question?.kind !== 'digit') return;
    const { cell, indexes } = question;
    this.answers.push(
      isRight
        ? {
            findings: [...indexes].map(([stroke, index]) => ({ index, spots: [{ cell, stroke }] })),
          }
        : { findings: [], declinedCell: cell },
    );
  }

  undo(): void {
    this.answers.pop();
  }

  indexOf({ cell, stroke }: Spot): number | undefined {
    return this.findings().find(({ spots }) =>
      spots?.some((spot) => spot.cell === cell && spot.stroke === stroke),
    )?.index;
  }

  /** What has been found so far. Digits with nothing found are left out. */
  glass(): GlassLayout {
    const cells: CellLayout[] = range(1, this.cellCount).map(() => ({}));
    const icons = new Map<string, string[]>();
    for (const { index, spots = [], icon } of this.findings()) {
      const address = this.addresses.format(index);
      for (const { cell, stroke } of spots) cells[cell][stroke] = address;
      if (icon !== undefined) icons.set(icon, [...(icons.get(icon) ?? []), address]);
    }
    const found = cells.filter((cell) => Object.keys(cell).length > 0);
    const fields = [...icons].map(([name, segments]): [string, FieldLayout] => [
      name,
      { type: 'icon', segments },
    ]);
    return glassOf(
      found.length > 0 ? [[TEXT_FIELD, { type: 'text', cells: found }], ...fields] : fields,
    );
  }

  private findings(): Finding[] {
    return this.answers.flatMap(({ findings }) => findings);
  }

  private openIndexes(): number[] {
    const answered = new Set(this.findings().map(({ index }) => index));
    return this.candidates.filter((index) => !answered.has(index));
  }

  private answerSegment(finding: Omit<Finding, 'index'>): void {
    const [index] = this.openIndexes();
    if (index !== undefined) this.answers.push({ findings: [{ ...finding, index }] });
  }

  /**
   * Digits are wired at even distances, so a stroke's segments in two digits tell its segment in a third.
   * Each stroke has its own distance, since the two pin rows of a large glass run in opposite directions.
   */
  private predict({ cell, stroke }: Spot): number | undefined {
    const [first, second] = this.findings()
      .flatMap(({ index, spots = [] }) =>
        spots
          .filter((spot) => spot.stroke === stroke)
          .map((spot) => ({ at: spot.cell, place: this.candidates.indexOf(index) })),
      )
      .sort((left, right) => Math.abs(left.at - cell) - Math.abs(right.at - cell));
    if (!second || first.at === cell) return undefined;
    // Distances count free pins, so a gap in the package's numbering does not break the pattern.
    return this.candidates[
      first.place + ((second.place - first.place) * (cell - first.at)) / (second.at - first.at)
    ];
  }

  private predictDigit(cell: number, open: readonly number[]): Map<Stroke, number> | undefined {
    if (this.answers.some(({ declinedCell }) => declinedCell === cell)) return undefined;
    const indexes = new Map<Stroke, number>();
    for (const stroke of STROKES_BY_KIND[this.kind]) {
      const index = this.predict({ cell, stroke });
      if (index === undefined || !open.includes(index) || [...indexes.values()].includes(index))
        return undefined;
      indexes.set(stroke, index);
    }
    return indexes;
  }

  private guessFor(index: number): Spot | undefined {
    const strokes = new Set(
      this.findings().flatMap(({ spots = [] }) => spots.map(({ stroke }) => stroke)),
    );
    return range(0, this.cellCount - 1)
      .flatMap((cell) => [...strokes].map((stroke) => ({ cell, stroke })))
      .find((spot) => this.predict(spot) === index);
  }
}
