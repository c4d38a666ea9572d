const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { LAYOUTS } = require('../support/glass');
const { NodeRed, panelFlow } = require('../support/node-red');
const { becomes } = require('../support/wait');

describe("the sidebar's VCD, decoded by sigrok-cli", () => {
  let server;
  before(async () => {
    server = await NodeRed.start();
  });
  after(() => server.stop());

  function decode(vcd, options, annotation) {
    const file = path.join(server.userDir, 'trace.vcd');
    fs.writeFileSync(file, vcd);
    const output = execFileSync(
      'sigrok-cli',
      ['-i', file, '-I', 'vcd', '-P', `spi:clk=SCL:${options}`, '-A', `spi=${annotation}`],
      { encoding: 'utf8' },
    );
    return output
      .trim()
      .split('\n')
      .map((line) => line.replace(/^spi-1: | /g, '').toLowerCase());
  }

  for (const { chip, key } of LAYOUTS) {
    for (const clockIdle of key ? ['low', 'high'] : ['low']) {
      it(`has the same bytes for a ${chip.model}, clock idling ${clockIdle}`, async () => {
        await server.deploy([]);
        await server.deploy(
          panelFlow(
            chip,
            [
              { id: 'display', type: 'display' },
              { id: 'keys', type: 'keyscan-in' },
            ],
            { clockIdle, speedHz: 3125000 },
          ),
        );
        await server.send('display', { payload: 87.9 });
        await becomes(() => server.read('main'), ' 87.9');
        const heard = server.received('keys-out').length;
        if (key)
          await server.pressUntil('chip', key, () =>
            assert.ok(server.received('keys-out').length > heard),
          );
        const { transactions, vcd } = await server.json('rohm-lcd/chips/chip/trace', {});
        assert.ok(transactions.length >= 5);
        if (!key)
          return assert.deepEqual(
            decode(vcd, 'mosi=SD:cs=CSB', 'mosi-transfer'),
            transactions.map(({ hex }) => hex),
          );

        const wires = `mosi=SDI:miso=SDO:cpol=${Number(clockIdle === 'high')}:cpha=${Number(clockIdle === 'high')}`;
        const isRead = ({ title }) => title.startsWith('Key read');
        const sent = transactions.map((each) =>
          isRead(each) ? `c2${'0'.repeat(each.hex.length)}` : each.hex,
        );
        assert.equal(decode(vcd, wires, 'mosi-data').join(''), sent.join(''));
        // With SCE as the select, only the bodies are seen.
        const selected = `${wires}:cs=SCE:cs_polarity=active-high`;
        assert.deepEqual(
          decode(vcd, selected, 'mosi-transfer'),
          sent.map((hex) => hex.slice(2)),
        );
        const answers = decode(vcd, selected, 'miso-transfer').filter((_, index) =>
          isRead(transactions[index]),
        );
        assert.deepEqual(
          answers,
          transactions.filter(isRead).map(({ hex }) => hex),
        );
        assert.deepEqual(transactions.find(isRead).fields, [
          ['KD', String(key)],
          ['PA', '0'],
        ]);
      });
    }
  }
});
