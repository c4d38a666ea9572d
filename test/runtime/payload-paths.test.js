const assert = require('node:assert/strict');
const { NodeRed, outlet, panelFlow, placed } = require('../support/node-red');
const { becomes } = require('../support/wait');
const { WALL_CHIP } = require('../support/wall-panel');

describe('a path into the payload, in Node-RED', () => {
  let server;
  before(async () => {
    server = await NodeRed.start();
  });
  after(() => server.stop());

  const text = async () => (await server.read('main')).trim();
  const caught = () => server.received('caught').map(({ error }) => error.code);
  const payloadsFrom = (id) => () => server.received(`${id}-out`).map(({ payload }) => payload);
  const statusOf = (id) => () =>
    server.received('statuses').findLast(({ status }) => status.source.id === id)?.status.text;
  const at = (id, type, more) => ({ id, type, value: 'payload.room.t', ...more });

  const deploy = () =>
    server.deploy([
      ...panelFlow(WALL_CHIP, [
        at('shown', 'display'),
        at('light', 'pwm-gpo', { port: 'backlight' }),
        at('contrast', 'contrast'),
        at('menu', 'menu', { resend: true }),
        at('heating', 'thermostat', { setPoint: 21, setPointType: 'num' }),
      ]),
      placed({ id: 'status', type: 'status', wires: [['statuses']] }),
      outlet('statuses'),
    ]);
  before(deploy);

  it('is named in the status from the start, whatever else the node has to say', async () => {
    for (const id of ['shown', 'light', 'contrast', 'menu', 'heating'])
      await becomes(statusOf(id), 'no payload.room.t');
  });

  it('gives way to a failure', async () => {
    await server.send('heating', { action: 'dance' });
    await becomes(statusOf('heating'), 'bad msg.action');
    await server.restart();
  });

  it('is named in the status until a value has come, and then shows JSON text', async () => {
    for (const id of ['shown', 'light', 'contrast', 'menu']) {
      await server.send(id, { payload: { battery: 90 } });
      await becomes(statusOf(id), 'no payload.room.t');
    }
    await server.send('shown', { payload: '{"room": {"t": 21.5}}' });
    await becomes(text, '21.5');
    await server.send('shown', { payload: '{"battery": 90}' });
    await server.send('contrast', { payload: '{"room": {"t": 100}}' });
    await becomes(payloadsFrom('contrast'), [100]);
    assert.deepEqual([await text(), caught()], ['21.5', []]);
    await becomes(statusOf('shown'), '"21.5"');
    await server.send('shown', { payload: '' });
    await becomes(text, '----');
  });

  it("gives a menu its device's value, and lets an action through", async () => {
    await server.send('menu', { payload: '{"room": {"t": 18}}' });
    await server.send('menu', { action: 'ok' });
    await becomes(payloadsFrom('menu'), [18]);
  });

  it('lets night through, and moves no port for no reading', async () => {
    await server.send('light', { night: true });
    await server.send('light', { payload: { room: null } });
    await server.send('light', { payload: { room: { t: 40 } } });
    await becomes(payloadsFrom('light'), [40]);
    await becomes(statusOf('light'), '20% (night)');
    assert.deepEqual(caught(), ['BAD_PAYLOAD']);
  });

  it('is not named again after a deploy, once a value has come', async () => {
    await server.send('heating', { payload: { room: { t: 18 } } });
    await becomes(statusOf('heating'), 'heating 18/21');
    await deploy();
    await server.send('heating', { payload: { battery: 90 } });
    await server.send('heating', { action: 'disable' });
    await becomes(statusOf('heating'), 'disabled');
  });
});
