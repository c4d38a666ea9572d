const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { NodeRed, panelFlow } = require('../support/node-red');
const { becomes } = require('../support/wait');

describe("an HT1621's VCD, decoded by sigrok-cli", () => {
  let server;
  let trace;
  before(async () => {
    server = await NodeRed.start({
      flows: panelFlow({ board: 'ht1621-6digit', refreshSeconds: 0 }, [
        { id: 'display', type: 'display' },
      ]),
    });
    await server.send('display', { payload: 123456 });
    await becomes(() => server.read('main'), '123456');
    trace = await server.json('rohm-lcd/chips/chip/trace', {});
  });
  after(() => server.stop());

  /** The words of each window, as numbers. */
  function decode(wordBits) {
    const file = path.join(server.userDir, 'trace.vcd');
    fs.writeFileSync(file, trace.vcd);
    const decoder = `spi:clk=WR:mosi=DATA:cs=CS:wordsize=${wordBits}`;
    const options = ['-i', file, '-I', 'vcd', '-P', decoder, '-A', 'spi=mosi-transfer'];
    const lines = execFileSync('sigrok-cli', options, { encoding: 'utf8' }).trim().split('\n');
    return lines.map((line) =>
      line
        .split(' ')
        .slice(1)
        .map((word) => parseInt(word, 16)),
    );
  }

  it('has the same bytes as the trace', () => {
    assert.deepEqual(
      decode(8).map((bytes) => Buffer.from(bytes).toString('hex')),
      trace.transactions.map(({ hex }) => hex),
    );
  });

  it("has the datasheet's commands, after the mode 100", () => {
    const firstWords = decode(11).map(([word]) => word);
    assert.deepEqual(
      firstWords.filter((word) => word >> 8 === 0b100).map((word) => word & 0xff),
      [0x29, 0x18, 0x01, 0x03],
    );
  });
});
