const { setTimeout: sleep } = require('node:timers/promises');
const { Panel } = require('../../dist/lib/panel/panel');
const { planPanel } = require('../../dist/lib/panel/plan');
const { homeOf } = require('../../test/support/rig');
const { POLL_MS } = require('../support/boards');
const { boardFlow, withNodeRed } = require('../support/node-red');
const { bitBangedTransport, busOn } = require('../support/null-bus');
const { cpuMs, inFreshProcess, median, report } = require('../support/report');

const BOARD = 'tm1638-led-key';
/** V8 compiles, and tidies its heap, at no fixed time. The median of several windows leaves that out. */
const WINDOWS = 5;
const WINDOW_SECONDS = 4;

/** Each starts its work inside an idle Node-RED, and returns how to stop it. */
const SUBJECTS = {
  timer() {
    const timer = setInterval(() => {}, POLL_MS);
    return () => clearInterval(timer);
  },
  simulated: () => () => {},
  bitBanged() {
    const plan = planPanel({ board: BOARD, enablePin: 0 });
    const panel = new Panel(busOn(bitBangedTransport()), plan, homeOf());
    return () => {
      if (panel.fault) throw panel.fault;
      panel.close('hold');
    };
  },
};

const [subject] = process.argv.slice(2);
if (subject) {
  withNodeRed(subject === 'simulated' ? boardFlow(BOARD) : [], async () => {
    const stop = SUBJECTS[subject]();
    const percents = [];
    for (let window = 0; window < WINDOWS; window++) {
      const beforeMs = cpuMs();
      await sleep(1000 * WINDOW_SECONDS);
      percents.push((cpuMs() - beforeMs) / (10 * WINDOW_SECONDS));
    }
    stop();
    console.log(median(percents));
  });
} else {
  const timer = inFreshProcess(__filename, 'timer');
  for (const [each, label] of [
    ['bitBanged', 'bit-banged'],
    ['simulated', 'simulated'],
  ]) {
    const own = inFreshProcess(__filename, each);
    report(
      `An idle TM1638 panel, ${label}`,
      `${own.toFixed(2)}% of a core, ${(own / timer).toFixed(1)}×`,
      `A bare timer of ${POLL_MS} ms, ${timer.toFixed(2)}%`,
      '2×',
      own <= 2 * timer,
    );
  }
}
