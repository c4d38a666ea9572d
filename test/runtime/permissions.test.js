const assert = require('node:assert/strict');
const { LOCKED, authorization } = require('../support/admin-auth');
const { listenAsEditor } = require('../support/comms');
const { LAYOUTS } = require('../support/glass');
const { NodeRed, panelFlow } = require('../support/node-red');
const { becomes } = require('../support/wait');

describe('the admin routes, under httpAdminRoot with adminAuth', () => {
  let server, users;
  before(async () => {
    server = await NodeRed.start({
      settings: LOCKED,
      flows: panelFlow({ ...LAYOUTS[0].chip, keyNames: { 26: '7' } }, [
        { id: 'keys', type: 'keyscan-in' },
        { id: 'port', type: 'pwm-gpo', port: 'relay' },
      ]),
    });
    users = [{}, await authorization(server, 'viewer'), await authorization(server, 'admin')];
  });
  after(() => server.stop());

  it('push neither the live glass nor a digit key to every editor', async () => {
    const pushed = await listenAsEditor(server, users[1]);
    const about = (prefix) =>
      pushed.filter(({ topic }) => topic.startsWith(prefix)).map(({ data }) => data);
    server.headers = users[2];
    // Notices of changes go out while some editor is fetching the view.
    await server.json('rohm-lcd/chips');
    await server.send('port', { payload: true });
    await server.pressUntil('chip', '7', () =>
      assert.ok(
        about('status/keys').at(-1).fill === 'green' &&
          about('status/keys').at(-1).shape === 'dot' &&
          about('rohm-lcd/live/').length > 0,
      ),
    );
    server.headers = {};
    assert.deepEqual(
      [
        about('status/keys').at(-1).text,
        about('rohm-lcd/').filter((data) => Object.keys(data).length > 0),
      ],
      ['a digit: press', []],
    );
  });

  it('chips/chip/self-test needs the write permission, and refuses while a port is on', async () => {
    server.headers = users[2];
    await server.send('port', { payload: true });
    await becomes(async () => (await server.chip()).live.ports.P2, 1);
    server.headers = {};
    const answers = await Promise.all(
      users.map((headers) => server.request('rohm-lcd/chips/chip/self-test', {}, headers)),
    );
    assert.deepEqual(
      [answers.map(({ status }) => status), (await answers[2].json()).code],
      [[401, 401, 400], 'SELF_TEST'],
    );
  });

  for (const [route, body] of [
    ['chips'],
    ['chips/chip/live'],
    ['chips/chip/keys', { key: 26, down: false }],
    ['chips/chip/probe', { lit: [] }],
    ['chips/chip/probe/port', { port: 'relay' }],
    ['chips/chip/probe/end', {}],
    ['chips/chip/trace', {}],
    ['codes/code/users', {}],
    ['host'],
  ]) {
    it(`${route} needs the ${body ? 'write' : 'read'} permission`, async () => {
      const statuses = await Promise.all(
        users.map(
          async (headers) => (await server.request(`rohm-lcd/${route}`, body, headers)).status,
        ),
      );
      assert.deepEqual(statuses, [401, body ? 401 : 200, 200]);
    });
  }
});
