const assert = require('node:assert/strict');
const { presetGlass } = require('../../dist');
const { modelNamed } = require('../../dist/lib/chips/models');
const { hasAddressChoice } = require('../../dist/lib/model/facts');
const { modelsWith } = require('../support/models');
const { NodeRed, panelFlow } = require('../support/node-red');
const { becomes } = require('../support/wait');

describe('two chips with a choice of I²C address, on one bus', () => {
  let server;
  before(async () => {
    server = await NodeRed.start();
  });
  after(() => server.stop());
  beforeEach(() => server.deploy([]));

  for (const model of modelsWith(hasAddressChoice)) {
    const [lowest, next] = modelNamed(model).i2cAddresses;

    /** The first chip has the default address. */
    async function deployWithSecondAt(i2cAddress) {
      const chip = { model, glass: presetGlass('plain-4', { model }) };
      const displays = [
        { id: 'first', type: 'display' },
        { id: 'second', type: 'display', chip: 'other' },
      ];
      const other = { id: 'other', type: 'rohm-lcd-chip', bus: 'bus', ...chip, i2cAddress };
      await server.deploy([...panelFlow(chip, displays), other]);
      await server.send('first', { payload: 1234 });
      await server.send('second', { payload: 5678 });
    }

    it(`work as two panels: ${model}`, async () => {
      await deployWithSecondAt(`${next.toString(16)}h`);
      await becomes(() => server.read('main'), '1234');
      await becomes(() => server.read('main', 'other'), '5678');
      assert.deepEqual(server.received('caught'), []);
    });

    it(`are refused the same address: ${model}`, async () => {
      const earlierCount = server.received('caught').length;
      await deployWithSecondAt(lowest);
      const errors = () => server.received('caught').slice(earlierCount);
      await becomes(() => errors().map(({ error }) => error.code), ['PIN_CONFLICT']);
      assert.match(errors()[0].error.message, /same I²C address/);
      await becomes(() => server.read('main'), '1234');
    });
  }
});
