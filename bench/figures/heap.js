const { burst, panelFlow, wiredNode, withNodeRed } = require('../support/node-red');
const { heapBytes, inFreshProcess, report } = require('../support/report');

const BATCH = 500;
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(2)} MB`;

const NOTICE = { id: 'notice', type: 'rohm-lcd-display', layer: 'notice', events: ['withdrawn'] };
const URGENT = { ...NOTICE, id: 'urgent', priority: 'urgent' };

/** Each on a topic of its own. Some are shown, some wait, some are pushed out, and some are refused. */
async function sendNotices(node, first) {
  const noticeOf = (topic) => ({ payload: topic % 10000, topic });
  for (let sent = 0; sent < BATCH; sent += 20) {
    await burst(node, 'notice', 18, first + sent, noticeOf);
    await burst(node, 'urgent', 2, first + sent + 18, noticeOf);
    await burst(node, 'notice', 1, 0, () => ({ action: 'clear' }));
  }
}

/** On a dead bus most messages end at Catch, with no call of done(). */
function sendUntilCaught(node, first) {
  const { _flow: flow } = node('display');
  const { handleError } = Object.getPrototypeOf(flow);
  let left = BATCH;
  return new Promise((resolve) => {
    flow.handleError = (source, error, msg, ...rest) => {
      if (msg.payload !== undefined && --left === 0) resolve();
      return handleError.call(flow, source, error, msg, ...rest);
    };
    for (let index = 0; index < BATCH; index++)
      node('to-display').send({ payload: (first + index) % 10000 });
  });
}

const [state] = process.argv.slice(2);
if (state) {
  withNodeRed(
    [
      ...panelFlow({ enablePin: 25 }, state === 'down' ? { transport: 'spi', spiBus: 9999 } : {}),
      ...wiredNode(NOTICE),
      ...wiredNode(URGENT),
    ],
    async ({ node }) => {
      const heaps = [];
      for (let sent = BATCH; sent <= 1e6; sent += BATCH) {
        if (state === 'notices') await sendNotices(node, sent);
        else if (state === 'down') await sendUntilCaught(node, sent);
        else await burst(node, 'display', BATCH, sent);
        if (sent === 1e5 || sent === 1e6) heaps.push(heapBytes());
      }
      console.log(JSON.stringify(heaps));
    },
  );
} else {
  for (const [each, label] of [
    ['up', 'messages, bus up'],
    ['down', 'messages, bus down'],
    ['notices', 'notices on as many topics'],
  ]) {
    const [early, late] = inFreshProcess(__filename, each);
    report(
      `Heap after 1,000,000 ${label}`,
      megabytes(late),
      `After 100,000: ${megabytes(early)}`,
      'Within 2 MB',
      late - early <= 2e6,
    );
  }
}
