import { range } from '../../../values/basic';
import { groupBy, longest, NO_COMMONS_WARNING, type Splitting, type TableCell } from '../table';
import { mayBePasted } from '../tidy';
import { isCommon, isPinLabel } from '../words';

// Tables that are source code: `{ "1F", "1G", "1E", "1D" }, // SEG1`.

interface CodeLine {
  row: number;
  items: string[];
  /** The pin or common that its comment or its index names. */
  label: string;
}

const COMMENT = /\/\*.*?\*\/|\/\/.*|(?:^|\s)(?:#|--\s).*/g;
const INDEX = /^\[? ?["']?(\w+)["']? ?\]? ?[=:] ?(?=[[{(])/;
const LABEL = /\b(?:com(?:mon)?|seg(?:ment)?|pin|s)[ _#]*\d+|(?<![\w[])\d+(?![\w\]])/gi;
const NOTHING = /^(?:0|0x0+|-1|nil|nullptr|unused|x+)$/i;

function readLine(line: string, index: number): CodeLine | undefined {
  const comments = line.match(COMMENT)?.join(' ') ?? '';
  const code = line.replace(COMMENT, ' ').replace(/\s+/g, ' ').trim();
  const items = code
    .replace(INDEX, '')
    .replace(/^[\s[{(]+/, '')
    .split(',')
    .map((item) => item.trim().replace(/(?<![\]}); ])[\]}); ]+$/, ''));
  while (items.at(-1) === '') items.pop();
  const isCode = comments !== '' || /^\s*[[{(]|,\s*$/.test(code) || INDEX.test(code);
  if (!isCode || items.length < 2 || /=/.test(items[0])) return undefined;
  const labels = comments.match(LABEL) ?? [];
  const label =
    labels.find((each) => /^\D/.test(each)) ?? labels.at(0) ?? INDEX.exec(code)?.[1] ?? '';
  return {
    row: index + 1,
    label,
    items: items.map((item) => item.replace(/^(["'])(.*)\1$/, '$2')),
  };
}

/** A name in code cannot start with a digit, so all have a prefix like `SEG_`. */
function prefixOf(names: readonly string[]): string {
  const prefixes = names.flatMap((name) => /^[A-Z_]*_/i.exec(name)?.[0] ?? []);
  const commonest = longest([...groupBy(prefixes, (prefix) => prefix).values()]);
  return commonest.length > names.length / 2 ? commonest[0] : '';
}

/** The line that names what each place in a row is: the commons, or the pins if the rows are commons. */
function headerOf(
  lines: readonly string[],
  rows: readonly CodeLine[],
  areCommons: boolean,
): string[] | undefined {
  const isOfOtherKind = (label: string): boolean => isCommon(label) !== areCommons;
  const others = lines.slice(0, rows[0].row - 1).filter((line) => !line.includes('='));
  return others
    .map((line) => line.match(LABEL)?.filter(isOfOtherKind) ?? [])
    .findLast(({ length }) => length > 1);
}

export function splitCode(lines: readonly string[]): Splitting {
  if (!mayBePasted(lines)) return { cells: [] };
  const rows = lines
    .flatMap((line, index) => readLine(line, index) ?? [])
    .filter(({ items }) => !items.some(isCommon));
  const width = longest(rows.map(({ items }) => items)).length;
  const startsWithPin = rows.every(({ items }) => isPinLabel(items[0]));
  if (rows.length < 2 || startsWithPin) return { cells: [] };

  const areCommons = rows.some(({ label }) => isCommon(label));
  const header = headerOf(lines, rows, areCommons);
  if (header && header.length !== width) return { cells: [] };
  const prefix = prefixOf(rows.flatMap(({ items }) => items));
  const nameOf = (item: string): string => {
    const name = item.startsWith(prefix) ? item.slice(prefix.length) : item;
    return NOTHING.test(name) ? '' : name;
  };
  const isGuessed = !header && !areCommons;
  const headings = isGuessed ? range(1, width).map((common) => `COM${common}`) : (header ?? []);
  const cellsOfRow = (row: number, texts: readonly string[]): TableCell[] =>
    texts.map((text, index) => ({ text, row, column: index + 1 }));
  return {
    cells: [
      ...cellsOfRow(0, ['', ...headings]),
      ...rows.flatMap(({ row, label, items }) => cellsOfRow(row, [label, ...items.map(nameOf)])),
    ],
    warning: isGuessed ? NO_COMMONS_WARNING : undefined,
  };
}
