const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { CHIP_DEFAULTS } = require('../../dist/lib/chips/settings');
const { SimulatedTransport } = require('../../dist/lib/transport/simulated');
const HALL_PANEL = require('../../examples/hall-panel.json');
const { reportIdleCost } = require('../support/idle-cost');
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

const FLOWS = {
  empty: [],
  watched: panelFlow({ keyRows: 1, sdoPin: 24 }),
  hall: HALL_PANEL.map((node) => (node.type === 'rohm-lcd-chip' ? { ...node, sdoPin: 24 } : node)),
};

const [mode] = process.argv.slice(2);
if (mode) {
  withNodeRed(FLOWS[mode], async () => {
    const [wakeUps, percents] = [[], []];
    for (let window = 0; window < WINDOWS; window++) {
      const before = [sleeps(), cpuMs()];
      await sleep(1000 * WINDOW_SECONDS);
      wakeUps.push((sleeps() - before[0]) / WINDOW_SECONDS);
      percents.push((cpuMs() - before[1]) / (10 * WINDOW_SECONDS));
    }
    console.log(JSON.stringify({ wakeUps: median(wakeUps), percent: median(percents) }));
  });
} else {
  const [empty, watched, hall] = Object.keys(FLOWS).map((each) => inFreshProcess(__filename, each));
  report(
    'Idle wake-ups a second, with `sdoPin`',
    watched.wakeUps.toFixed(2),
    `Empty flow ${empty.wakeUps.toFixed(2)}`,
    '1',
    watched.wakeUps <= 1,
  );
  report(
    'The hall panel, idle, with `sdoPin`',
    `${hall.percent.toFixed(2)}% of a core, ${hall.wakeUps.toFixed(2)} wake-ups a second`,
    `Empty flow ${empty.percent.toFixed(2)}%, ${empty.wakeUps.toFixed(2)}`,
    'Under 0.5%',
    hall.percent < 0.5,
  );
  withNodeRed([], () =>
    reportIdleCost({
      figure: 'An idle panel, polled',
      chip: { keyRows: 1, refreshSeconds: 0 },
      createTransport: (clock) => new SimulatedTransport(clock),
      pollMs: CHIP_DEFAULTS.keyPollMs,
      mostRatio: 2,
    }),
  );
}
