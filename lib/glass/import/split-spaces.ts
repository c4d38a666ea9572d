import { best, groupBy, type TableCell } from './table';
import { commonNumber, isHeading, isStrokeLike } from './words';

interface Word {
  text: string;
  start: number;
  end: number;
}

/** Where two spaces part the cells, one may stand inside a name. */
const WIDE_WORDS = /\S+(?: \S+)*/g;
const NARROW_WORDS = /(?:lcd )?pin(?: (?:name|no\.?|number|#))?(?!\S)|(?:com|seg) \d+(?!\S)|\S+/gi;

function wordsOf(line: string, pattern: RegExp): Word[] {
  return [...line.matchAll(pattern)].map((match) => ({
    text: match[0],
    start: match.index,
    end: match.index + match[0].length,
  }));
}

/** The column of each word by where it stands under `guide`, if each stands under a different one. */
function alignUnder(guide: readonly Word[], words: readonly Word[]): number[] | undefined {
  const columns: number[] = [];
  let column = 0;
  for (const { start, end } of words) {
    while (column < guide.length && guide[column].end <= start) column++;
    if (column === guide.length || guide[column].start >= end) return undefined;
    columns.push(column);
    column++;
  }
  return columns;
}

function split(lines: readonly string[], pattern: RegExp): TableCell[] {
  const rows = lines.map((line) => wordsOf(line, pattern));
  const holdsSegments = (words: readonly Word[]): boolean =>
    words.some(({ text }) => isStrokeLike(text));
  const holdsHeader = (words: readonly Word[]): boolean =>
    words.some(({ text }) => isHeading(text) || commonNumber(text) !== undefined);
  const dataRows = rows.filter(holdsSegments);
  const usualCount =
    best(
      [...groupBy(dataRows, ({ length }) => length).values()],
      (group) => group.length + group[0].length / 1000,
    )?.[0].length ?? 0;

  // Spaces leave no trace of an empty cell, but in a table that is lined up its place shows which it is.
  const guide =
    best(
      rows.filter((words) => holdsSegments(words) || holdsHeader(words)),
      ({ length }) => length,
    ) ?? [];
  const isLinedUp =
    dataRows.length > 0 &&
    lines.some((line) => /\S {2}/.test(line)) &&
    dataRows.every((words) => alignUnder(guide, words));

  return rows.flatMap((words, row) => {
    const aligned = isLinedUp ? alignUnder(guide, words) : undefined;
    const isShort = !aligned && words.length < usualCount;
    const isHeader = words.every(({ text }) => commonNumber(text) !== undefined);
    // A header with an empty corner cell starts one column in. A common's own pin says nothing new.
    const shift = isShort && isHeader ? usualCount - words.length : 0;
    if (
      isShort &&
      !isHeader &&
      words.length <= 3 &&
      commonNumber(words.at(-1)?.text ?? '') !== undefined &&
      !holdsSegments(words)
    )
      return [];
    const isAdrift = !aligned && !isHeader && words.length !== usualCount;
    return words.map(({ text }, index) => ({
      text,
      row: row + 1,
      column: (aligned?.[index] ?? index + shift) + 1,
      isAdrift,
    }));
  });
}

/** The two readings of a table whose cells are parted by spaces. */
export function splitAtSpaces(lines: readonly string[]): TableCell[][] {
  return [WIDE_WORDS, NARROW_WORDS].map((pattern) => split(lines, pattern));
}
