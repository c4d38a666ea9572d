const { setTimeout: sleep } = require('node:timers/promises');
const { openBus, presetGlass } = require('../..');
const { cpuMs, heapBytes, inFreshProcess, report } = require('../support/report');

const SECONDS = 5;

async function measure(count) {
  const [bus, glass] = [openBus(), presetGlass('plain-8')];
  const before = heapBytes();
  const panels = Array.from({ length: count }, () => bus.openPanel({ glass }));
  await Promise.all(
    panels.map((panel) =>
      panel.show('A TEXT THAT SCROLLS', { scrollStepMs: 50, scrollPauseMs: 0 }),
    ),
  );
  await sleep(1000 * SECONDS);
  const startMs = cpuMs();
  await sleep(1000 * SECONDS);
  console.log(
    JSON.stringify({ percent: (cpuMs() - startMs) / (10 * SECONDS), bytes: heapBytes() - before }),
  );
  for (const panel of panels) panel.close();
}

if (process.argv[2]) {
  measure(Number(process.argv[2]));
} else {
  const [few, many] = ['6', '64'].map((count) => inFreshProcess(__filename, count));
  const describe = ({ percent, bytes }) =>
    `${percent.toFixed(1)}% of a core, ${(bytes / 1e6).toFixed(2)} MB`;
  const isLinear = ['percent', 'bytes'].every((name) => many[name] / few[name] <= 64 / 6);
  report(
    '64 simulated chips, scrolling on one bus',
    describe(many),
    `6 chips: ${describe(few)}`,
    'Linear: 10.7×',
    isLinear,
  );
}
