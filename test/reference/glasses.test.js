const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { importPinTable, presetGlass } = require('../..');
const { modelsWith } = require('../support/models');
const { Rig } = require('../support/rig');

const folder = path.join(process.env.REFERENCE_FOLDER, '..', 'glasses');
const listed = [
  ...fs
    .readFileSync(path.join(folder, 'README.md'), 'utf8')
    .matchAll(/^\| `(.+)\.csv` \| (\d+) \|/gm),
];
const addressesOf = (glass) =>
  Object.values(glass.fields).flatMap(
    (field) => field.segments ?? field.cells.flatMap(Object.values),
  );

/** A text for each, from the notes on where its marks stand. */
const SAMPLES = {
  'lumex-lcd-s401m16kr': '1.2:3.4',
  gdc04212: '1.2:3.4',
  'ht1621-6digit-battery': '123.4.5.6',
  'stc-demo-6digit': '12:34:5.6',
  'vim-878': "1'2.345678.",
  'gh08172t-stm32-discovery': '1:2.3:4.56',
};

describe('one table in the forms that people paste', () => {
  const glassOf = (file) => importPinTable(fs.readFileSync(path.join(folder, file))).glass;
  const files = ['pasted', 'pasted-more'].flatMap((forms) =>
    fs.readdirSync(path.join(folder, forms)).map((name) => `${forms}/${name}`),
  );
  for (const file of files.filter((name) => name !== 'pasted/clean.txt')) {
    it(`${file} gives the glass of clean.txt`, () =>
      assert.deepEqual(glassOf(file), glassOf('pasted/clean.txt')));
  }
});

const hasRoomForAnyGlass = ({ commons, segmentPins }) =>
  commons.includes(4) && segmentPins.length >= 37;

describe('the pin tables of real glasses', () => {
  it('are all covered here', () =>
    assert.deepEqual(listed.map(([, name]) => name).sort(), Object.keys(SAMPLES).sort()));

  for (const [, name, count] of listed) {
    const bytes = fs.readFileSync(path.join(folder, `${name}.csv`));
    for (const model of modelsWith(hasRoomForAnyGlass)) {
      it(`${name} has ${count} segments on a ${model}, shows its sample, and matches its preset`, () => {
        const { glass } = importPinTable(bytes, { model, bars: true });
        assert.deepEqual(
          [addressesOf(glass).length, new Set(addressesOf(glass)).size],
          [Number(count), Number(count)],
        );
        assert.equal(new Rig({ model, glass }).show(SAMPLES[name]), SAMPLES[name]);
        assert.deepEqual(
          Object.values(presetGlass(name, { model }).fields),
          Object.values(glass.fields),
        );
      });
    }

    const rows = bytes
      .toString()
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','));
    const turned = rows[0].map((_, column) => rows.map((row) => row[column]));
    it(`${name} reads the same turned round, as Markdown, and lined up with spaces`, () => {
      for (const table of [rows, turned]) {
        for (const [start, separator, width] of [
          ['', '\t', 0],
          ['| ', ' | ', 0],
          ['', '', 14],
        ]) {
          const text = table
            .map((row) => start + row.map((cell) => cell.padEnd(width)).join(separator))
            .join('\n');
          assert.deepEqual(importPinTable(text).glass, importPinTable(bytes).glass, text);
        }
      }
    });
  }
});
