// Reads the record that board.c keeps.

/** Logged in place of a line's number, which then takes the place of the level. */
const MARKS = { pullUp: 100, contention: 101 };

function parseEdges(record) {
  return record
    .trim()
    .split('\n')
    .map((edge) => {
      const [timeNs, line, level] = edge.split(' ').map(Number);
      return { timeNs, line, level };
    });
}

/** `pins` gives the simulated chip's name for each line that is wired to it. */
function replayEdges(record, chip, pins) {
  for (const { timeNs, line, level } of parseEdges(record))
    if (pins[line]) chip.setPin(pins[line], level, timeNs);
}

/** For each time that `select` is low, the host's data at every rise of the clock, as 0s and 1s. */
function windowsOf(record, { clock, data, select }) {
  const levels = {};
  const windows = [];
  for (const { line, level } of parseEdges(record)) {
    const hasChanged = levels[line] === 1 - level;
    levels[line] = level;
    if (!hasChanged) continue;
    if (line === select && level === 0) windows.push([]);
    if (line === clock && level === 1 && levels[select] === 0) windows.at(-1)?.push(levels[data]);
  }
  return windows.map((bits) => bits.join(''));
}

module.exports = { MARKS, parseEdges, replayEdges, windowsOf };
