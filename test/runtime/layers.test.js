const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { NodeRed, inlet, outlet, panelFlow, placed } = require('../support/node-red');
const { becomes, eventually, sleep } = require('../support/wait');
const { WALL_CHIP } = require('../support/wall-panel');

const CODE = {
  id: 'code',
  type: 'code',
  attempts: 2,
  lockSeconds: 600,
  credentials: { codes: 'family=0907' },
  wires: [['code-out'], ['code-out']],
};

describe('layers in Node-RED', () => {
  let server;
  beforeEach(async () => {
    server = await NodeRed.start({ env: { GREETING: 'HELL' } });
  });
  afterEach(() => server.stop());

  const text = async () => (await server.read('main')).trim();
  const received =
    (id, ...names) =>
    () =>
      server.received(id).map((msg) => names.map((name) => msg[name]));
  const caught = () => server.received('caught').map(({ error }) => error.code);
  /** Presses each key once, by what a listener that hears all has heard. */
  async function press(...keys) {
    for (const key of keys) {
      const count = server.received('all-out').length;
      await server.pressUntil('chip', key, () =>
        assert.ok(server.received('all-out').length > count),
      );
      await eventually(() => assert.equal(server.received('all-out').at(-1).event, 'release'));
    }
  }
  const flowOf = (...nodes) =>
    panelFlow(WALL_CHIP, [
      ...nodes,
      { id: 'all', type: 'keyscan-in', hears: 'all', events: ['press', 'release'] },
    ]);

  it('take a value from each kind of source', async () => {
    const sources = [
      ['msg', 'payload.t', '7'],
      ['str', 'Ab', 'Ab'],
      ['num', '1.5', '1.5'],
      ['env', 'GREETING', 'HELL'],
      ['flow', 'f', '11'],
      ['global', 'g', '12'],
      ['jsonata', 'payload.t * 2', '14'],
      ['str', '', ''],
    ];
    const rules = [
      ['flow', 'f', '11'],
      ['global', 'g', '12'],
    ].map(([pt, p, to]) => ({ t: 'set', p, pt, to, tot: 'num' }));
    await server.deploy([
      ...flowOf(
        ...sources.map(([valueType, value], index) => ({
          id: `n${index}`,
          type: 'display',
          value,
          valueType,
        })),
        { id: 'bad', type: 'display', value: '$number("x")', valueType: 'jsonata' },
      ),
      placed({ id: 'store', type: 'change', rules }),
      inlet('store'),
    ]);
    await server.send('store', {});
    for (const [index, [, , shown]] of sources.entries()) {
      await server.send(`n${index}`, { payload: { t: 7 } });
      await becomes(text, shown);
    }
    await server.send('bad', {});
    await becomes(caught, ['BAD_PAYLOAD']);
  });

  it('keep a page, a notice and a countdown through each kind of deploy, until their nodes go', async () => {
    const nodes = (name) => [
      { id: 'page', name, type: 'display', layer: 'page' },
      { id: 'notice', name, type: 'display', layer: 'notice', noticeSeconds: 0 },
      { id: 'timer', name, type: 'display', format: 'countdown' },
    ];
    await server.deploy(flowOf(...nodes('')));
    for (const [id, payload] of [
      ['timer', 900],
      ['page', 1],
      ['notice', 2],
    ])
      await server.send(id, { payload });
    await becomes(text, '2');
    for (const type of ['full', 'flows', 'nodes']) {
      await server.deploy(flowOf(...nodes(type)), type);
      assert.deepEqual(
        (await server.chip()).live.layers.map(({ kind, isShowing }) => [kind, isShowing]),
        [
          ['notice', true],
          ['page', false],
          ['value', false],
        ],
      );
    }
    const [page, , timer] = nodes('');
    await server.deploy(flowOf(page, timer), 'nodes');
    await becomes(text, '1');
    await server.deploy(flowOf(timer));
    await eventually(async () => assert.match(await text(), /^14:\d\d$/));
  });

  it('follow a page that has only been moved on the canvas', async () => {
    const pagesAt = (...places) =>
      flowOf(
        ...places.map((y, index) => ({
          id: `p${index}`,
          type: 'display',
          layer: 'page',
          pageSeconds: 0,
          y,
        })),
      );
    await server.deploy(pagesAt(100, 200, 300));
    for (const payload of [0, 1, 2]) await server.send(`p${payload}`, { payload });
    await server.deploy(pagesAt(100, 400, 300), 'nodes');
    await press('next');
    await becomes(text, '2');
  });

  it('answer a question inside a link call', async () => {
    await server.deploy([
      ...flowOf({
        id: 'ask',
        type: 'display',
        layer: 'notice',
        noticeSeconds: 0,
        events: ['ok'],
        wires: [['return']],
      }),
      placed({ id: 'entry', type: 'link in', wires: [['ask']] }),
      placed({ id: 'return', type: 'link out', mode: 'return' }),
      placed({ id: 'call', type: 'link call', links: ['entry'], wires: [['answer']] }),
      inlet('call'),
      outlet('answer'),
    ]);
    await server.send('call', { payload: 'OPEn', topic: 'door' });
    await becomes(text, '0PEn');
    await press('ok');
    await becomes(received('answer', 'topic', 'event'), [['door', 'ok']]);
  });

  it('tell a Status node how they started, wherever that stands in the flow', async () => {
    await server.deploy([
      ...flowOf({ id: 'lost', type: 'display', chip: 'gone' }),
      placed({ id: 'watch', type: 'status', scope: ['lost', 'all'], wires: [['statuses']] }),
      outlet('statuses'),
    ]);
    const colourOf = (id) =>
      server.received('statuses').findLast(({ status }) => status.source.id === id)?.status.fill;
    await becomes(() => ['lost', 'all'].map(colourOf), ['red', 'green']);
  });

  it('open for the right code, stay locked through a deploy and a kill, and show no digit anywhere', async () => {
    const flow = [
      ...flowOf(CODE),
      placed({ id: 'watch', type: 'status', wires: [['statuses']] }),
      outlet('statuses'),
    ];
    const results = received('code-out', 'payload', 'user', 'event');
    await server.deploy(flow);
    await press(...'0907', 'ok', ...'990907', 'ok');
    await server.deploy(flow);
    await press(...'907', 'ok');
    await becomes(results, [
      [true, 'family', undefined],
      [false, undefined, 'wrong'],
      [false, undefined, 'wrong'],
    ]);
    const { transactions } = await server.json('rohm-lcd/chips/chip/trace', {});
    assert.deepEqual(
      new Set(transactions.map(({ title }) => /read/i.test(title))),
      new Set([false]),
    );
    assert.deepEqual(
      new Set(server.received('all-out').map(({ payload, key }) => `${payload} ${key?.number}`)),
      new Set(['* undefined', 'ok 28']),
    );
    const seen = [
      JSON.stringify(await server.json('flows')),
      fs.readFileSync(path.join(server.userDir, 'rohm-lcd-memory.json'), 'utf8'),
      ...server.received('statuses').map(({ status }) => status.text),
    ];
    assert.doesNotMatch(seen.join(), /\b0907\b|"9" press/);

    await server.restart('SIGKILL');
    await press(...'0907', 'ok');
    await becomes(results, [[false, undefined, 'locked']]);
  });

  it('bring back a set point, a level and the contrast after a restart', async () => {
    await server.deploy(
      flowOf(
        { id: 'menu', type: 'menu', sendAtStart: true },
        { id: 'light', type: 'pwm-gpo', port: 'backlight', remember: true },
        { id: 'contrast', type: 'contrast', remember: true },
      ),
    );
    for (const action of ['up', 'ok']) await server.send('menu', { action });
    await server.send('light', { payload: 50 });
    await server.send('contrast', { payload: 'down' });
    await becomes(received('menu-out', 'payload', 'event'), [
      [21, 'start'],
      [21.5, 'change'],
    ]);
    await becomes(received('contrast-out', 'step'), [[5]]);
    await server.restart();
    await becomes(received('menu-out', 'payload', 'event'), [[21.5, 'start']]);
    const { ports, driveVolts } = (await server.chip()).live;
    assert.deepEqual([ports.P1, driveVolts, server.complaints], [0.5, 4.375, []]);
  });

  it('start from a damaged memory file, and say so once', async () => {
    fs.writeFileSync(path.join(server.userDir, 'rohm-lcd-memory.json'), '{"vers');
    const flow = flowOf({ id: 'menu', type: 'menu', sendAtStart: true });
    await server.deploy(flow);
    await becomes(received('menu-out', 'payload'), [[21]]);
    await server.deploy(flow);
    await becomes(received('menu-out', 'payload'), [[21], [21]]);
    assert.match(server.complaints.join('\n'), /^.*MEMORY_FAILED.*damaged.*$/);
  });

  it('tell Catch of two menus on one key, and of a value that does not come back', async () => {
    await server.deploy(
      flowOf({ id: 'first', type: 'menu', confirmSeconds: 0.1 }, { id: 'second', type: 'menu' }),
    );
    await becomes(caught, ['BAD_SETTING']);
    await press('up', 'ok');
    await becomes(caught, ['BAD_SETTING', 'NOT_CONFIRMED']);
  });

  it('dim a light by msg.night and by idleness, and wake it', async () => {
    const duty = async () => (await server.chip()).live.ports.P1;
    await server.deploy(
      flowOf({ id: 'light', type: 'pwm-gpo', port: 'backlight', idleSeconds: 1, nightLevel: 25 }),
    );
    await server.send('light', { night: true });
    await server.send('light', { payload: 75 });
    await becomes(duty, 0.25);
    await becomes(duty, 0);
    await server.send('light', { action: 'wake', night: false });
    await becomes(duty, 0.75);
    await sleep(50);
    assert.deepEqual([received('light-out', 'payload')(), caught()], [[[75]], []]);
  });
});
