const { setTimeout: sleep } = require('node:timers/promises');
const { CHIP_DEFAULTS } = require('../../dist/lib/chips/settings');
const { onTab, panelFlow, whenDone, withNodeRed } = require('../support/node-red');
const { inFreshProcess, median, quantile, report } = require('../support/report');

const SCAN_MS = 16.5;
const POLL_MS = CHIP_DEFAULTS.keyPollMs;
const PRESSES = 60;

const SET_POINT = onTab({
  id: 'menu',
  type: 'rohm-lcd-menu',
  chip: 'chip',
  items: [{ max: 1000 }],
});

/** Resolves, with the time, once the chip drives other segments than it does now. */
function whenLatched({ chip: { simulated } }) {
  const before = Buffer.from(simulated.outputs().lit);
  return new Promise((resolve) => {
    const stop = simulated.changed.listen(() => {
      // Reading the picture back is the benchmark's own work, and comes after the latch.
      const latchedMs = performance.now();
      if (before.equals(simulated.outputs().lit)) return;
      resolve(latchedMs);
      stop();
    });
  });
}

const [mode] = process.argv.slice(2);
if (mode) {
  withNodeRed(
    [
      ...panelFlow({ keyRows: 1, keyNames: { 26: 'up' }, sdoPin: mode === 'polled' ? '' : 24 }),
      ...(mode === 'menu' ? [SET_POINT] : []),
    ],
    async ({ node, panel }) => {
      if (mode === 'busy') {
        node('display').receive({ payload: 'A TEXT THAT SCROLLS' });
        node('port').receive({ payload: 100, transition: 8 });
      }
      const times = [];
      let requestedMs;
      panel.chip.simulated.requested.listen(() => (requestedMs = performance.now()));
      for (let press = 0; press < PRESSES; press++) {
        const arrived = mode === 'menu' ? whenLatched(panel) : whenDone(node('change'), 1);
        const startMs = performance.now();
        panel.chip.simulated.keys.set(26, true);
        const endMs = await arrived;
        times.push({ totalMs: endMs - startMs, ownMs: endMs - requestedMs });
        panel.chip.simulated.keys.set(26, false);
        // Uneven, so that presses fall at every point of the poll period.
        await sleep(90 + (press % POLL_MS));
      }
      console.log(JSON.stringify(times));
    },
  );
} else {
  for (const [each, label, limitMs] of [
    ['quiet', 'message, with `sdoPin`', 1.15 * SCAN_MS],
    ['busy', 'message, in a scroll and a fade', 1.15 * SCAN_MS],
    ['polled', 'message, polled', 1.15 * SCAN_MS + POLL_MS],
    ['menu', 'a new set point latched, with `sdoPin`', 1.15 * SCAN_MS],
  ]) {
    const times = inFreshProcess(__filename, each);
    const totalMs = median(times.map((time) => time.totalMs));
    // The simulated scan is a timer, which overshoots. The tail is taken from the request, so that it is the driver's alone.
    const ownMs = quantile(
      times.map((time) => time.ownMs),
      0.95,
    );
    report(
      `Key down to ${label}`,
      `${totalMs.toFixed(1)} ms; 95% within ${ownMs.toFixed(1)} of the request`,
      `The scan, ${SCAN_MS} ms`,
      `${limitMs.toFixed(1)} ms`,
      Math.max(totalMs, SCAN_MS + ownMs) <= limitMs,
    );
  }
}
