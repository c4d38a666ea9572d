const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { NodeRed, panelFlow } = require('../support/node-red');
const { latestWrites, payloadOf } = require('../support/sanyo');
const { becomes } = require('../support/wait');

const read = (file) => fs.readFileSync(path.join(process.env.REFERENCE_FOLDER, file), 'utf8');
const { vectors } = JSON.parse(read('sanyo.json'));
const NODES = [
  { id: 'display', type: 'display' },
  { id: 'keys', type: 'keyscan-in' },
];

describe('sanyo.json, through real nodes', () => {
  let server;
  before(async () => {
    server = await NodeRed.start();
  });
  after(() => server.stop());
  beforeEach(() => server.deploy([]));

  for (const { chip: model, source, fields, D, frames } of vectors) {
    it(`${model}: ${source}`, async () => {
      const isHalfBias = fields.DR === (model === 'LC75823' ? 0 : 1);
      await server.deploy(
        panelFlow({ model, bias: isHalfBias ? 2 : 3, keyRows: 'K' in fields ? 6 - fields.K : 0 }, [
          NODES[0],
        ]),
      );
      await server.send('display', { payload: payloadOf(D) });
      await becomes(() => latestWrites(server, frames.length), frames);
    });
  }

  it('the head unit\'s frames come from "87.9" on its own glass, and key 25 comes back', async () => {
    await server.deploy(
      panelFlow({ model: 'LC75853', keyRows: 6, glass: read('head-unit-glass.json') }, NODES, {
        clockIdle: 'high',
      }),
    );
    await server.send('display', {
      payload: { main: '   87.9', channel: 1, fm: true, band1: true, ch: true },
    });
    await becomes(
      () => latestWrites(server, 3),
      vectors.find(({ chip }) => chip === 'LC75853').frames,
    );
    await server.pressUntil('chip', 25, () =>
      assert.equal(server.received('keys-out')[0].payload, 'KD25'),
    );
  });
});
