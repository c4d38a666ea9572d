import Papa from 'papaparse';
import { splitCode } from './code';
import { splitBareLists, splitListsAmongWords } from './lists';
import { splitAtSpaces } from './spaces';
import { cellsOf, type Splitting, type TableCell, tableError } from '../table';
import { mayBePasted, tidyLines, withPlainCharacters } from '../tidy';
import { isEmptyMark } from '../words';

/** The largest glass has 445 segments. This keeps every later step quick on a file that is no pin table. */
const MAX_CELLS = 20_000;
/** Whatever could become a cell in any of the splittings, for counting against the limit. */
const ENTRY = /[^\s,;|/]+|[|/]|, ?[;\t]|; ?[,\t]/g;

/** Without Markdown's emphasis, or the quoting that keeps a spreadsheet from reading a name as a number. */
function unwrap(text: string): string {
  if (/^\w+$/.test(text)) return text;
  return text
    .trim()
    .replace(/^(?:\*\*(.+)\*\*|`(.+)`|="(.*)"|["“](.*)["”]|'(.+)'|'(\w.*))$/, '$1$2$3$4$5$6')
    .replace(/\s+/g, ' ')
    .trim();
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
    text.includes('/') ? splitBareLists(lines) : { cells: [] },
    splitCode(pastedLines),
    splitListsAmongWords(pastedLines),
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
