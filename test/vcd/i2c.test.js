const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { modelNamed } = require('../../dist/lib/chips/models');
const { modelsWith } = require('../support/models');
const { NodeRed, panelFlow } = require('../support/node-red');
const { becomes } = require('../support/wait');

const ANNOTATIONS = 'start:repeat-start:stop:ack:nack:address-read:address-write:data-write';

describe("the sidebar's VCD of an I²C chip, decoded by sigrok-cli", () => {
  let server;
  before(async () => {
    server = await NodeRed.start();
  });
  after(() => server.stop());

  function decode(vcd) {
    const file = path.join(server.userDir, 'trace.vcd');
    fs.writeFileSync(file, vcd);
    const decoder = ['-P', 'i2c:scl=SCL:sda=SDA', '-A', `i2c=${ANNOTATIONS}`];
    const output = execFileSync('sigrok-cli', ['-i', file, '-I', 'vcd', ...decoder]);
    const lines = String(output).trim().replaceAll('i2c-1: ', '').split('\n');
    return lines.filter((line) => line !== 'Write');
  }

  function annotationsOf({ hex }, address = '3E') {
    const bytes = hex.toUpperCase().match(/../g);
    const data = bytes.flatMap((byte) => [`Data write: ${byte}`, 'ACK']);
    return ['Start', `Address write: ${address}`, 'ACK', ...data, 'Stop'];
  }

  for (const speedHz of [100_000, 1_000_000]) {
    it(`has the same bytes, with the bus's speed at ${speedHz} Hz`, async () => {
      const nodes = [{ id: 'display', type: 'display' }];
      await server.deploy([]);
      await server.deploy(panelFlow({ board: 'lcd-featherwing' }, nodes, { speedHz }));
      await server.send('display', { payload: -12.345 });
      await becomes(() => server.read('main'), '-12.345');
      const { transactions, vcd } = await server.json('rohm-lcd/chips/chip/trace', {});
      // The digits as joeycastillo/OSO_Arduino_LCD@15c02a7 sends them.
      assert.ok(transactions.some(({ hex }) => hex.includes('2c9baf4ec7')));
      assert.deepEqual(
        decode(vcd),
        transactions.flatMap((each) => annotationsOf(each)),
      );
    });
  }

  for (const model of modelsWith(({ i2cAddresses }) => i2cAddresses)) {
    const address = modelNamed(model).i2cAddresses.at(-1).toString(16).toUpperCase();
    it(`has the start-up of a ${model} at ${address}h`, async () => {
      await server.deploy([]);
      await server.deploy(
        panelFlow({ model, i2cAddress: `${address}h` }, [{ id: 'display', type: 'display' }]),
      );
      const trace = () => server.json('rohm-lcd/chips/chip/trace', {});
      await becomes(async () => (await trace()).transactions.length > 0, true);
      const { transactions, vcd } = await trace();
      assert.deepEqual(
        decode(vcd),
        transactions.flatMap((each) => annotationsOf(each, address)),
      );
    });
  }
});
