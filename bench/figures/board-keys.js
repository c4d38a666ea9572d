const { setTimeout: sleep } = require('node:timers/promises');
const { DEBOUNCE_MS, POLL_MS } = require('../support/boards');
const { boardFlow, whenDone, withNodeRed } = require('../support/node-red');
const { median, quantile, report } = require('../support/report');

const PRESSES = 60;
const TARGET_MS = 35;

withNodeRed(boardFlow('tm1638-led-key'), async ({ node, panel }) => {
  const timesMs = [];
  for (let press = 0; press < PRESSES; press++) {
    const arrived = whenDone(node('change'), 1);
    const startMs = performance.now();
    panel.chip.simulated.keys.set(1, true);
    timesMs.push((await arrived) - startMs);
    panel.chip.simulated.keys.set(1, false);
    // Uneven, so that presses fall at every point of the poll period.
    await sleep(90 + (press % POLL_MS));
  }
  report(
    'TM1638 key down to message',
    `${median(timesMs).toFixed(1)} ms; 95% within ${quantile(timesMs, 0.95).toFixed(1)}`,
    `One poll and one debounce, ${POLL_MS + DEBOUNCE_MS} ms`,
    `${TARGET_MS} ms`,
    median(timesMs) <= TARGET_MS,
  );
});
