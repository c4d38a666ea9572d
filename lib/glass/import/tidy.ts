import { isCommon, isStrokeLike } from './words';

// Takes away what surrounds a table in a source file or a README. Whatever goes is replaced by
// blanks, so that rows keep their numbers and cells their places.

const MAX_LINE_CHARACTERS = 1000;
const MAX_CHARACTERS = 50_000;

const BLOCK_OPENING = /^\s*(?:\/\*+!?|<!--|\(\*|\{-|"""|'''|```\w*|--\[\[)/;
const BLOCK_CLOSING = /(?:\*\/|-->|\*\)|-\}|"""|''')\s*$/;
const LINE_MARKER = /^\s*(?:\/\/[/!]*|\/?\*+(?!\*|\S.*\*\*)|#+|;+|--+|%+|'|!|>+|@?REM\b|::)/i;
const TRAILING_NOTE = /\s(?:\/\/|\/\*|#|<-+|←)\s*\S.*$/;
const LEADING_LABEL =
  /^[\s|]*(?:(?:com(?:mon)?|bp|(?:lcd[ _]?)?(?:seg|pin)s?|s)[ _]?\d*|\d+) ?(?::|=>?|->)(?!\S*:)/i;
/** A remark in brackets after a stroke, a mark or a pin: "1A (top)". An icon keeps its brackets. */
const ANNOTATION =
  /(?<=\b(?:\d{1,2}[a-g]|[a-g]\d{1,2}|dp\d{0,2}|\d{1,2}dp|col\d?|com\d|seg\d{1,2}|\d{1,2})) ?\([^()]{1,40}\)| ?\((?:dot|point|decimal point|colon)\)/gi;

const blank = (text: string): string => ' '.repeat(text.length);

/** Anything larger was not copied out of a source file, and would only take time. */
export function mayBePasted(lines: readonly string[]): boolean {
  return (
    lines.every(({ length }) => length <= MAX_LINE_CHARACTERS) &&
    lines.join('').length <= MAX_CHARACTERS
  );
}

function wordsIn(line: string): string[] {
  return line.match(/[\p{L}\d_.-]+/gu) ?? [];
}

function isTableLine(line: string): boolean {
  const words = wordsIn(line.replace(/^\W+/, ''));
  return words.some(isStrokeLike) || words.filter(isCommon).length > 1;
}

/** Full-width letters, digits and punctuation, and the strokes of drawn boxes. */
export function withPlainCharacters(text: string): string {
  return text
    .replace(/[！-～]/g, (character) => character.normalize('NFKC'))
    .replaceAll('、', ',')
    .replace(/[│┃║┆┊╎¦]/g, '|')
    .replace(/[─-╿]/g, '-');
}

/** `#`, `;` and `--` can be cells too, so they count as comment markers only if every line starts with one. */
function withoutCommentMarkers(lines: readonly string[]): string[] {
  const isMarked = (line: string): boolean => LINE_MARKER.test(line) || BLOCK_OPENING.test(line);
  const tableLines = lines.filter(isTableLine);
  const rows = tableLines.filter((line) => wordsIn(line).some(isStrokeLike));
  const isComment =
    rows.length > 0 &&
    (tableLines.every(isMarked) || rows.every((line) => /^\s*(?:\/\/|\*\s)/.test(line)));
  return lines.map((line) => {
    const opened = line.replace(BLOCK_OPENING, blank);
    const isHeaderComment = /^\s*\/\//.test(line);
    const bare =
      opened === line && (isComment || isHeaderComment) ? line.replace(LINE_MARKER, blank) : opened;
    return bare.replace(BLOCK_CLOSING, '');
  });
}

function withoutTrailingNote(line: string): string {
  const [note] = TRAILING_NOTE.exec(line) ?? [''];
  const kept = line.slice(0, line.length - note.length);
  const isNote =
    wordsIn(kept).some(isStrokeLike) &&
    /[\p{L}\d]/u.test(note) &&
    !isStrokeLike(wordsIn(note).at(0) ?? '');
  return isNote ? kept : line;
}

function isRule(line: string): boolean {
  return /^[-=+_~*#|:.\s]*$/.test(line) && /[-=_~*#]{3}/.test(line);
}

/** `2:` is a colon on the glass, unless it starts line after line. */
function withoutLabelColons(lines: readonly string[]): readonly string[] {
  if (lines.filter((line) => LEADING_LABEL.test(line)).length < 2) return lines;
  return lines.map((line) =>
    line.replace(LEADING_LABEL, (label) => label.replace(/:|=>?|->/, blank)),
  );
}

/** A spreadsheet that took each line for one cell may save it in quotes. */
function withoutLineQuotes(lines: readonly string[]): readonly string[] {
  const areQuoted = lines.every((line) => /^(?:""[,;])?(?:"[^"]*")?\s*$/.test(line));
  return areQuoted ? lines.map((line) => line.replace(/^""[,;]|"/g, blank)) : lines;
}

export function tidyLines(lines: readonly string[]): readonly string[] {
  if (!mayBePasted(lines)) return lines;
  const bare = withoutCommentMarkers(withoutLineQuotes(lines)).map((line) =>
    isRule(line) ? '' : withoutTrailingNote(line).replace(ANNOTATION, blank),
  );
  return withoutLabelColons(bare);
}
