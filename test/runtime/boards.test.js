const assert = require('node:assert/strict');
const { NodeRed, example, panelFlow } = require('../support/node-red');
const { becomes, eventually, sleep } = require('../support/wait');

/** Longer than a release takes to be noticed. */
const BETWEEN_PRESSES_MS = 150;

describe('flows on the ready boards', function () {
  this.timeout(60000);
  let server;
  before(async () => {
    server = await NodeRed.start();
  });
  after(() => server.stop());
  const shown = async () => (await server.read('main')).trim();
  async function press(chip, key, check) {
    await server.pressUntil(chip, key, check);
    await sleep(BETWEEN_PRESSES_MS);
  }

  for (const board of ['lcd-featherwing', 'ht1621-6digit', 'tm1638-led-key', 'tm1638-qyf']) {
    it(`turn pages and show a notice on ${board}`, async () => {
      const page = { type: 'display', layer: 'page', pageSeconds: 0 };
      const nodes = [
        { ...page, id: 'first' },
        { ...page, id: 'second' },
        { id: 'bell', type: 'display', layer: 'notice', noticeSeconds: 0 },
      ];
      await server.deploy([]);
      await server.deploy(panelFlow({ board }, nodes));
      for (const [id, msg, expected] of [
        ['first', { payload: 21.5 }, '21.5'],
        ['second', { payload: 48 }, '21.5'],
        ['bell', { payload: 'door' }, 'door'],
        ['first', { action: 'next' }, 'door'],
        ['bell', { action: 'withdraw' }, '48'],
      ]) {
        await server.send(id, msg);
        await becomes(shown, expected);
      }
      assert.deepEqual([server.complaints, (await server.chip()).live.problem], [[], '']);
    });
  }

  for (const board of ['tm1638-led-key', 'tm1638-qyf']) {
    it(`run the hall panel on ${board}, with only its ports and icons renamed`, async () => {
      const flows = example('hall-panel').map((node) => {
        if (node.type === 'rohm-lcd-chip')
          return { id: node.id, type: node.type, bus: node.bus, board };
        return {
          ...node,
          ...(node.icons && { icons: [] }),
          ...(node.port && { port: 'brightness' }),
        };
      });
      await server.deploy([]);
      await server.deploy(flows);
      await becomes(shown, '21.4°');
      await press('hall-chip', 'next', async () => assert.equal(await shown(), '-3°'));
      await server.inject('hall-bell');
      await becomes(shown, 'door');
      await press('hall-chip', 'ok', async () => assert.notEqual(await shown(), 'door'));
      await press('hall-chip', 'up', async () =>
        assert.equal((await server.chip()).live.layers[0].kind, 'menu'),
      );
      await press('hall-chip', 'back', async () =>
        assert.equal((await server.chip()).live.layers[0].kind, 'page'),
      );
      assert.deepEqual([server.complaints, (await server.chip()).live.problem], [[], '']);
    });
  }

  it('take a door code on the QYF', async () => {
    const code = { id: 'door', type: 'code', check: 'codes', credentials: { codes: 'family=470' } };
    await server.deploy(panelFlow({ board: 'tm1638-qyf' }, [code]));
    await eventually(async () => assert.equal(await shown(), ''));
    await sleep(BETWEEN_PRESSES_MS);
    for (const [index, digit] of [...'470'].entries())
      await press('chip', digit, async () => assert.equal(await shown(), '-'.repeat(index + 1)));
    await press('chip', 'ok', () => assert.equal(server.received('door-out')[0].user, 'family'));
  });
});
