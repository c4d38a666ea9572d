const assert = require('node:assert/strict');
const { NodeRed, outlet, panelFlow, placed } = require('../support/node-red');
const { becomes, eventually } = require('../support/wait');
const { WALL_CHIP } = require('../support/wall-panel');

const CHIP = { ...WALL_CHIP, ports: [{ port: 'P1', mode: 'gpo', name: 'strike' }] };

describe('a keypad in Node-RED', () => {
  let server;
  let count = 0;
  /** Each test has a code node of its own, which the memory file does not know. */
  let id;
  before(async () => {
    server = await NodeRed.start({ env: { EMPTY: '' } });
  });
  after(() => server.stop());
  beforeEach(() => {
    id = `code${++count}`;
    server.log = 'Started flows\n';
  });

  const flowOf = (code) => [
    ...panelFlow(CHIP, [
      ...(code ? [{ id, type: 'code', wires: [['accepted'], ['refused']], ...code }] : []),
      { id: 'strike', type: 'pwm-gpo', pulseSeconds: 60 },
      { id: 'free', type: 'keyscan-in' },
      { id: 'all', type: 'keyscan-in', hears: 'all', events: ['press', 'release'] },
    ]),
    placed({ id: 'joint', type: 'junction', wires: [['strike']] }),
    placed({ id: 'out', type: 'link out', mode: 'link', links: ['in'] }),
    placed({ id: 'in', type: 'link in', links: ['out'], wires: [['strike']] }),
    placed({ id: 'watch', type: 'status', scope: [id], wires: [['statuses']] }),
    ...['accepted', 'refused', 'statuses'].map((name) => outlet(name)),
  ];
  const payloads = (name) => server.received(name).map(({ payload }) => payload);
  const caught = () =>
    server.received('caught').map(({ error }) => `${error.code} ${error.message}`);
  async function press(...keys) {
    for (const key of keys) {
      const before = server.received('all-out').length;
      await server.pressUntil('chip', key, () =>
        assert.ok(server.received('all-out').length > before),
      );
      await eventually(() => assert.equal(server.received('all-out').at(-1).event, 'release'));
    }
  }
  async function assertShut(reason) {
    await eventually(() => assert.match(caught().join(), reason));
    await press('1', 'ok');
    await becomes(() => payloads('refused'), [false]);
    await becomes(() => server.received('statuses').at(-1).status.text, 'no codes: refusing');
    assert.deepEqual([payloads('accepted'), (await server.chip('chip')).live.ports.P1], [[], 0]);
    await becomes(() => caught().map((text) => text.split(' ')[0]), ['BAD_SETTING', 'BAD_SETTING']);
  }

  it('keeps its keys when a copy with no codes starts first', async () => {
    const copy = placed({ id: 'copy', type: 'rohm-lcd-code', chip: 'chip', check: 'codes' });
    const [tab, ...rest] = flowOf({ credentials: { codes: '47' } });
    await server.deploy([tab, copy, ...rest]);
    await press('4', '7', 'ok');
    await becomes(() => payloads('accepted'), [true]);
  });

  it("hides the digits for a node that does not run, and names its chip by a tab's variable", async () => {
    await server.deploy(flowOf({ chip: '${HALL_CHIP}', d: true }));
    await press('4');
    assert.deepEqual(payloads('all-out'), ['*', '*']);
  });

  for (const [name, code, reason] of [
    ['was imported with no credentials', { check: 'codes' }, /set to check codes/],
    ['has its codes in an empty variable', { credentials: { codes: '${EMPTY}' } }, /variable/],
    ['has no check, and is wired to a port', { wires: [['strike'], ['refused']] }, /wired/],
    ['has no check, and is linked to a port', { wires: [['out'], ['refused']] }, /wired/],
  ]) {
    it(`refuses every entry if it ${name}`, async () => {
      await server.deploy(flowOf(code));
      await assertShut(reason);
    });
  }

  it('with no check passes digits on, until a deploy wires it to a port', async () => {
    await server.deploy(flowOf({}));
    await press('0', '7', 'ok');
    await becomes(() => payloads('accepted'), ['07']);
    server.log = 'Started flows\n';
    await server.deploy(flowOf({ wires: [['joint', 'accepted'], ['refused']] }), 'nodes');
    await assertShut(/wired/);
  });

  it('stays shut once it has had codes, through a right code and a kill, until the flow is to check', async () => {
    await server.deploy(flowOf({ credentials: { codes: '5' } }));
    await press('5', 'ok');
    await becomes(() => payloads('accepted'), [true]);
    await server.deploy(flowOf({ credentials: { codes: '' } }));
    await server.restart('SIGKILL');
    await assertShut(/has had some/);
    await server.deploy(flowOf({ check: 'flow', length: '1' }));
    await press('3');
    await becomes(() => payloads('accepted'), ['3']);
  });

  it('sends a request on without the fields that would steer a port', async () => {
    await server.deploy(flowOf({ check: 'codes', credentials: { codes: 'family=5' } }));
    const steering = { pulse: 0, transition: 9, action: 'wake', event: 'start', night: true };
    await server.send(id, { topic: 'door', room: 2, user: 'boss', ...steering });
    await press('5', 'ok');
    await becomes(
      () => server.received('accepted').map((msg) => ({ ...msg, _msgid: '' })),
      [{ _msgid: '', topic: 'door', room: 2, payload: true, user: 'family' }],
    );
  });

  for (const [name, code] of [
    ['is disabled', { d: true }],
    ['has a bad list', { credentials: { codes: 'family=4,790' } }],
    ['names a variable that is not set', { credentials: { codes: '${UNSET}' } }],
    ['has lost its chip', { chip: 'gone' }],
  ]) {
    it(`keeps the digits secret if it ${name}, also once it is deleted`, async () => {
      const reads = async () =>
        (await server.json('rohm-lcd/chips/chip/trace', {})).transactions.filter(({ title }) =>
          /read/i.test(title),
        );
      await server.deploy(flowOf(undefined));
      await server.deploy(flowOf(code));
      await press('9', 'ok');
      assert.deepEqual(
        [payloads('free-out'), payloads('all-out'), payloads('accepted'), await reads()],
        [['ok'], ['*', '*', 'ok', 'ok'], [], []],
      );
      await server.deploy(flowOf(undefined));
      assert.deepEqual(await reads(), []);
      await press('9');
      assert.deepEqual(payloads('free-out'), ['ok', '9']);
      assert.notDeepEqual(await reads(), []);
    });
  }
});
