const { setTimeout: sleep } = require('node:timers/promises');
const { openBus, presetGlass } = require('../..');
const { cpuMs, heapBytes, inFreshProcess, median, report } = require('../support/report');

const STEPS = 20000;

/** Each sets up `count` things, and returns one step of work that is shared out among them. */
const KINDS = {
  pages(panel, count) {
    const pages = Array.from({ length: count }, () => panel.display({ layer: 'page' }));
    return (step) => Promise.all([pages[step % count].show(step % 1000), pages[0].action('next')]);
  },
  'menu items'(panel, count) {
    const items = Array.from({ length: count }, (_, index) => ({ topic: `P${index}` }));
    const menu = panel.menu({ items }, () => {});
    menu.action('open');
    return (step) => {
      menu.set(`P${step % count}`, step % 100);
      menu.action('down');
    };
  },
};

async function measure(kind, count) {
  const panel = openBus().openPanel({ glass: presetGlass('plain-4') });
  const before = heapBytes();
  const takeStep = KINDS[kind](panel, count);
  const times = [];
  for (let round = 0; round < 5; round++) {
    const startMs = cpuMs();
    for (let step = 0; step < STEPS; step++) await takeStep(step);
    times.push(cpuMs() - startMs);
    await sleep(0);
  }
  console.log(
    JSON.stringify({ microseconds: (1000 * median(times)) / STEPS, bytes: heapBytes() - before }),
  );
  panel.close();
}

if (process.argv[2]) {
  measure(process.argv[2], Number(process.argv[3]));
} else {
  for (const kind of Object.keys(KINDS)) {
    const [few, many] = ['10', '100'].map((count) => inFreshProcess(__filename, kind, count));
    const describe = ({ microseconds, bytes }) =>
      `${microseconds.toFixed(1)} µs, ${(bytes / 1e6).toFixed(2)} MB`;
    const isLinear = ['microseconds', 'bytes'].every((name) => many[name] / few[name] <= 10);
    report(
      `A value and a turn among 100 ${kind}`,
      describe(many),
      `Among 10: ${describe(few)}`,
      'Linear: 10×',
      isLinear,
    );
  }
}
