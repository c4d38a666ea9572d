const assert = require('node:assert/strict');
const path = require('node:path');
const { LAYOUTS, readField, testGlass } = require('../support/glass');
const { NodeRed, panelFlow, placed } = require('../support/node-red');
const { becomes, eventually, sleep } = require('../support/wait');

const CHIP = { ...LAYOUTS[1].chip, inhibitPin: 7, sdoPin: 6 };
const NODES = [
  { id: 'display', type: 'display', scrollStepMs: 20, scrollPauseMs: 0 },
  { id: 'port', type: 'pwm-gpo', port: 'topic', portType: 'msg' },
  { id: 'contrast', type: 'contrast' },
  { id: 'keys', type: 'keyscan-in' },
];
const flowWith = (chip, bus) => panelFlow({ ...CHIP, ...chip }, NODES, bus);
const [HEAT] = CHIP.glass.fields.heat.segments;

describe('deploys and stops', () => {
  let server;
  const start = async (flows) => {
    server = await NodeRed.start({
      flows,
      nodeArgs: ['--require', require.resolve('../support/spy')],
    });
  };
  afterEach(() => server.stop());

  const pins = () => server.received('pins');
  async function census() {
    const count = server.received('census').length;
    server.process.kill('SIGWINCH');
    await becomes(() => server.received('census').length, count + 1);
    return server.received('census').at(-1);
  }
  async function makeBusy() {
    await server.send('display', { payload: { main: 42, heat: true } });
    await server.send('port', { topic: 'relay', payload: true });
    await server.send('port', { topic: 'backlight', payload: 25 });
    await becomes(() => pins().at(-1)?.ports, { P1: 0.25, P2: 1 });
  }

  it('100 deploys in mid-scroll and mid-fade are invisible, and leak nothing', async function () {
    this.timeout(120000);
    await start(flowWith());
    await makeBusy();
    await server.send('contrast', { payload: 0 });
    await server.send('display', { payload: 'A123456789' });
    await server.send('port', { topic: 'backlight', payload: 100, transition: 120 });
    await sleep(300);
    const [before, from] = [await census(), pins().length];
    for (let count = 0; count < 100; count++) {
      const type = ['full', 'nodes', 'flows', 'reload'][count % 4];
      await server.deploy(
        flowWith(
          { name: `take ${count}`, frameRateHz: 80 + count, keyNames: { 17: `k${count}` } },
          { speedHz: 100000 + count },
        ),
        type,
      );
    }
    await sleep(300);
    const seen = pins().slice(from);
    assert.ok(
      seen.every(
        ({ lit, ports, violations }) =>
          lit.includes(HEAT) && ports.P2 === 1 && violations.length === 0,
      ),
    );
    assert.ok(
      seen.every(({ ports }, index) => ports.P1 >= (seen[index - 1]?.ports.P1 ?? 0.25)) &&
        seen.at(-1).ports.P1 > seen[0].ports.P1,
    );
    assert.ok(seen.some(({ lit }) => readField(CHIP.glass.fields.main, lit) === '6789'));
    assert.deepEqual(
      [
        server.received('new-chip').length,
        (await server.chip()).live.driveVolts,
        server.complaints,
      ],
      [1, 3.125, []],
    );
    const after = await census();
    assert.deepEqual([after.panels, after.listeners], [before.panels, before.listeners]);
    assert.ok(after.timers <= before.timers + 3, `${before.timers} timers, then ${after.timers}`);
    await server.pressUntil('chip', 17, () => assert.equal(server.received('keys-out').length, 1));
  });

  it('a pulse, showFor and staleSeconds all end although a deploy came between', async () => {
    const flows = panelFlow(CHIP, [
      { id: 'display', type: 'display', staleSeconds: 2 },
      { id: 'port', type: 'pwm-gpo', port: 'relay' },
    ]);
    await start(flows);
    await server.send('display', { payload: 1 });
    await server.send('display', { payload: 'HELP', showFor: 1 });
    await server.send('port', { payload: true, pulse: 1 });
    await becomes(() => pins().some(({ ports }) => ports.P2 === 1), true);
    await server.deploy(flows);
    await becomes(async () => [await server.read('main'), pins().at(-1).ports.P2], ['----', 0]);
    assert.ok(pins().some(({ lit }) => readField(CHIP.glass.fields.main, lit) === '   1'));
  });

  it('an edit keeps every port and field that it did not touch', async () => {
    await start(flowWith());
    const threeCommons = { commons: 3, glass: testGlass(undefined, { commons: 3 }) };
    for (const [change, reading, relay] of [
      [{ model: 'BU97600FV-M' }, '  42', 1],
      [threeCommons, '    ', 1],
      [{ ports: CHIP.ports.toReversed() }, '  42', 1],
      [{ glass: testGlass(undefined, { firstPin: 11 }) }, '    ', 1],
      [{ inhibitPin: 9 }, '  42', 1],
      [{ model: 'BU97530KVT', inhibitPin: '' }, '  42', 0],
      [{ ports: [CHIP.ports[0], { ...CHIP.ports[1], mode: 'pwm' }] }, '  42', 0],
    ]) {
      await server.deploy(flowWith());
      await makeBusy();
      await server.deploy(flowWith(change), 'nodes');
      await becomes(
        async () => [await server.read('main'), (await server.chip()).live.ports.P2],
        [reading, relay],
      );
    }
  });

  it('a chip that is left behind by new wiring is blanked, with its ports off', async () => {
    await start(flowWith());
    await makeBusy();
    await server.deploy(flowWith({ enablePin: 5 }, { transport: 'spi', spiBus: 9999 }));
    await becomes(() => pins().at(-1), { lit: [], ports: { P1: 0, P2: 0 }, violations: [] });
    assert.equal(await server.read('main'), '  42');
  });

  it("a chip that is given its neighbour's pin gets the conflict, and the neighbour runs on", async () => {
    const flows = (enablePin) => [
      ...panelFlow({ enablePin }, [NODES[0]], { transport: 'spi', spiBus: 9999 }),
      { id: 'other', type: 'rohm-lcd-chip', bus: 'bus', enablePin: 2 },
    ];
    await start(flows(1));
    await server.deploy(flows(2));
    await server.send('display', { payload: 1 });
    await becomes(
      () => server.received('caught').find(({ payload }) => payload === 1)?.error.code,
      'PIN_CONFLICT',
    );
    assert.deepEqual(
      (await server.json('rohm-lcd/chips')).map(({ id }) => id),
      ['other'],
    );
  });

  for (const type of ['full', 'nodes']) {
    it(`a key let go during a slow deploy of type ${type} still stops a hold-to-run relay`, async () => {
      const flows = (name) => [
        ...panelFlow(CHIP, [
          {
            id: 'keys',
            type: 'keyscan-in',
            events: ['press', 'release'],
            wires: [['keys-out', 'run']],
          },
          { id: 'port', type: 'pwm-gpo', port: 'relay', name },
        ]),
        placed({
          id: 'run',
          type: 'function',
          name,
          outputs: 1,
          func: "return { payload: msg.event === 'press' };",
          wires: [['port']],
        }),
        placed({ id: 'slow', type: 'slow-close', name }),
      ];
      server = await NodeRed.start({
        flows: flows('first'),
        settings: { nodesDir: path.join(__dirname, '../support/nodes') },
      });
      const relay = async () => (await server.chip()).live.ports.P2;
      await server.setKey('chip', 17, true);
      await becomes(relay, 1);
      const deployed = server.deploy(flows('second'), type);
      await becomes(() => server.received('closing').length, 1);
      await server.setKey('chip', 17, false);
      await deployed;
      await becomes(relay, 0);
      assert.deepEqual(
        server.received('keys-out').map(({ event }) => event),
        ['press', 'release'],
      );
    });
  }

  it('two chips may swap their pins in one deploy', async () => {
    const flows = (first, second) => [
      ...panelFlow({ enablePin: first }, [], { transport: 'spi', spiBus: 9999 }),
      { id: 'other', type: 'rohm-lcd-chip', bus: 'bus', enablePin: second },
    ];
    await start(flows(1, 2));
    await server.deploy(flows(2, 1));
    assert.equal((await server.json('rohm-lcd/chips')).length, 2);
  });

  it('removing or disabling the chip node releases everything', async () => {
    await start([]);
    const idle = await census();
    for (const without of [[], flowWith({ onStop: 'hold', d: true })]) {
      await server.deploy(flowWith({ onStop: 'hold' }));
      await makeBusy();
      await server.send('display', { payload: 'A123456789' });
      await server.deploy(without);
      await becomes(() => [pins().at(-1).lit, pins().at(-1).ports], [[], { P1: 0, P2: 0 }]);
      await becomes(census, idle);
    }
  });

  for (const [onStop, reading, ports] of [
    [undefined, '    ', { P1: 0, P2: 0 }],
    ['hold', '  42', { P1: 0.25, P2: 1 }],
  ]) {
    it(`a stop leaves the panel ${onStop ? 'as it was, less a running pulse' : 'blank with its ports off'}, and a restart begins afresh`, async () => {
      const flows = flowWith({ onStop, ports: [{ ...CHIP.ports[0], initial: 50 }, CHIP.ports[1]] });
      await start(flows);
      await makeBusy();
      await server.send('port', { topic: 'backlight', payload: 100, pulse: 600 });
      await becomes(() => pins().at(-1).ports.P1, 1);
      await server.stop();
      assert.deepEqual(
        [readField(CHIP.glass.fields.main, pins().at(-1).lit), pins().at(-1).ports],
        [reading, ports],
      );
      await start(flows);
      await becomes(() => pins().at(-1), { lit: [], ports: { P1: 0.5, P2: 0 }, violations: [] });
    });
  }

  it('a dead bus turns the status red and reaches Catch with every message, but does not flood the log', async () => {
    const stream = placed({
      id: 'stream',
      type: 'inject',
      repeat: '0.01',
      payload: '1',
      payloadType: 'num',
      wires: [['display']],
    });
    const flows = [
      ...panelFlow(LAYOUTS[2].chip, [NODES[0]], { transport: 'spi', spiBus: 9999 }),
      stream,
      placed({ id: 'status', type: 'status', scope: ['display'], wires: [['display-out']] }),
    ];
    await start(flows);
    await eventually(() => assert.ok(server.received('caught').length > 50));
    const codes = server.received('caught').map(({ error }) => error.code);
    assert.deepEqual(new Set(codes), new Set(['NO_SPI']));
    assert.equal(server.received('display-out').at(-1).status.fill, 'red');
    await server.deploy(flows.filter(({ type }) => type !== 'catch'));
    await sleep(1000);
    assert.ok(
      server.complaints.length >= 1 && server.complaints.length <= 4,
      server.complaints.join('\n'),
    );
  });
});
