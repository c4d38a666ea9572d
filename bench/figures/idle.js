const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { panelFlow, withNodeRed } = require('../support/node-red');
const { cpuMs, inFreshProcess, median, report } = require('../support/report');

/** V8 tidies its heap once, at no fixed time. The median of several windows leaves that out. */
const WINDOWS = 5;
const WINDOW_SECONDS = 6;

/** How often the main thread has gone to sleep. Linux only. */
const sleeps = () =>
  Number(
    /^voluntary_ctxt_switches:\s+(\d+)/m.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1],
  );

const [mode] = process.argv.slice(2);
if (mode) {
  withNodeRed(
    mode === 'empty' ? [] : panelFlow({ keyRows: 1, sdoPin: mode === 'watched' ? 24 : '' }),
    async () => {
      const [wakeUps, percents] = [[], []];
      for (let window = 0; window < WINDOWS; window++) {
        const before = [sleeps(), cpuMs()];
        await sleep(1000 * WINDOW_SECONDS);
        wakeUps.push((sleeps() - before[0]) / WINDOW_SECONDS);
        percents.push((cpuMs() - before[1]) / (10 * WINDOW_SECONDS));
      }
      console.log(JSON.stringify({ wakeUps: median(wakeUps), percent: median(percents) }));
    },
  );
} else {
  const [empty, watched, polled] = ['empty', 'watched', 'polled'].map((each) =>
    inFreshProcess(__filename, each),
  );
  report(
    'Idle wake-ups a second, with `sdoPin`',
    watched.wakeUps.toFixed(2),
    `Empty flow ${empty.wakeUps.toFixed(2)}`,
    '1',
    watched.wakeUps <= 1,
  );
  report(
    'Idle share of a core, polling',
    `${polled.percent.toFixed(2)}%`,
    `Empty flow ${empty.percent.toFixed(2)}%`,
    'Under 1%',
    polled.percent < 1,
  );
}
