import Papa from 'papaparse';
import { splitCode } from './split-code';
import { splitAtSpaces } from './split-spaces';
import { NO_COMMONS_WARNING, type Splitting, type TableCell, tableError } from './table';
import { mayBePasted, tidyLines, withPlainCharacters } from './tidy';
import { isCommon, isEmptyMark } from './words';

/** The largest glass has 445 segments. This keeps every later step quick on a file that is no pin table. */
const MAX_CELLS = 20_000;
/** Whatever could become a cell in any of the splittings, for counting against the limit. */
const ENTRY = /[^\s,;|/]+|[|/]|, ?[;\t]|; ?[,\t]/g;
const PIN_LIST = /^\s*([^\s:=/]+(?: \d+)?)\s*[:=,;\s]\s*(\S[^/]*\/.*)$/;

/** Without Markdown's emphasis, or the quoting that keeps a spreadsheet from reading a name as a number. */
function unwrap(text: string): string {
  if (/^\w+$/.test(text)) return text;
  return text
    .trim()
    .replace(/^(?:\*\*(.+)\*\*|`(.+)`|="(.*)"|["“](.*)["”]|'(.+)'|'(\w.*))$/, '$1$2$3$4$5$6')
    .replace(/\s+/g, ' ')
    .trim();
}

function cellsOf(rows: readonly (readonly string[])[]): TableCell[] {
  return rows.flatMap((texts, row) =>
    texts.map((text, column) => ({ text, row: row + 1, column: column + 1 })),
  );
}

function splitDelimited(text: string, delimiter: string): TableCell[] {
  if (!text.includes(delimiter)) return [];
  const parsed = Papa.parse<string[]>(text, { delimiter, newline: '\n' });
  // A stray quote would swallow the rest of the table, so then quotes are taken as plain text.
  const swallows =
    parsed.errors.length > 0 ||
    parsed.data.some((row) => row.some((cell) => cell.includes('\n') && cell.includes(delimiter)));
  return cellsOf(swallows ? text.split('\n').map((line) => line.split(delimiter)) : parsed.data);
}

function splitMarkdown(lines: readonly string[]): TableCell[] {
  return cellsOf(lines.map((line) => line.trim().replace(/^\|/, '').split('|')));
}

/** Lines like "SEG2: P6/1F/1G/1E", which often have no header. */
function splitPinLists(lines: readonly string[]): Splitting {
  const cells = cellsOf(
    lines.map((line) => {
      const match = line.length < 1000 ? PIN_LIST.exec(line) : null;
      return match ? [match[1], ...match[2].split('/')] : [line];
    }),
  );
  if (cells.some(({ text, column }) => column > 1 && isCommon(text.trim()))) return { cells };
  const columns = new Set(cells.map(({ column }) => column).filter((column) => column > 1));
  const header = [...columns].map((column) => ({ text: `COM${column - 1}`, row: 0, column }));
  return { cells: [...header, ...cells], warning: NO_COMMONS_WARNING };
}

/** Every way that the text might be a table. The caller keeps the one that makes most sense. */
export function splitTable(pasted: string): Splitting[] {
  const plainText = withPlainCharacters(pasted);
  const pastedLines = plainText.split('\n');
  if (Math.max(pastedLines.length, plainText.match(ENTRY)?.length ?? 0) > MAX_CELLS) {
    throw tableError(
      `The table has over ${MAX_CELLS} rows or entries, far more than any glass has segments.`,
    );
  }
  const lines = tidyLines(pastedLines);
  const text = lines.join('\n');
  const withSpacesOnly =
    /[,;]/.test(text) && mayBePasted(lines)
      ? lines.map((line) => line.replace(/[|,;\t]/g, ' '))
      : [];
  const splittings: Splitting[] = [
    ...[',', ';', '\t'].map((delimiter) => ({ cells: splitDelimited(text, delimiter) })),
    { cells: text.includes('|') ? splitMarkdown(lines) : [] },
    ...splitAtSpaces(lines.map((line) => line.replaceAll('|', ' '))),
    text.includes('/') ? splitPinLists(lines) : { cells: [] },
    splitCode(pastedLines),
    ...splitAtSpaces(withSpacesOnly).map((splitting) => ({ ...splitting, isLastResort: true })),
  ];
  return splittings.map(({ cells, ...rest }) => ({
    ...rest,
    cells: cells
      .filter((cell) => cell.text !== '')
      .map((cell) => ({
        text: unwrap(cell.text),
        row: cell.row,
        column: cell.column,
        isAdrift: cell.isAdrift,
      }))
      .filter((cell) => !isEmptyMark(cell.text)),
  }));
}
