const { onTab, panelFlow, whenDone, wiredNode, withNodeRed } = require('../support/node-red');
const { describeRatios, median, report } = require('../support/report');

const MESSAGES = 20000;
/** A garbage collection lands in some rounds and not in others, so the median needs many. */
const ROUNDS = 126;
const WARM_UP_ROUNDS = 6;
const IDS = ['deferring', 'shown', 'hidden'];

const page = (id, order) =>
  wiredNode({
    id,
    type: 'rohm-lcd-display',
    layer: 'page',
    order,
    pageSeconds: 0,
    field: 'S40/COM1',
  });
const flow = [
  ...panelFlow(),
  ...wiredNode({ id: 'deferring', type: 'deferring' }),
  ...wiredNode({ id: 'shown', type: 'rohm-lcd-display', decimals: 2 }),
  ...page('first', 0),
  ...wiredNode({ id: 'hidden', type: 'rohm-lcd-display', decimals: 2, layer: 'page', order: 1 }),
  onTab({ id: 'complete', type: 'complete', scope: IDS }),
];

withNodeRed(flow, async ({ node, panel }) => {
  const times = Object.fromEntries(IDS.map((id) => [id, []]));
  const frames = Object.fromEntries(IDS.map((id) => [id, 0]));
  let running = 'deferring';
  node('first').receive({ payload: true });
  await whenDone(node('first'), 1);
  panel.chip.simulated.changed.listen(() => frames[running]++);
  for (let round = 0; round < ROUNDS; round++) {
    // Each takes each place in turn, so that none always pays for another's garbage.
    for (const id of [...IDS, ...IDS].slice(round % 3, (round % 3) + 3)) {
      running = id;
      const [source, done] = [node(`to-${running}`), whenDone(node('complete'), MESSAGES)];
      const startMs = performance.now();
      for (let index = 0; index < MESSAGES; index++)
        source.send({ payload: ((round + index) % 10000) / 100 });
      times[running].push((await done) - startMs);
    }
  }
  const timesOf = (id) => times[id].slice(WARM_UP_ROUNDS);
  const ratiosOf = (id) => timesOf(id).map((ms, round) => ms / timesOf('deferring')[round]);
  const usualTimeOf = (id) => `${median(timesOf(id)).toFixed(1)} ms`;
  const describe = (id) => `${usualTimeOf(id)}, ${describeRatios(ratiosOf(id))}`;
  const beside = `A node that only defers \`done\`, ${usualTimeOf('deferring')}`;
  report(
    'A burst with two decimals, to a Complete node',
    describe('shown'),
    beside,
    '1.15×',
    median(ratiosOf('shown')) <= 1.15,
  );
  report(
    'The same to a hidden page',
    `${describe('hidden')}, ${frames.hidden} frames`,
    beside,
    '1.25×, no frame',
    median(ratiosOf('hidden')) <= 1.25 && frames.hidden === 0,
  );
});
