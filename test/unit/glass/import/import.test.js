const assert = require('node:assert/strict');
const fc = require('fast-check');
const { importPinTable, LcdError } = require('../../../..');
const { planPanel } = require('../../../../dist/lib/assembly/plan');
const { familiesWith } = require('../../../support/models');

/** A made-up glass: two digits, a dot after the first, and a bell. */
const ROWS = [
  ['PIN', 'COM1', 'COM2', 'COM3', 'COM4'],
  ['1', '1A', '1B', '1C', 'DP1'],
  ['2', '1F', '1G', '1E', '1D'],
  ['3', '2A', '2B', '2C', ''],
  ['4', '2F', '2G', '2E', '2D'],
  ['5', '', 'BELL', '', ''],
  ['6', 'COM1', '', '', ''],
  ['7', '', 'COM2', '', ''],
  ['8', '', '', 'COM3', ''],
  ['9', '', '', '', 'COM4'],
];
const FIELDS = {
  main: {
    type: 'text',
    cells: [
      {
        a: 'S1/COM1',
        b: 'S1/COM2',
        c: 'S1/COM3',
        d: 'S2/COM4',
        e: 'S2/COM3',
        f: 'S2/COM1',
        g: 'S2/COM2',
        dp: 'S1/COM4',
      },
      {
        a: 'S3/COM1',
        b: 'S3/COM2',
        c: 'S3/COM3',
        d: 'S4/COM4',
        e: 'S4/COM3',
        f: 'S4/COM1',
        g: 'S4/COM2',
      },
    ],
  },
  BELL: { type: 'icon', segments: ['S5/COM2'] },
};

const join = (rows, separator = ',') => rows.map((row) => row.join(separator)).join('\n');
const turned = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
const each = (rows, change) => rows.map((row) => row.map(change));
const dashed = (rows) => each(rows, (cell) => cell || '--');
const linedUp = (rows) =>
  join(
    each(rows, (cell) => cell.padEnd(7)),
    '',
  );
const CSV = join(ROWS);
const SEGMENT_ROWS = ROWS.slice(0, 6);
const utf16 = (text) => Buffer.from(text, 'utf16le');

/** A table with these names, four to a pin. */
function tableOf(names) {
  const all = names.split(' ');
  return join([
    ROWS[0],
    ...Array.from({ length: Math.ceil(all.length / 4) }, (_, pin) => [
      pin + 1,
      ...all.slice(4 * pin, 4 * pin + 4),
    ]),
  ]);
}
const digits = (count, first = 1) =>
  Array.from({ length: count }, (_, digit) =>
    [...'ABCDEFG'].map((stroke) => `${digit + first}${stroke}`).join(' '),
  ).join(' ');
const cellsWith = (mark, { glass }) =>
  glass.fields.main.cells.flatMap((cell, index) => (cell[mark] ? [index + 1] : []));

describe('importPinTable', () => {
  for (const [form, input] of Object.entries({
    commas: CSV,
    semicolons: join(ROWS, ';'),
    tabs: join(ROWS, '\t'),
    'quoted cells and CRLF': join(each(ROWS, (cell) => `"${cell}"`)).replaceAll('\n', '\r\n'),
    'single spaces': join(dashed(ROWS), ' '),
    'single spaces, with bare rows for the commons':
      `${join(dashed(SEGMENT_ROWS), ' ')}\n6 COM1\n7 COM2`
        .replace('PIN', 'LCD Pin')
        .replace('COM3', 'COM 3'),
    'single spaces and an empty corner': join(dashed(SEGMENT_ROWS), ' ').replace('PIN ', ''),
    'lined-up spaces with gaps': linedUp(ROWS),
    Markdown: [ROWS[0].map((cell) => `**${cell}**`), ROWS[0].map(() => ':---:'), ...ROWS.slice(1)]
      .map((row) => `| ${row.join(' | ')} |`)
      .join('\n'),
    'pins as columns': join(turned(ROWS)),
    'pins as columns, with lined-up spaces': linedUp(turned(ROWS)),
    'pins as columns, with single spaces': join(turned(dashed(ROWS)), ' '),
    'pins as columns, named only by the diagonal': join(turned(ROWS.slice(1))),
    'a UTF-8 BOM': Buffer.from(`\ufeff${CSV}`),
    'UTF-16 LE': utf16(`\ufeff${CSV}`),
    'UTF-16 BE': utf16(`\ufeff${CSV}`).swap16(),
    'UTF-16 with no BOM': utf16(CSV),
    'a title, blank rows and a footnote': `Glass 42, rev. B,,,\n\n${join(ROWS.flatMap((row) => [row, []]))}\nNote: seen from the front`,
    'extra columns': join(
      ROWS.map(([pin, first, ...rest], row) => [
        pin,
        first,
        row ? 'x y' : 'Remark',
        ...rest,
        row ? `J${row}` : 'Header',
      ]),
    ),
    'a header in two rows': join([
      ['PIN', 'COM', '', '', ''],
      ['', '1', '2', '3', '4'],
      ...SEGMENT_ROWS.slice(1),
    ]),
    'a header repeated at a page break': join([...ROWS.slice(0, 3), ROWS[0], ...ROWS.slice(3)]),
    'two blocks side by side': join([
      [...ROWS[0], ...ROWS[0]],
      [...ROWS[1], ...ROWS[5]],
      [...ROWS[2], ...ROWS[4]],
      ROWS[3],
    ]),
    'two blocks one under the other': `${join(turned(ROWS.slice(0, 3)))}\n\n${join(turned([ROWS[0], ...ROWS.slice(3, 6)]))}`,
    'lower case': CSV.toLowerCase().replace('bell', 'BELL'),
    'commons from 0': CSV.replace(/COM(\d)/g, (_, number) => `COM${number - 1}`),
    'commons in falling order': join(ROWS.map(([pin, ...rest]) => [pin, ...rest.reverse()])),
    'pins in falling order': join([ROWS[0], ...ROWS.slice(1).reverse()]),
    'per-pin lists': dashed(SEGMENT_ROWS)
      .slice(1)
      .map(([pin, ...names]) => `SEG${pin}: ${names.join('/')}`)
      .join('\n'),
    'A1 for 1A': CSV.replace(/\b(\d)([A-G])\b/g, '$2$1'),
    'digits from 0': CSV.replace(
      /\b(\d)([A-G])\b/g,
      (_, digit, stroke) => digit - 1 + stroke,
    ).replace('DP1', 'DP0'),
    ...Object.fromEntries(
      ['1DP', 'P1', '1P', '1.', 'D.P.1', '1H', 'DP'].map((dot) => [
        `a dot written ${dot}`,
        CSV.replace('DP1', dot),
      ]),
    ),
  })) {
    it(`reads ${form}`, () =>
      assert.deepEqual(importPinTable(input, { model: 'BU97530KVT' }).glass, {
        version: 1,
        fields: FIELDS,
      }));
  }

  it('reads a Windows code page with a warning, and another one on request', () => {
    const bytes = Buffer.from(CSV.replace('BELL', '\xb0\xc4'), 'latin1');
    assert.ok(importPinTable(bytes).glass.fields['°Ä']);
    assert.match(importPinTable(bytes).warnings.join(), /not UTF-8/);
    assert.ok(importPinTable(bytes, { encoding: 'windows-1251' }).glass.fields['°Д']);
  });

  it('reads a static glass, and gives the duty for it', () => {
    const { glass, commons } = importPinTable(
      `PIN,SEGMENT\n1,COM\n${digits(1)
        .split(' ')
        .map((name, pin) => `${pin + 2},${name}`)
        .join('\n')}`,
      { model: 'BU9798KV' },
    );
    assert.deepEqual(
      [commons, glass.fields.main.cells[0].g, Object.keys(glass.fields)],
      [1, 'SEG6/COM0', ['main']],
    );
  });

  it('names what it leaves out', () => {
    assert.match(
      importPinTable(`My glass\n${CSV}\nmind the gap`).warnings.join(),
      /"My glass" \(row 1, column 1\), "mind the gap" \(row 12, column 1\)/,
    );
  });

  it("wires to the chip's free pins in order, or as the user says", () => {
    const bell = (options) => importPinTable(CSV, options).glass.fields.BELL.segments[0];
    assert.equal(bell({ model: 'BU97601FV-M', ports: [{ port: 'P2' }] }), 'S11/COM2');
    assert.equal(bell({ model: 'BU9798GUW' }), 'SEG4/COM1');
    assert.equal(bell({ wiring: { 5: 'S40', COM2: 'COM4' } }), 'S40/COM4');
    assert.equal(bell({ wiring: { 1: 5 } }), 'S4/COM2');
    assert.throws(() => bell({ wiring: { 1: 'S7', 2: 'S7' } }), {
      code: 'PIN_CONFLICT',
      message: /S7.*"1".*"2"/,
    });
    assert.throws(() => bell({ keyRows: 1, wiring: { 1: 'S84' } }), { code: 'BAD_ADDRESS' });
  });

  it('guesses the digit order and the colons, says so, and lets the user settle them', () => {
    const table = tableOf(`${digits(6)} COL1 COL2`);
    const guessed = importPinTable(table);
    assert.deepEqual(cellsWith('colon', guessed), [2, 4]);
    assert.match(
      guessed.warnings.join(),
      /"COL1" was put after digit 2.*lowest number was taken to be on the left/,
    );
    const settled = importPinTable(table, {
      digitOrder: 'right-to-left',
      marks: { col1: 3, COL2: 0 },
    });
    assert.deepEqual(
      [cellsWith('colon', settled), settled.glass.fields.COL2.type, settled.warnings],
      [[3], 'icon', []],
    );
    assert.equal(settled.glass.fields.main.cells[5].a, 'S1/COM1');
    assert.deepEqual(cellsWith('colon', importPinTable(tableOf(`${digits(4)} :`))), [2]);
    assert.deepEqual(cellsWith('colon', importPinTable(tableOf(`${digits(4)} 3:`))), [3]);
  });

  for (const [lettering, letters, isLikeliest] of [
    ['adafruit', 'G1 G2 H J K L M N', true],
    ['tm16xx', 'G1 G2 H J K N M L', false],
    ['linux', 'G1 G2 H I J K L M', true],
    ['vim-878', 'G K H I J N M L', true],
    ['g-k-from-left', 'G K H I J L M N', false],
    ['st-discovery', 'G M H J K Q P N', true],
  ]) {
    it(`reads the ${lettering} lettering ${isLikeliest ? 'by itself, with a warning' : 'on request'}`, () => {
      const { glass, warnings } = importPinTable(
        tableOf(`${letters} A B C D E F`.replace(/\S+/g, '1$&')),
        isLikeliest ? {} : { lettering },
      );
      const [cell] = glass.fields.main.cells;
      assert.deepEqual(
        ['g1', 'g2', 'h', 'j', 'k', 'l', 'm', 'n'].map((stroke) => cell[stroke]),
        [1, 2].flatMap((pin) => [1, 2, 3, 4].map((common) => `S${pin}/COM${common}`)),
      );
      assert.equal(warnings.join().includes(lettering), isLikeliest);
    });
  }

  it('reads sixteen segments, and a half digit on one segment', () => {
    assert.equal(
      Object.keys(
        importPinTable(tableOf('A1 A2 B C D1 D2 E F G1 G2 H J K L M N'.replace(/\S+/g, '1$&')))
          .glass.fields.main.cells[0],
      ).length,
      16,
    );
    assert.deepEqual(importPinTable(tableOf(`1BC ${digits(1, 2)}`)).glass.fields.main.cells[0], {
      b: 'S1/COM1',
      c: 'S1/COM1',
    });
  });

  it('makes a numbered run a bar only if asked', () => {
    const table = tableOf('T10 T2 T1 4G');
    assert.deepEqual(Object.keys(importPinTable(table).glass.fields), ['4G', 'T1', 'T2', 'T10']);
    assert.deepEqual(importPinTable(table, { bars: ['t'] }).glass.fields.T, {
      type: 'bar',
      segments: ['S1/COM3', 'S1/COM2', 'S1/COM1'],
    });
  });

  it('keeps markup and __proto__ as plain names', () => {
    const { glass } = importPinTable(tableOf(`${digits(1)} __proto__ <b>x</b> main`));
    assert.deepEqual(Object.keys(glass.fields).sort(), ['<b>x</b>', '__proto__', 'main', 'main_']);
    assert.equal(Object.getPrototypeOf(glass.fields), Object.prototype);
  });

  for (const [cause, input, options, message] of [
    [
      'a name used twice',
      CSV.replace('2G', '1g'),
      {},
      /row 5, column 3: "1g" is used twice; it is also in row 3, column 3/,
    ],
    [
      'a segment under two names',
      CSV.replace('BELL', '1P'),
      {},
      /row 6, column 3: "1P" is the same segment as "DP1" in row 2, column 5/,
    ],
    [
      'a pin listed twice',
      CSV.replace('\n4,', '\n3,'),
      {},
      /row 5, column 2: pin "3" is listed twice/,
    ],
    ['a common used twice', CSV.replaceAll('COM3', 'COM2'), {}, /row 1, column 4: COM2 heads two/],
    [
      'too many commons',
      'PIN,COM1,COM2,COM3,COM4,COM5\n1,1A,1B,1C,1D,1E',
      { model: 'BU9798KV' },
      /row 1, column 6: the glass has 5 commons, and the BU9798KV drives at most 4/,
    ],
    [
      'a list with too many commons',
      'SEG1: 1A/1B/1C/1D/1E/1F',
      {},
      /row 1, column 7: the glass has 6 commons/,
    ],
    ['more commons than the duty', CSV, { commons: 3 }, /row 1, column 5:.*is set to 3/],
    [
      'too many pins',
      tableOf(digits(17)),
      { model: 'BU97601FV-M' },
      /row 31, column 2: the glass has 30 segment pins, and the BU97601FV-M has 29 free/,
    ],
    [
      'a cell that has slipped',
      CSV.replace('2E,2D', '2E,,2D'),
      {},
      /row 5, column 6: "2D" looks like a segment/,
    ],
    [
      'a short row parted by single spaces',
      join(dashed(SEGMENT_ROWS), ' ').replace('2B ', ''),
      {},
      /row 4, column 2: this row has a different number/,
    ],
    ['no header', join(SEGMENT_ROWS.slice(1)), {}, /No pin table was found/],
    ['nothing', '', {}, /No pin table was found/],
    ['a workbook', Buffer.from('PK\x03\x04rest'), {}, /save it as CSV/],
    ['a table over 1 MB', CSV + ' '.repeat(1_100_000), {}, /limit is 1 MB/],
    ['a table of endless entries', 'x,'.repeat(400_000), {}, /far more than any glass/],
    ['endless separators', ',;\t|/\n'.repeat(150_000), {}, /far more than any glass/],
    ['an endless name', CSV.replace('BELL', 'x'.repeat(101)), {}, /row 6, column 3:.*too long/],
    ['another type', { rows: ROWS }, {}, /Allowed: text or bytes/],
  ]) {
    it(`refuses ${cause}`, () =>
      assert.throws(() => importPinTable(input, options), { code: 'BAD_TABLE', message }));
  }

  it('answers any mangled table with a glass that works or a named error', () => {
    const bits = fc.oneof(
      fc.constantFrom(
        ',',
        ';',
        '\n',
        '\t',
        ' ',
        '  ',
        '|',
        '/',
        '"',
        'COM',
        'COM9',
        '1A',
        'DP',
        ':',
        '__proto__',
        '99',
        '\0',
      ),
      fc.string({ unit: 'binary', maxLength: 3 }),
    );
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.oneof(bits, fc.constant(''))), {
      minLength: 1,
      maxLength: 6,
    });
    const tables = fc.constantFrom(
      CSV,
      join(turned(ROWS), ';'),
      linedUp(ROWS),
      join(dashed(ROWS), ' '),
      tableOf(`${digits(4)} COL 1P 2P B1 B2`),
    );
    const outcomes = new Set();
    fc.assert(
      fc.property(
        tables,
        edits,
        fc.constantFrom(...familiesWith(({ commons }) => commons.includes(4))),
        fc.boolean(),
        (table, changes, model, bars) => {
          const mangled = changes.reduce(
            (text, [at, cut, added]) =>
              text.slice(0, at % (text.length + 1)) +
              added +
              text.slice((at % (text.length + 1)) + cut),
            table,
          );
          let result;
          try {
            result = importPinTable(bars ? mangled : Buffer.from(mangled), { model, bars });
          } catch (error) {
            assert.ok(error instanceof LcdError && error.code === 'BAD_TABLE', error);
          }
          outcomes.add(typeof result);
          if (result) assert.ok(planPanel({ model, ...result }).glass.fields.size > 0);
        },
      ),
      { seed: 878, numRuns: 1500 },
    );
    assert.equal(outcomes.size, 2);
  });
});
