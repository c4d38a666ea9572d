const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { modelNamed } = require('../../dist/lib/chips/models');
const { packageNumberOf } = require('../../dist/lib/model/facts');

const folder = path.join(process.env.REFERENCE_FOLDER, '..', 'datasheets');

/** The text of a part's pin table, from its title to what follows it, in capitals and on one line. */
function pinTable(file, from, to) {
  const text = fs
    .readFileSync(path.join(folder, file), 'utf8')
    .replace(/<br>|\|/g, ' ')
    .replace(/\s+/g, ' ')
    .toUpperCase();
  const start = text.search(from);
  return text.slice(start, start + 100 + text.slice(start + 100).search(to));
}

const NAME = String.raw`(?:[A-Z]+\d*/)*(?:S\d+|SEG\d+|COM\d|SCE|SCL|SDI|SDO|SD|CSB|INHB|VDD|VSS\d?|VLCD|TEST1|CLKIN|PWMOUT)(?:/[A-Z]+\d+)*`;
/** One or more names or runs of names, and then as many numbers or runs of numbers. */
const ROW = new RegExp(
  String.raw`(?<![\w/])((?:${NAME}(?: TO (?:${NAME}|\d+))? )+)((?:[1-9]\d*(?: TO ?\d+)? )+)`,
  'g',
);

const run = (first, last = first) =>
  Array.from({ length: last - first + 1 }, (_, index) => Number(first) + index);

function namesIn(text) {
  const ownName = (name) => name.split('/').find((part) => /^S\d+$/.test(part)) ?? name;
  return [...text.matchAll(/(\S+)(?: TO (\S+))?/g)].flatMap(([, first, last]) => {
    if (!last) return ownName(first);
    const [, prefix, from] = /^(\D+)(\d+)$/.exec(ownName(first));
    return run(from, /\d+$/.exec(ownName(last))[0]).map((number) => prefix + number);
  });
}

function numbersIn(text, nameRuns) {
  const runs = [...text.matchAll(/(\d+)(?: TO ?(\d+))?/g)].map(([, first, last]) =>
    run(first, last),
  );
  // "S5 to S10: 1 to 2, 37 to 40" goes round the package's corner, since S11 is pin 3.
  return (nameRuns === 1 ? runs.reverse() : runs).flat();
}

describe("the wiring sheet's pin numbers", () => {
  for (const [name, count, table] of [
    [
      'BU97530KVT-M',
      100,
      () => pinTable('bu97530kvt-m.txt', /IN DESCRIPTION <U>/, /EQUIVALENT CIRCUIT/),
    ],
    [
      'BU97530KVT',
      100,
      () => pinTable('bu97530kvt.txt', /PIN DESCRIPTION SYMBOL/, /EQUIVALENT CIRCUIT/),
    ],
    ['BU97600FV-M', 40, () => pinTable('bu97600.txt', /BU97600FV-M SYMBOL PIN NO/, /8\/60/)],
    ['BU97600FUV-M', 48, () => pinTable('bu97600.txt', /BU97600FUV-M SYMBOL PIN NO/, /9\/60/)],
    [
      'BU97601FV-M',
      40,
      () => pinTable('bu97601fv-m.txt', /PIN DESCRIPTION SYMBOL/, /EQUIVALENCE CIRCUIT/),
    ],
    ['BU9798KV', 64, () => pinTable('bu9798.txt', /TABLE 1 PIN DESCRIPTION/, /FIGURE 4/)],
  ]) {
    it(`are the datasheet's for all ${count} pins of the ${name}`, () => {
      const listed = [...table().matchAll(ROW)].flatMap(([, names, numbers]) => {
        const all = numbersIn(numbers, names.match(/\S+ TO \S+/g)?.length);
        // The row before may end in a name too: what to tie its pin to when it is unused.
        return namesIn(names)
          .slice(-all.length)
          .map((pin, index) => [pin.replace('INHB', 'INHb'), all[index]]);
      });
      assert.deepEqual(
        listed.map(([, number]) => number).sort((left, right) => left - right),
        run(1, count),
      );
      assert.deepEqual(
        listed.map(([pin]) => [pin, packageNumberOf(modelNamed(name), pin)]),
        listed,
      );
    });
  }
});
