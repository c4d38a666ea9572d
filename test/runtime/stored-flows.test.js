// A file in fixtures/ is what users of that release have stored. It never changes, and nor do the effects expected of it.
const assert = require('node:assert/strict');
const FLOW_0_1 = require('../fixtures/flow-0.1.json');
const FLOW_0_2 = require('../fixtures/flow-0.2.json');
const FLOW_0_3 = require('../fixtures/flow-0.3.json');
const FLOW_0_4 = require('../fixtures/flow-0.4.json');
const { NodeRed, TAB, inlet, outlet, panelFlow } = require('../support/node-red');
const { PROPERTIES } = require('../support/properties');
const { becomes } = require('../support/wait');

const ALL_FIXTURES = [FLOW_0_1, FLOW_0_2, FLOW_0_3, FLOW_0_4];

describe('stored flows', () => {
  let server;
  before(async () => {
    server = await NodeRed.start({
      flows: [
        ...FLOW_0_1,
        ...['number', 'time', 'padded', 'dim', 'pulse', 'contrast'].map(inlet),
        outlet('out'),
      ],
    });
  });
  after(() => server.stop());

  const decoded = async (id) =>
    Object.fromEntries(
      (await server.json(`rohm-lcd/chips/${id}/trace`, {})).transactions.flatMap(
        ({ fields }) => fields,
      ),
    );
  const pick = (all, some) =>
    Object.fromEntries(Object.keys(some).map((name) => [name, all[name]]));

  it('have between them every property that there is', () => {
    for (const [type, properties] of Object.entries(PROPERTIES)) {
      const stored = ALL_FIXTURES.flat()
        .filter((node) => node.type === `rohm-lcd-${type}`)
        .flatMap(Object.keys);
      assert.deepEqual(
        properties.filter((name) => !stored.includes(name)),
        [],
        type,
      );
    }
  });

  it('of 0.1 set the chips up as they did', async () => {
    // 100 Hz of 300 kHz is the divisor 3000, FC 30; 300 Hz is nearest to the divisor 1024, PF 12.
    const frames = {
      KM: '3',
      P: '4',
      FL: '1',
      DR: '1',
      DT: '3',
      FC: '30',
      OC: '1',
      PF: '12',
      CT: '8',
      W1: '64',
      PG2: '1',
      PG3: '1',
      EP4: '1',
    };
    await becomes(async () => pick(await decoded('frames'), frames), frames);
    const commands = {
      MODESET: 'display on, line inversion, current 3',
      DISCTL: 'duty 1, frame rate 3',
      BLKSET: '6',
      OUTSET2: '12-bit PWM, 1 LED ports',
      OSCSET: 'PWM on, external clock',
      PWM1SET: 'width 4095',
    };
    await becomes(async () => pick(await decoded('commands'), commands), commands);
  });

  it('of 0.1 show what they did', async () => {
    await server.send('number', { payload: { main: '7,25', heat: 'on', level: 30 } });
    await becomes(async () => (await server.chip('frames')).fields, {
      main: '7.3° ',
      heat: true,
      level: 2,
    });
    await server.send('time', { topic: 'main', payload: '2026-01-01T12:34:56Z' });
    await becomes(() => server.read('main', 'commands'), ' 9:34');
    await server.send('padded', { payload: -7 });
    await becomes(() => server.read('main', 'commands'), '-007');
  });

  it('of 0.1 move ports, set contrast and report keys as they did', async () => {
    const ports = async () => (await server.chip('frames')).live.ports;
    const out = () =>
      server
        .received('out')
        .map(({ payload, event, step }) => [payload, event ?? step].join(' ').trim());
    await server.send('dim', { payload: 75 });
    await becomes(out, ['75']);
    await server.send('pulse', { topic: 'strike', payload: true });
    await becomes(ports, { P1: 144 / 256, P2: 1, P3: 0, P4: 'external' });
    await becomes(async () => (await ports()).P2, 0);
    await server.send('contrast', { payload: 'down' });
    await server.pressUntil('frames', 'up', () => assert.equal(out().length, 5));
    await becomes(out, ['75', '0 9', 'up press', 'up hold', 'up repeat', 'up release']);
    assert.deepEqual(server.complaints, []);
  });

  it('of 0.2 show pages, ask a question and work a menu', async () => {
    const fields = async () => (await server.chip('v2-chip')).fields;
    const out = () =>
      server.received('v2-out').map(({ topic, payload, event }) => `${topic} ${payload} ${event}`);
    await server.deploy([
      ...FLOW_0_2,
      TAB,
      ...['v2-page', 'v2-time', 'v2-question', 'v2-menu'].map(inlet),
      outlet('v2-out'),
    ]);
    await becomes(out, ['heat 21 start', 'mode b start', 'fan true start']);
    await server.send('v2-page', { payload: { temperature: '1.234' } });
    await server.send('v2-time', { payload: '2026-01-01T13:05:00Z' });
    await becomes(fields, { main: '1234', IN: true, OUT: false, bell: false });
    await server.pressUntil('v2-chip', 'next', async () =>
      assert.deepEqual(await fields(), { main: ' 1:05', IN: false, OUT: true, bell: false }),
    );
    await server.send('v2-question', { topic: 'door', payload: 1 });
    await server.pressUntil('v2-chip', 'ok', () => assert.equal(out().length, 5));
    for (const action of ['open', 'ok', 'up', 'ok']) await server.send('v2-menu', { action });
    await becomes(() => out().slice(3), ['next next press', 'door 1 ok', 'heat 21.5 change']);
  });

  it('of 0.3 refuse a user who was removed, and open for one who was added', async () => {
    const out = () => server.received('v3-out').map(({ user, event }) => user ?? event);
    await server.deploy([...FLOW_0_3, outlet('v3-out', 'v3-tab')]);
    for (const [index, [first, last]] of ['34', '56'].entries()) {
      await server.pressUntil('v3-chip', first, async () =>
        assert.equal((await server.read('main', 'v3-chip')).trim(), '-'),
      );
      await server.pressUntil('v3-chip', last, () => assert.equal(out().length, index + 1));
    }
    assert.deepEqual(out(), ['wrong', 'guest']);
    await becomes(async () => (await server.chip('v3-chip')).live.ports.P1, 1);
  });

  it('of 0.3 make a whole panel of the name of a board', async () => {
    await server.deploy([...FLOW_0_3, outlet('v3-out', 'v3-tab')]);
    const { model, keys, fields } = await server.chip('v3-board');
    assert.deepEqual(
      [model, keys.slice(0, 5).map(({ name }) => name), fields.main.length, fields.led8],
      ['TM1638', ['back', 'down', 'up', 'ok', 'next'], 8, false],
    );
  });

  it('of 0.3 cool towards the set point that a device reports', async () => {
    const inlets = ['v3-menu', 'v3-thermostat'].map((id) => ({ ...inlet(id), z: 'v3-tab' }));
    await server.deploy([...FLOW_0_3, outlet('v3-out', 'v3-tab'), ...inlets]);
    await server.send('v3-thermostat', { payload: '{"temperature": 20.5}' });
    await server.send('v3-menu', { payload: { target: 20 } });
    await becomes(async () => (await server.chip('v3-board')).fields.led7, true);
  });

  it('of 0.4 start a chip whose I²C address is written out', async () => {
    await server.deploy(FLOW_0_4);
    await becomes(async () => (await decoded('v4-chip')).MODESET, 'display on, 1/3 bias');
  });

  it('that were examples of 0.1 still run', async () => {
    await server.deploy(require('../fixtures/thermostat-0.1.json'));
    await server.pressUntil('thermostat-chip', 'up', async () =>
      assert.ok(Number(await server.read('setpoint')) > 21),
    );
  });

  it('with a glass of a newer version are refused by name, and the glass is kept', async () => {
    const glass = { version: 2, fields: {}, layers: [] };
    await server.deploy(panelFlow({ glass }, [{ id: 'display', type: 'display' }]));
    await server.send('display', { payload: 1 });
    await becomes(
      () => server.received('caught').map(({ error }) => error.code),
      ['GLASS_TOO_NEW'],
    );
    assert.deepEqual((await server.json('flows')).find(({ id }) => id === 'chip').glass, glass);
  });
});
