const { once } = require('node:events');
const net = require('node:net');
const { setTimeout: sleep } = require('node:timers/promises');
const RED = require('node-red');
const { Broker } = require('../../test/support/aedes');
const { freePort } = require('../../test/support/node-red');
const { onTab, panelFlow, withNodeRed } = require('../support/node-red');
const { heapBytes, inFreshProcess, report } = require('../support/report');

function flowOf(count, port, panelPrefix = '') {
  const [tab, bus, chip] = panelFlow({ keyRows: 1, sdoPin: 24 });
  const panelOf = (_, index) => [
    { ...bus, id: `bus${index}` },
    { ...chip, id: `chip${index}`, bus: `bus${index}` },
    onTab({
      id: `device${index}`,
      type: 'rohm-lcd-home-assistant',
      chip: `chip${index}`,
      url: `127.0.0.1:${port}`,
      panelId: panelPrefix + index,
    }),
  ];
  return [tab, ...Array.from({ length: count }, panelOf).flat()];
}

async function deployMs(flows) {
  const startMs = performance.now();
  await Promise.all([
    once(RED.events, 'flows:started'),
    RED.runtime.flows.setFlows({ flows: { flows }, deploymentType: 'full' }),
  ]);
  return performance.now() - startMs;
}

/** The time from a deploy until the broker has heard "online" from every panel, and the heap that they then take. */
async function measurePanels(count) {
  const port = await freePort();
  const broker = await Broker.start(port);
  const onlineCount = () =>
    [...broker.retained.values()].filter((text) => text === 'online').length;
  // The first panel pays for loading MQTT.js.
  await deployMs(flowOf(1, port, 'first'));
  while (onlineCount() < 1) await sleep(1);
  await deployMs([]);
  await sleep(600);
  const [before, startMs] = [heapBytes(), performance.now()];
  await deployMs(flowOf(count, port));
  while (onlineCount() < count) await sleep(1);
  const figures = { ms: performance.now() - startMs, bytes: heapBytes() - before };
  await deployMs([]);
  await broker.stop();
  return figures;
}

async function measureSilence() {
  const silent = net
    .createServer((socket) => socket.on('error', () => {}).unref())
    .listen(0, '127.0.0.1')
    .unref();
  await once(silent, 'listening');
  const times = [];
  for (const prefix of 'abc') {
    times.push(await deployMs(flowOf(1, silent.address().port, prefix)));
    await sleep(300);
  }
  await deployMs([]);
  return Math.max(...times);
}

const [mode] = process.argv.slice(2);
if (mode) {
  withNodeRed([], async () =>
    console.log(
      JSON.stringify(await (mode === 'silent' ? measureSilence() : measurePanels(Number(mode)))),
    ),
  );
} else {
  const [few, many, silentMs] = ['5', '50', 'silent'].map((each) =>
    inFreshProcess(__filename, each),
  );
  const describe = ({ ms, bytes }) => `${ms.toFixed(0)} ms, ${(bytes / 1e6).toFixed(2)} MB`;
  const isLinear = ['ms', 'bytes'].every((name) => many[name] / few[name] <= 10);
  report(
    '50 panels coming online on one broker',
    describe(many),
    `5 panels: ${describe(few)}`,
    'Linear: 10×',
    isLinear,
  );
  report(
    'A deploy with a broker that never answers',
    `${silentMs.toFixed(0)} ms`,
    '',
    'Under 1 s',
    silentMs < 1000,
  );
}
