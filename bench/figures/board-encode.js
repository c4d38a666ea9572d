const { BOARD_PARTS } = require('../support/boards');
const { inFreshProcess, report } = require('../support/report');

const microsecondsOf = (subject, values) =>
  inFreshProcess(require.resolve('./encode'), subject, values);

const KINDS = ['whole', 'decimal'];
const inWords = (times) => times.map((time) => `${time.toFixed(2)} µs`).join(', ');

const five = KINDS.map((values) => microsecondsOf('johnnyFive', values));
for (const name of Object.keys(BOARD_PARTS)) {
  const own = KINDS.map((values) => microsecondsOf(name, values));
  report(
    `Values like 1234 and 12.34 to bytes, ${name}`,
    inWords(own),
    `johnny-five ${inWords(five)}`,
    'Under johnny-five',
    own.every((time, index) => time < five[index]),
  );
}
