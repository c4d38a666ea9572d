const { importPinTable } = require('../..');
const { FORMS } = require('../../test/support/pasted-tables');
const { report } = require('../support/report');

const MEGABYTE = 1e6;
const filledWith = (text, size) => text.repeat(Math.floor(size / Buffer.byteLength(text)));

/** Each form, and pieces that are hard on a pattern, repeated up to the importer's limits. */
function* tables() {
  for (const text of Object.values(FORMS))
    for (const size of [10000, 45000]) yield filledWith(`${text}\n`, size);
  for (const piece of [
    ' ',
    '*',
    '/*',
    '(',
    '1A ',
    '1A,',
    '{',
    '# ',
    '-',
    'COM1 ',
    '1',
    'A',
    '1:',
    ' /',
  ]) {
    yield filledWith(piece, MEGABYTE);
    yield filledWith(`${filledWith(piece, 990)}\n`, MEGABYTE);
    yield `COM1 COM2\n${filledWith(`1A ${filledWith(piece, 900)}x\n`, 0.9 * MEGABYTE)}`;
  }
}

let slowestMs = 0;
for (const table of tables()) {
  const startMs = performance.now();
  try {
    importPinTable(table);
  } catch (error) {
    if (error.code !== 'BAD_TABLE') throw error;
  }
  slowestMs = Math.max(slowestMs, performance.now() - startMs);
}
report(
  'The slowest of many huge or hostile pin tables',
  `${slowestMs.toFixed(0)} ms`,
  '',
  'Under 1 s',
  slowestMs < 1000,
);
