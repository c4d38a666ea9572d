const { NodeRed, panelFlow } = require('../support/node-red');
const { PANELS, latestWrites, payloadOf } = require('../support/sanyo');
const { becomes } = require('../support/wait');

describe('the Sanyo parts, through real nodes', () => {
  let server;
  before(async () => {
    server = await NodeRed.start();
  });
  after(() => server.stop());

  for (const { source, chip, lit, frames } of PANELS) {
    it(`a ${chip.model} gets the bytes of ${source}`, async () => {
      await server.deploy(panelFlow(chip, [{ id: 'display', type: 'display' }]));
      await server.send('display', { payload: payloadOf(lit.split(' ')) });
      await becomes(() => latestWrites(server, frames.length), frames);
    });
  }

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
