const assert = require('node:assert/strict');
const fc = require('fast-check');
const { importPinTable, LcdError } = require('../../../..');
const { gridOf, markedTable } = require('../../../../dist/lib/glass/import/grid');
const { planPanel } = require('../../../../dist/lib/assembly/plan');
const { CSV, FORMS, GLASS, PINS } = require('../../../support/pasted-tables');

const guessesOrder = (table) =>
  importPinTable(table).warnings.some((warning) => /order is a guess/.test(warning));

describe('a pasted pin table', () => {
  for (const [form, table] of Object.entries(FORMS)) {
    it(`reads as ${form}`, () =>
      assert.deepEqual([importPinTable(table).glass, guessesOrder(table)], [GLASS, false]));
  }

  it('has two strokes on one segment as 1E.1F', () => {
    const [cell] = importPinTable(CSV.replace('1F', '1E.1F').replace(',1E,', ',,')).glass.fields
      .main.cells;
    assert.deepEqual([cell.e, cell.f], ['S2/COM1', 'S2/COM1']);
  });

  it('keeps as icons the names that only look like strokes or remarks', () => {
    const { fields } = importPinTable(`${CSV}\n5,CH1-A,CH1-B,BAT (low),P1 (pump)`).glass;
    assert.deepEqual(Object.keys(fields).sort(), [
      'BAT (low)',
      'BELL',
      'CH1-A',
      'CH1-B',
      'P1 (pump)',
      'main',
    ]);
  });

  it('keeps the spaces in the names of a bare list', () => {
    const { fields } = importPinTable('S1: 1A/1B/1C/LOW BAT\nS2: 1F/1G/1E/1D').glass;
    assert.deepEqual(Object.keys(fields), ['main', 'LOW BAT']);
  });

  it('keeps a name with a space in one cell, though it pushes its row out of line', () => {
    const { fields } = importPinTable(FORMS['turned behind ; '].replace('2C', 'LOW BAT')).glass;
    assert.deepEqual([fields['LOW BAT'].segments, fields.BELL], [['S3/COM3'], GLASS.fields.BELL]);
  });

  it('says that it took the words beside a list for notes, and that it guessed the commons', () => {
    const warningsOf = (form) => importPinTable(FORMS[form]).warnings.join();
    assert.match(warningsOf('lists with words after them'), /no commons.*"on the top\/left edge"/);
    assert.doesNotMatch(warningsOf('lists with falling commons in a note'), /no commons/);
  });

  for (const [cause, table] of Object.entries({
    'a row that has slipped to the left': FORMS['turned behind ; '].replace('2E', ''),
    'two lists on a line': 'S1: 1A/1B/1C/DP1 and S2: 1F/1G/1E/1D',
    'fewer commons in a wordy header than columns': FORMS['words in the header'].replace(
      ' COM4',
      '',
    ),
    'icons out of line under a wordy header': `${FORMS['words in the header']}\n5      red    UP  DN`,
  })) {
    it(`is refused with ${cause}`, () =>
      assert.throws(() => importPinTable(table), { code: 'BAD_TABLE' }));
  }

  it('warns of a dot whose number disagrees with its pin, until the user places it', () => {
    const ofDots = (table, options) =>
      importPinTable(table, options).warnings.filter((warning) => warning.includes('DP'));
    const table = CSV.replace('DP1', 'DP2');
    assert.match(ofDots(table).join(), /"DP2" was put after digit 2/);
    assert.equal(importPinTable(table).glass.fields.main.cells[1].dp, 'S1/COM4');
    assert.deepEqual(ofDots(table, { marks: { DP2: 1 } }), []);
    assert.deepEqual(ofDots(`${CSV}\n5,DP2,,,`), []);
  });

  it('warns of every pin order that it had to guess', () => {
    const unnumbered = ['COM1,COM2,COM3,COM4', ...PINS].join('\n');
    const tables = [
      unnumbered,
      CSV.replace('\n3,', '\n,'),
      CSV.replace('\n3,', '\nPB3,').replace(/\n(\d)/g, '\nPA$1'),
      PINS.map((names) => `{${names}},`).join('\n'),
    ];
    assert.deepEqual(tables.map(guessesOrder), [true, true, true, true]);
    assert.deepEqual(importPinTable(unnumbered).glass, GLASS);
  });

  it('that cannot be read is cut into a grid, and reads once that is marked', () => {
    const table = CSV.replace(/COM(\d)/g, 'Rückplatte $1');
    assert.throws(() => importPinTable(table), { code: 'BAD_TABLE' });
    const grid = gridOf(table);
    const lanes = ['pins', 'COM1', 'COM2', 'COM3', 'COM4'];
    const turned = grid[0].map((_, column) => grid.map((row) => row[column]));
    assert.deepEqual(
      importPinTable(markedTable(grid, { rows: ['skip'], columns: lanes })).glass,
      GLASS,
    );
    assert.deepEqual(
      importPinTable(markedTable(turned, { rows: lanes, columns: ['skip'] })).glass,
      GLASS,
    );
  });

  it('gives a glass that works or a named error, however it is damaged', function () {
    this.timeout(120000);
    const pieces = fc.constantFrom(
      ...'|,;:(){}[]#*/-"\n\t １'.split(''),
      '//',
      '/*',
      'COM2',
      '1A',
      'SEG9',
      '   ',
      '',
    );
    const edits = fc.array(fc.tuple(fc.nat(400), fc.nat(6), pieces), { maxLength: 6 });
    const check = (form, changes) => {
      const table = changes.reduce(
        (text, [at, count, piece]) =>
          text.slice(0, at % text.length) + piece + text.slice((at % text.length) + count),
        form,
      );
      let result;
      try {
        result = importPinTable(table);
      } catch (error) {
        assert.ok(error instanceof LcdError && error.code === 'BAD_TABLE', error.stack);
        assert.ok(Array.isArray(gridOf(table)));
        return;
      }
      assert.ok(planPanel(result).glass.fields.size > 0);
    };
    fc.assert(fc.property(fc.constantFrom(...Object.values(FORMS)), edits, check), {
      seed: 7,
      numRuns: Number(process.env.SOAK_RUNS ?? 600),
    });
  });
});
