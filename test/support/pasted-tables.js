// One made-up glass of two digits, in the forms that tables take in source files and READMEs.
const COMMONS = ['COM1', 'COM2', 'COM3', 'COM4'];
const PINS = [
  ['1A', '1B', '1C', 'DP1'],
  ['1F', '1G', '1E', '1D'],
  ['2A', '2B', '2C', 'BELL'],
  ['2F', '2G', '2E', '2D'],
];
const cellOn = (first) => ({
  a: `S${first}/COM1`,
  b: `S${first}/COM2`,
  c: `S${first}/COM3`,
  d: `S${first + 1}/COM4`,
  e: `S${first + 1}/COM3`,
  f: `S${first + 1}/COM1`,
  g: `S${first + 1}/COM2`,
});
const GLASS = {
  version: 1,
  fields: {
    main: { type: 'text', cells: [{ ...cellOn(1), dp: 'S1/COM4' }, cellOn(3)] },
    BELL: { type: 'icon', segments: ['S3/COM4'] },
  },
};

/** The pins stand in falling order, so that a form whose numbers are lost comes out wrong. */
const falling = (label) => PINS.map((names, index) => [label(index + 1), ...names]).reverse();
const byPin = (label = String, corner = 'PIN') => [[corner, ...COMMONS], ...falling(label)];
const turned = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
const joined = (rows, separator) => rows.map((row) => row.join(separator)).join('\n');
const linedUp = (rows, separator = '', width = 7) =>
  joined(
    rows.map((row) => row.map((cell) => cell.padEnd(width))),
    separator,
  );
const eachLine = (text, change) => text.split('\n').map(change).join('\n');
const seg = (pin) => `SEG${pin}`;
const code = (rows, line) => rows.map(([label, ...names]) => line(label, names)).join('\n');
const quoted = (names) => names.map((name) => `"${name}"`).join(', ');

const CSV = joined(byPin(), ',');
const SHAPES = {
  commas: CSV,
  'lined up': linedUp(byPin()),
  turned: linedUp(turned(byPin(seg, ''))),
  'single spaces': joined(byPin(seg), ' '),
  bars: linedUp(byPin(), '| '),
};
const MARKERS = ['//', '/// ', '# ', '## ', '; ', '-- ', '% ', "' ", ' * ', '> ', 'REM ', '! '];

const FORMS = {
  ...Object.fromEntries(
    Object.entries(SHAPES).flatMap(([shape, text]) =>
      MARKERS.map((marker) => [
        `${shape} behind ${marker}`,
        eachLine(text, (line) => marker + line),
      ]),
    ),
  ),
  'a block comment': `/* ${linedUp(byPin()).replaceAll('\n', '\n * ')} */`,
  'a comment on each line': eachLine(linedUp(byPin()), (line) => `/* ${line} */`),
  'each line in quotes': eachLine(linedUp(byPin()), (line) => `"${line.trim()}"`),
  'a doc string': `"""\n${CSV}\n"""`,
  'a fenced block': `\`\`\`text\n${linedUp(byPin())}\n\`\`\``,
  'ASCII borders': `+---+---+\n${eachLine(linedUp(byPin(), '| '), (line) => `| ${line}|\n+===+===+`)}`,
  'double borders': `╔═══╦═══╗\n${eachLine(linedUp(byPin(), '║ '), (line) => `║ ${line}║`)}\n╚═══╩═══╝`,
  'one bar': eachLine(linedUp(turned(byPin())), (line) => `${line.slice(0, 6)}|${line.slice(6)}`),
  'rules of words': linedUp([byPin()[0], Array(5).fill('====='), ...falling(String)]),
  'pins with colons': joined(
    byPin((pin) => `Pin ${pin}:`, ''),
    '  ',
  ),
  'numbers with colons': linedUp(byPin((pin) => `${pin}:`, '')),
  'commons with colons and commas': code(
    turned(byPin(String, 'Pins')),
    (label, names) => `${label}: ${names.join(', ')}`,
  ),
  'a row of bits under the header': joined(
    [byPin()[0], ['', 'D3', 'D2', 'D1', 'D0'], ...falling(String)],
    ',',
  ),
  'a row of bits over the header': linedUp([['Bit', 'bit3', 'bit2', 'bit1', 'bit0'], ...byPin()]),
  'a header with a rule in it': `PIN,COM,,,\n-------\n,1,2,3,4\n${joined(falling(String), ',')}`,
  'two rows of pin names': linedUp([['RAM', '0x03', '0x02', '0x01', '0x00'], ...turned(byPin())]),
  'notes beside it': eachLine(
    linedUp(byPin(seg, '')),
    (line, row) => line + ['Remarks', 'right digit, 2A is its top', '', 'ram[1]', 'see above'][row],
  ),
  'notes beside it, turned': eachLine(
    linedUp(turned(byPin(seg, ''))),
    (line, row) => line + ['', '   --a--', '  f     b', '', 'the last row'][row],
  ),
  'comments beside it': eachLine(CSV, (line, row) =>
    row ? `${line}  # byte ${row}, low half` : line,
  ),
  'a C initialiser': `// ${COMMONS.join(' ')}\nconst char *map[4][4] = {\n${code(falling(seg), (label, names) => `  { ${quoted(names)} }, // ${label}`)}\n};`,
  'a C initialiser of macros': `/* ${COMMONS.join(', ')} */\n${code(falling(String), (label, names) => `  /* pin ${label} */ {${names.map((name) => `SEG_${name}`).join(', ')},},`)}`,
  'a C initialiser with indexes': `// ${COMMONS.join(' ')}\n${code(falling(String), (label, names) => `[${label}] = {${quoted(names)}},`)}`,
  'a flat C initialiser': `//  ${COMMONS.join('  ')}\n${code(falling(seg), (label, names) => `    ${names.join(',   ')},   // ${label}`)}`,
  'a C initialiser by common': `// SEG4 SEG3 SEG2 SEG1\n${code(turned(byPin(seg)).slice(1), (label, names) => `{${quoted(names)}}, /* ${label} */`)}`,
  'a Python list': `# ${COMMONS.join(' ')}\nMAP = [\n${code(falling(seg), (label, names) => `    [${quoted(names)}],  # ${label}`)}\n]`,
  'full-width characters': CSV.replace(/[!-~]/g, (character) =>
    String.fromCharCode(character.charCodeAt(0) + 0xfee0),
  ),
  'names like A0-a': CSV.replace(
    /\b(\d)([A-G])\b/g,
    (_, digit, stroke) => `A${digit - 1}-${stroke.toLowerCase()}`,
  ).replace('DP1', 'A0-dp'),
  'names like DIG1_A': linedUp(byPin(), ' ').replace(/\b(\d)([A-G]) {4}/g, 'DIG$1_$2'),
  ...Object.fromEntries(
    Object.entries({
      'lists in brackets after a port': (pin, names) =>
        `; ${pin}  RB${7 - pin}  (${names.join('/')})`,
      'lists in brackets after the pin': (pin, names) => `SEG${pin} (${names.join('/')})`,
      'lists in square brackets, with commas': (pin, names) =>
        `pin ${pin}  GPIO9  [${names.join(', ')}]`,
      'lists with words after them': (pin, names) =>
        `S${pin} = ${names.join('/')} on the top/left edge`,
      'lists with words before them': (pin, names) => `${pin}: RX/TX drives ${names.join(' / ')}`,
      'lists with falling commons in a note': (pin, names) =>
        `SEG${pin}: ${names.toReversed().join('/')} on COM4/3/2/1`,
    }).map(([form, line]) => [form, code(falling(String), line)]),
  ),
  'lists under a line that names falling commons': `Order: COM4, COM3, COM2, COM1\n${code(falling(seg), (label, names) => `${label}: ${names.toReversed().join('/')}`)}`,
  'words in the header': `glass pin  wire  what it lights with COM1 COM2 COM3 COM4 in turn\n${linedUp(falling(String).map(([pin, ...names]) => [pin, 'red', ...names]))}`,
  'rows in two parts': linedUp([
    ['pin', '', '', '5', '6', '7', '8', 'front', '4', '3', '2', '1'],
    ...turned(byPin())
      .slice(1)
      .map(([common, ...names], row) => [
        row === 0 ? 'plane' : '',
        common,
        '',
        ...COMMONS.map((each) => (each === common ? each : '')),
        '',
        ...names,
      ]),
  ]),
  'remarks in brackets': joined(byPin(), ' ').replace('DP1', 'DP1 (dot)').replace('1A', '1A (top)'),
};

module.exports = { CSV, FORMS, GLASS, PINS };
