const { execFileSync } = require('node:child_process');

const quantile = (samples, share) =>
  samples.toSorted((left, right) => left - right)[Math.floor(share * (samples.length - 1))];
const median = (samples) => quantile(samples, 0.5);

/** The median of ratios to a baseline from the same round, and the middle half of them. */
function describeRatios(ratios) {
  const [lower, middle, upper] = [0.25, 0.5, 0.75].map((share) =>
    quantile(ratios, share).toFixed(2),
  );
  return `${middle}× (${lower} to ${upper})`;
}

/** One row of the table. `isMet` is left out for a figure that is only reported. */
function report(figure, measured, baseline, target, isMet) {
  console.log(
    `| ${figure} | ${measured} | ${baseline} | ${target} | ${isMet === undefined ? '' : isMet ? 'yes' : '**no**'} |`,
  );
}

/** Runs a figure's file again in a fresh process, and returns the JSON that it prints. */
function inFreshProcess(file, ...args) {
  return JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', file, ...args], { encoding: 'utf8' }),
  );
}

function heapBytes() {
  global.gc();
  global.gc();
  return process.memoryUsage().heapUsed;
}

function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

module.exports = { cpuMs, describeRatios, heapBytes, inFreshProcess, median, quantile, report };
