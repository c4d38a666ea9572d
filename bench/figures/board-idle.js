const { SimulatedTransport } = require('../../dist/lib/transport/simulated');
const { POLL_MS } = require('../support/boards');
const { reportIdleCost } = require('../support/idle-cost');
const { withNodeRed } = require('../support/node-red');
const { bitBangedTransport } = require('../support/null-bus');

const TRANSPORTS = {
  simulated: (clock) => new SimulatedTransport(clock),
  'bit-banged': bitBangedTransport,
};

withNodeRed([], async () => {
  for (const [name, createTransport] of Object.entries(TRANSPORTS))
    await reportIdleCost({
      figure: `An idle TM1638 panel, ${name}`,
      chip: { board: 'tm1638-led-key', enablePin: 0 },
      createTransport,
      pollMs: POLL_MS,
      mostRatio: 2,
    });
});
