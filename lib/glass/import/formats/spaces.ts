import { quote } from '../../../base/errors';
import { ascending, best, groupBy, longest, type Splitting, type TableCell } from '../table';
import { mayBePasted } from '../tidy';
import {
  holdsStroke,
  isCommon,
  isHeading,
  isNumberedRun,
  isPinLabel,
  isStrokeLike,
} from '../words';

interface Word {
  text: string;
  start: number;
  end: number;
}

/** For cells parted by two spaces or more, so that a name may hold a single one. */
const WIDE_WORDS = /\S+(?: \S+)*/g;
/** For cells parted by single spaces. Only labels like "pin 5" and "COM 1" stay in one piece. */
const NARROW_WORDS =
  /pin \d+(?! +\d+(?!\S))(?!\S)|(?:lcd )?pin(?: (?:name|no\.?|number|#))?(?!\S)|(?:com|seg) \d+(?! +\d+(?!\S))(?!\S)|\S+/gi;

const isPadded = (lines: readonly string[]): boolean => lines.some((line) => /\S {2}/.test(line));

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
  const holdsHeader = (words: readonly Word[]): boolean =>
    words.some(({ text }) => isHeading(text) || isCommon(text));
  const dataRows = rows.filter(holdsStroke);
  // How many words most rows have. The fraction only breaks a tie, in favour of the fuller rows.
  const usualCount =
    best(
      [...groupBy(dataRows, ({ length }) => length).values()],
      (group) => group.length + group[0].length / 1000,
    )?.[0].length ?? 0;

  // Spaces leave no trace of an empty cell, but in a table that is lined up its place shows which it is.
  const tableRows = rows.filter((words) => holdsStroke(words) || holdsHeader(words));
  const guide = longest(tableRows);
  const isLinedUp =
    dataRows.length > 0 && isPadded(lines) && dataRows.every((words) => alignUnder(guide, words));

  const startsWithPin = dataRows.every(
    (words) =>
      words.length === usualCount &&
      isPinLabel(words[0].text) &&
      !isPinLabel(words[words.length - 1].text),
  );
  return rows.flatMap((words, row) => {
    // A header that lacks only its corner is placed by counting, however it is spaced.
    const isAllCommons = words.every(({ text }) => isCommon(text));
    const lacksCorner = startsWithPin && words.length === usualCount - 1 && isAllCommons;
    const aligned = isLinedUp && !lacksCorner ? alignUnder(guide, words) : undefined;
    const isShort = !aligned && words.length < usualCount;
    const isHeader = isAllCommons || (isShort && isNumberedRun(words.map(({ text }) => text)));
    // A header with an empty corner cell starts one column in.
    const shift = isShort && isHeader ? usualCount - words.length : 0;
    // A row like "pin 1 COM1" only gives a common's pin, and would be taken for a slipped row.
    const isCommonsPin = words.length <= 3 && isCommon(words.at(-1)?.text ?? '');
    if (isShort && !isHeader && isCommonsPin && !holdsStroke(words)) return [];
    const isAdrift = !aligned && !isHeader && words.length !== usualCount;
    return words.map(({ text }, index) => ({
      text,
      row: row + 1,
      column: (aligned?.[index] ?? index + shift) + 1,
      isAdrift,
    }));
  });
}

/** The stretches that these words cover, where those that stand over each other make one. */
function spansOf(words: readonly Word[]): Word[] {
  const spans: Word[] = [];
  for (const word of words.toSorted((left, right) => left.start - right.start)) {
    const last = spans.at(-1);
    if (last && word.start < last.end) last.end = Math.max(last.end, word.end);
    else spans.push({ ...word });
  }
  return spans;
}

/** For a header that is no guide, as it has words of its own: the rows with strokes set the columns. */
function splitByStrokeRows(lines: readonly string[]): TableCell[] {
  const rows = lines.map((line) => wordsOf(line, WIDE_WORDS));
  const dataRows = rows.filter(holdsStroke);
  const spans = spansOf(dataRows.flat());
  const columnOf = (word: Word): number | undefined => alignUnder(spans, [word])?.[0];
  const strokes = dataRows.flat().filter(({ text }) => isStrokeLike(text));
  const strokeColumns = ascending(strokes.flatMap((word) => columnOf(word) ?? []));
  // A gap may be an empty cell or a row that has slipped, and there is no header to tell them apart.
  const fillsEveryColumn = (words: readonly Word[]): boolean =>
    strokeColumns.every((column) => alignUnder(spans, words)?.includes(column));
  if (!dataRows.every(fillsEveryColumn)) return [];
  return rows.flatMap((wideWords, row) => {
    const narrowWords = wordsOf(lines[row], NARROW_WORDS);
    const commons = narrowWords.filter(({ text }) => isCommon(text));
    // Words push a header's commons out of line, so they are placed by counting.
    const isHeader = commons.length > 1 && commons.length === strokeColumns.length;
    const words = isHeader ? narrowWords : wideWords;
    const isAdrift = !isHeader && !alignUnder(spans, words);
    return words.map((word, index) => {
      const column = isHeader ? strokeColumns[commons.indexOf(word)] : columnOf(word);
      const besideTable = spans.length + index;
      return { text: word.text, row: row + 1, column: (column ?? besideTable) + 1, isAdrift };
    });
  });
}

/** The commons that a header names, or else its pins. */
function headingsOf(words: readonly Word[]): Word[] {
  const commons = words.filter(({ text }) => isCommon(text));
  return commons.length > 1 ? commons : words.filter(({ text }) => isPinLabel(text));
}

/** In a table that is lined up, what stands to the right of the last heading is a note. */
function withoutSideNotes(lines: readonly string[]): {
  lines: readonly string[];
  warning?: string;
} {
  const rows = lines.map((line) => wordsOf(line, NARROW_WORDS));
  const firstData = rows.findIndex(holdsStroke);
  const headings = longest(rows.slice(0, Math.max(0, firstData)).map(headingsOf));
  const edge = headings.at(-1)?.end;
  if (edge === undefined || headings.length < 2) return { lines };

  const isNote = ({ start }: Word): boolean => start > edge;
  const isInTable = (word: Word): boolean => word.end > headings[0].start && !isNote(word);
  const dataRows = rows.filter((words) => holdsStroke(words.filter((word) => !isNote(word))));
  const notes = dataRows.map((words) => words.filter(isNote)).filter(({ length }) => length > 0);
  const isLinedUp = dataRows.every(
    (words) =>
      alignUnder(headings, words.filter(isInTable)) &&
      !holdsStroke(words.filter((word) => word.end <= headings[0].start)),
  );
  const areCells =
    notes.some(([{ text }]) => isStrokeLike(text)) ||
    notes.every((words) => words.length === 1 && isPinLabel(words[0].text));
  const hasLaterBlock = rows
    .slice(firstData)
    .some((words) => headingsOf(words.filter((word) => !isNote(word))).length > 2);
  if (!isLinedUp || areCells || hasLaterBlock) return { lines };
  const example = notes[0].map(({ text }) => text).join(' ');
  return {
    lines: lines.map((line, row) => line.slice(0, rows[row].find(isNote)?.start)),
    warning: `What stands to the right of the table, such as ${quote(example)}, was taken for notes.`,
  };
}

/** The readings of a table whose cells are parted by spaces. */
export function splitAtSpaces(given: readonly string[]): Splitting[] {
  const { lines, warning } = withoutSideNotes(given);
  return [
    split(lines, WIDE_WORDS),
    split(lines, NARROW_WORDS),
    mayBePasted(lines) && isPadded(lines) ? splitByStrokeRows(lines) : [],
  ].map((cells) => ({ cells, warning }));
}
