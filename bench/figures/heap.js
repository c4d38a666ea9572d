const { burst, panelFlow, withNodeRed } = require('../support/node-red');
const { heapBytes, inFreshProcess, report } = require('../support/report');

const BATCH = 500;
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(2)} MB`;

const [state] = process.argv.slice(2);
if (state) {
  withNodeRed(
    panelFlow({ enablePin: 25 }, state === 'down' ? { transport: 'spi', spiBus: 9999 } : {}),
    async ({ node }) => {
      const heaps = [];
      for (let sent = BATCH; sent <= 1e6; sent += BATCH) {
        await burst(node, 'display', BATCH, sent);
        if (sent === 1e5 || sent === 1e6) heaps.push(heapBytes());
      }
      console.log(JSON.stringify(heaps));
    },
  );
} else {
  for (const each of ['up', 'down']) {
    const [early, late] = inFreshProcess(__filename, each);
    report(
      `Heap after 1,000,000 messages, bus ${each}`,
      megabytes(late),
      `After 100,000: ${megabytes(early)}`,
      'Within 2 MB',
      late - early <= 2e6,
    );
  }
}
