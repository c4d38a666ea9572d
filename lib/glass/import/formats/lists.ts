import { quote } from '../../../base/errors';
import { range } from '../../../values/basic';
import { best, cellsOf, longest, NO_COMMONS_WARNING, type Splitting } from '../table';
import { mayBePasted, tidyLines } from '../tidy';
import { isCommon, isStrokeLike } from '../words';

// Tables with a list for each pin, like "SEG2: P6/1F/1G/1E". They often have no header.

const BARE_LIST = /^\s*([^\s:=/]+(?: \d+)?)\s*[:=,;\s]\s*(\S[^/]*\/.*)$/;
const PIN_AND_REST = /^[\s|]*((?:[a-z]+ )?\w*\d+)\W(.*)$/i;
const LIST_OF_WORDS = /[^\s/|,;]+(?: *\/ *[^\s/|,;]*)+/g;
const BRACKETED_LIST = /[([{]([^()[\]{},/]*[,/][^()[\]{}]*)[)\]}]/g;
/** COM1, or COM1/2/3/4. */
const COMMONS = /\bcom ?\d+(?: ?\/ ?\d+)*/gi;

const strokeCount = (text: string): number => text.split(/\W+/).filter(isStrokeLike).length;

function commonsIn(line: string): string[] {
  const numbers = line.match(COMMONS)?.join().match(/\d+/g) ?? [];
  return numbers.map((number) => `COM${number}`);
}

/** Puts a header over the lists: the commons as some line names them, or else in rising order. */
function withHeader(rows: readonly string[][], lines: readonly string[]): Splitting {
  const cells = cellsOf(rows);
  if (cells.some(({ text, column }) => column > 1 && isCommon(text.trim()))) return { cells };
  const width = longest(rows).length - 1;
  const named = lines.map(commonsIn).find(({ length }) => length === width);
  const commons = named ?? range(1, width).map((common) => `COM${common}`);
  const header = commons.map((text, index) => ({ text, row: 0, column: index + 2 }));
  return { cells: [...header, ...cells], warning: named ? undefined : NO_COMMONS_WARNING };
}

/** Each line is a pin and its list and nothing else, so a name may hold spaces. */
export function splitBareLists(lines: readonly string[]): Splitting {
  const rows = lines.map((line) => {
    const match = line.length < 1000 ? BARE_LIST.exec(line) : null;
    return match ? [match[1], ...match[2].split('/')] : [line];
  });
  return withHeader(rows, mayBePasted(lines) ? lines : []);
}

function listAmongWords(line: string): { texts: string[]; note: string } {
  const [, pin = '', rest = ''] = PIN_AND_REST.exec(line) ?? [];
  const list = best(rest.match(LIST_OF_WORDS) ?? [], strokeCount);
  if (list === undefined) return { texts: [line], note: '' };
  return { texts: [pin, ...list.split('/')], note: rest.replace(list, '').trim() };
}

/** The list may be in brackets, and have other words before and after it: "1  PA4  (1F/1G/1E/1D)". */
export function splitListsAmongWords(pastedLines: readonly string[]): Splitting {
  if (!mayBePasted(pastedLines)) return { cells: [] };
  const withoutBrackets = pastedLines.map((line) =>
    line.replace(BRACKETED_LIST, (_, list: string) => `  ${list.replaceAll(',', '/').trim()}  `),
  );
  const lists = tidyLines(withoutBrackets).map(listAmongWords);
  const rows = lists.map(({ texts }) => texts);
  // A line with strokes outside its list is of another form, and they would be lost.
  const strays = lists.map(({ texts, note }) => (texts.length > 1 ? note : texts[0]));
  if (strays.some((text) => strokeCount(text) > 1)) return { cells: [] };
  const { cells, warning = '' } = withHeader(rows, pastedLines);
  const notes = lists.filter(({ note }) => note !== '').map(({ note }) => quote(note));
  const ofNotes =
    notes.length > 0
      ? `The words beside the lists, such as ${notes[0]}, were taken for notes.`
      : '';
  return { cells, warning: `${warning} ${ofNotes}`.trim() };
}
