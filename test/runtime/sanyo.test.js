const assert = require('node:assert/strict');
const { NodeRed, panelFlow } = require('../support/node-red');
const { PANELS, latestWrites, payloadOf } = require('../support/sanyo');
const { becomes } = require('../support/wait');

describe('the Sanyo parts, through real nodes', () => {
  let server;
  before(async () => {
    server = await NodeRed.start();
  });
  after(() => server.stop());
  // A segment that keeps its address would stay lit from one chip to the next.
  beforeEach(() => server.deploy([]));

  for (const { source, chip, lit, frames } of PANELS) {
    it(`a ${chip.model} gets the bytes of ${source}`, async () => {
      await server.deploy(panelFlow(chip, [{ id: 'display', type: 'display' }]));
      await server.send('display', { payload: payloadOf(lit.split(' ')) });
      await becomes(() => latestWrites(server, frames.length), frames);
    });
  }

  it('the head unit shows 87.9 with its own bytes, and its power knob is key 25', async () => {
    // The three digits and the icons of "FM 1 CH 1 87.9", as Roger Cheng labelled them on its glass.
    const cell = (bits) =>
      Object.fromEntries(bits.map((bit, index) => [[...'abcdefg', 'dp'][index], `D${bit}`]));
    const cells = [
      [48, 51, 47, 49, 55, 57, 53],
      [39, 42, 40, 43, 46, 45, 44, 37],
      [36, 33, 29, 31, 34, 35, 32],
    ].map(cell);
    const { chip, frames } = PANELS.find(({ source }) => source.includes('Toyota head unit'));
    const nodes = [
      { id: 'display', type: 'display' },
      { id: 'keys', type: 'keyscan-in' },
    ];
    await server.deploy(
      panelFlow(
        { ...chip, glass: { version: 1, fields: { main: { type: 'text', cells } } } },
        nodes,
        { clockIdle: 'high' },
      ),
    );
    await server.send('display', {
      payload: { main: '87.9', ...payloadOf([86, 87, 95, 101, 102, 104]) },
    });
    await becomes(() => latestWrites(server, 3), frames);
    await server.pressUntil('chip', 25, () =>
      assert.deepEqual(server.received('keys-out')[0].key, { number: 25, row: 5, column: 5 }),
    );
  });

  it('a contrast node says that the chip has none', async () => {
    await server.deploy(panelFlow({ model: 'LC75824' }, [{ id: 'contrast', type: 'contrast' }]));
    await server.send('contrast', { payload: 50 });
    await becomes(
      () =>
        server.received('caught').map(({ error }) => /LC75824 has no contrast/.test(error.message)),
      [true],
    );
  });
});
