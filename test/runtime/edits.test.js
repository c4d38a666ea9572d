const assert = require('node:assert/strict');
const { NodeRed, TAB, inlet, outlet, placed } = require('../support/node-red');
const { becomes, eventually } = require('../support/wait');
const { WALL_CHIP } = require('../support/wall-panel');

const PORTS = ['boiler', 'floor'].map((name, index) => ({
  port: `P${index + 1}`,
  mode: 'gpo',
  name,
}));
const THERMOSTAT = { type: 'thermostat', port: 'boiler', setPoint: 21, setPointType: 'num' };
const CODE = { type: 'code', check: 'codes', length: 1, credentials: { codes: '4' } };
const HEAT = { topic: 'heat', min: 5, max: 30, initial: 21 };
const PUMP = { topic: 'pump', type: 'switch' };
const MENU = { type: 'menu', items: [HEAT], sendAtStart: true };

describe('edits that give a node a rival or a new id', () => {
  let server;
  let count = 0;
  /** Each test has ids of its own, which the memory file does not know. */
  let prefix;
  before(async () => (server = await NodeRed.start()));
  after(() => server.stop());
  beforeEach(() => (prefix = `t${++count}`));
  const idOf = (name) => prefix + name;

  const stored = (name, { type, ...properties }) =>
    placed({ id: idOf(name), type: `rohm-lcd-${type}`, chip: idOf('chip'), ...properties });
  const wired = (node) => [
    { ...node, wires: [[`${node.id}Out`]] },
    inlet(node.id),
    outlet(`${node.id}Out`),
  ];
  const onTab = (name, properties) => wired(stored(name, properties));
  /** A subflow of one node, whose input and output are the subflow's. */
  const subflowOf = (name, properties) => [
    {
      id: idOf(`${name}Subflow`),
      type: 'subflow',
      in: [{ wires: [{ id: idOf(name) }] }],
      out: [{ wires: [{ id: idOf(name), port: 0 }] }],
    },
    stored(name, { ...properties, z: idOf(`${name}Subflow`), wires: [[]] }),
  ];
  const instance = (name, inner) =>
    wired(placed({ id: idOf(name), type: `subflow:${idOf(`${inner}Subflow`)}` }));
  /** As Selection to Subflow does it: the node keeps its stored id. */
  const inSubflow = (name, inner, properties) => [
    ...subflowOf(inner, properties),
    ...instance(name, inner),
  ];

  async function deploy(parts, type) {
    server.log = 'Started flows\n';
    const chip = { id: idOf('chip'), type: 'rohm-lcd-chip', bus: 'bus', ...WALL_CHIP };
    const around = [
      TAB,
      { id: 'bus', type: 'rohm-lcd-bus' },
      { ...chip, ports: PORTS },
      placed({ id: 'catch', type: 'catch', wires: [['caught']] }),
      outlet('caught'),
      inlet('mark'),
      outlet('mark'),
    ];
    await server.deploy([...around, ...parts.flat()], type);
    // What the nodes send as they start must be in the log now, or it would pass for the next deploy's.
    await server.send('mark', { payload: true });
    await becomes(() => server.received('mark').length, 1);
  }

  const send = (name, msg) => server.send(idOf(name), msg);
  const payloadsOf = (name) => server.received(idOf(`${name}Out`)).map(({ payload }) => payload);
  const refused = () =>
    server.received('caught').map(({ error }) => error.source.id.replaceAll(prefix, ''));

  /** Whether it heats in a cold room. A message that it refuses shows when the reading has been dealt with. */
  async function heats(name) {
    const errorCount = server.received('caught').length;
    await send(name, { payload: 10 });
    await send(name, { action: 'unknown' });
    await eventually(() => assert.ok(server.received('caught').length > errorCount));
    assert.equal(server.received('caught').at(-1).error.code, 'BAD_PAYLOAD');
    return payloadsOf(name).includes(true);
  }
  async function disable(name) {
    await send(name, { action: 'disable' });
    assert.equal(await heats(name), false);
  }
  const opensDoor = (name) =>
    server.pressUntil(idOf('chip'), '4', () => assert.deepEqual(payloadsOf(name), [true]));
  async function setValue(name, topic, payload) {
    await send(name, { topic, payload });
    await send(name, { action: 'unknown' });
    await eventually(() => assert.equal(server.received('caught').at(-1).action, 'unknown'));
  }

  describe('Selection to Subflow', () => {
    it('leaves a code node and a thermostat running, also after a restart', async () => {
      await deploy([onTab('code', CODE), onTab('zone', THERMOSTAT)]);
      await deploy([inSubflow('door', 'code', CODE), inSubflow('room', 'zone', THERMOSTAT)]);
      for (const step of [() => undefined, () => server.restart()]) {
        await step();
        await opensDoor('door');
        assert.deepEqual([refused(), await heats('room')], [[], true]);
      }
    });

    it('does not hand the door to a copy that was waiting', async () => {
      await deploy([onTab('code', CODE)]);
      await deploy([onTab('copy', CODE), inSubflow('door', 'code', CODE)]);
      await becomes(refused, ['copy']);
      await opensDoor('door');
    });

    it('keeps two menus with one topic apart', async () => {
      const menu = { ...MENU, openKey: 'none' };
      await deploy([onTab('a', menu), onTab('b', menu)]);
      await setValue('b', 'heat', 5);
      await deploy([inSubflow('shed', 'b', menu), inSubflow('hall', 'a', menu)]);
      await becomes(() => ['hall', 'shed'].map(payloadsOf), [[21], [5]]);
    });
  });

  describe('a disabled thermostat stays so', () => {
    it('when two equal zones are moved together, and the other heats', async () => {
      const floor = { ...THERMOSTAT, port: 'floor' };
      await deploy([onTab('a', THERMOSTAT), onTab('b', floor)]);
      await disable('b');
      await deploy([onTab('c', THERMOSTAT), onTab('d', floor)]);
      assert.deepEqual([await heats('c'), await heats('d')], [true, false]);
    });

    it('after cut, deploy, restart, paste, edit and deploy, until it is enabled', async () => {
      await deploy([onTab('cut', THERMOSTAT)]);
      await disable('cut');
      await deploy([]);
      await server.restart('SIGKILL');
      await deploy([onTab('pasted', { ...THERMOSTAT, setPoint: 23 })]);
      assert.equal(await heats('pasted'), false);
      await send('pasted', { action: 'enable' });
      assert.equal(await heats('pasted'), true);
    });

    it('with no port, after cut, deploy, paste and deploy', async () => {
      const plug = { ...THERMOSTAT, port: '' };
      await deploy([onTab('cut', plug), onTab('other', plug)]);
      await disable('cut');
      await deploy([onTab('other', plug)]);
      await deploy([onTab('pasted', { ...plug, hysteresis: 1 }), onTab('other', plug)]);
      assert.deepEqual([await heats('pasted'), await heats('other')], [false, true]);
    });

    it('when a copy of its subflow instance starts first, and when that takes over', async () => {
      const subflow = subflowOf('zone', THERMOSTAT);
      const [original, copy] = ['original', 'copy'].map((name) => instance(name, 'zone'));
      await deploy([subflow, original]);
      await disable('original');
      await deploy([subflow, copy, original]);
      await becomes(() => refused().length, 1);
      assert.match(server.received('caught')[0].error.source.id, /copy/);
      await deploy([subflow, copy], 'nodes');
      assert.equal(await heats('copy'), false);
    });
  });

  describe('a copy that has been refused', () => {
    it('is reported once, and starts when a Modified Nodes deploy deletes its original', async () => {
      const [original, copy] = ['original', 'copy'].map((name) => onTab(name, THERMOSTAT));
      const watch = placed({ id: 'watch', type: 'status', wires: [['statuses']] });
      await deploy([original, copy]);
      await becomes(refused, ['copy']);
      await deploy([original, copy, onTab('menu', MENU)], 'nodes');
      await becomes(() => payloadsOf('menu'), [21]);
      assert.deepEqual(refused(), []);
      await deploy([copy, watch, outlet('statuses')], 'nodes');
      await becomes(() => server.received('statuses').at(-1)?.status.text, 'off: no reading');
      assert.equal(await heats('copy'), true);
    });

    it('does not get the boiler through a typo in the original', async () => {
      await deploy([onTab('original', THERMOSTAT)]);
      await deploy([onTab('copy', THERMOSTAT), onTab('original', { ...THERMOSTAT, mode: 'haet' })]);
      await becomes(() => refused().sort(), ['copy', 'original']);
    });

    it('does not get it while the original has no chip either', async () => {
      await deploy([onTab('original', THERMOSTAT)]);
      await deploy([onTab('copy', THERMOSTAT), onTab('original', { ...THERMOSTAT, chip: '' })]);
      await becomes(() => refused().sort(), ['copy', 'original']);
    });

    it('has no codes, and leaves the keypad to a pasted node that has', async () => {
      await deploy([onTab('cut', CODE)]);
      await deploy([onTab('copy', { ...CODE, credentials: undefined }), onTab('pasted', CODE)]);
      await becomes(refused, ['copy']);
      await opensDoor('pasted');
    });
  });

  describe('a menu', () => {
    it('keeps its keys and its value from a copy that starts first, also after a restart', async () => {
      await deploy([onTab('original', MENU)]);
      await setValue('original', 'heat', 5);
      await deploy([onTab('copy', MENU), onTab('original', MENU)]);
      for (const step of [() => undefined, () => server.restart()]) {
        await step();
        await becomes(() => [refused(), payloadsOf('original')], [['copy'], [5]]);
        assert.deepEqual(payloadsOf('copy'), []);
      }
    });

    it('has its values after cut, deploy, paste and deploy, and after an undo', async () => {
      await deploy([onTab('cut', MENU)]);
      await setValue('cut', 'heat', 5);
      await deploy([]);
      await deploy([onTab('pasted', MENU)]);
      await becomes(() => payloadsOf('pasted'), [5]);
      await setValue('pasted', 'heat', 6);
      await deploy([onTab('cut', MENU)], 'nodes');
      await becomes(() => payloadsOf('cut'), [6]);
    });

    it('passes its values to a copy while it is disabled', async () => {
      await deploy([onTab('original', MENU)]);
      await setValue('original', 'heat', 5);
      await deploy([onTab('copy', MENU), onTab('original', { ...MENU, d: true })]);
      await becomes(() => payloadsOf('copy'), [5]);
      await setValue('copy', 'heat', 25);
      await deploy([onTab('copy', { ...MENU, d: true }), onTab('original', MENU)]);
      await becomes(() => payloadsOf('original'), [5]);
    });

    it('takes no on and no number beyond its range from another menu with its topics', async () => {
      await deploy([onTab('tank', { ...MENU, items: [{ ...HEAT, max: 80 }, PUMP] })]);
      await setValue('tank', 'heat', 65);
      await setValue('tank', 'pump', true);
      await deploy([onTab('hall', { ...MENU, items: [HEAT, PUMP] })]);
      await becomes(() => payloadsOf('hall'), [21, false]);
    });

    it("forgets a removed item's value", async () => {
      const withPump = onTab('menu', { ...MENU, items: [HEAT, PUMP] });
      await deploy([withPump]);
      await setValue('menu', 'pump', true);
      await deploy([onTab('menu', MENU)]);
      await deploy([withPump]);
      await becomes(() => payloadsOf('menu'), [21, false]);
    });

    it('swaps its key with another in one deploy', async () => {
      const opensOn = (name, openKey) => onTab(name, { ...MENU, items: [HEAT, PUMP], openKey });
      await deploy([opensOn('a', 'ok'), opensOn('b', 'next')]);
      await deploy([opensOn('a', 'next'), opensOn('b', 'ok')]);
      await becomes(() => [...payloadsOf('a'), ...payloadsOf('b')], [21, false, 21, false]);
      assert.deepEqual(refused(), []);
    });
  });
});
