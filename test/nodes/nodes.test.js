const assert = require('node:assert/strict');
const helper = require('node-red-node-test-helper');
const sinon = require('sinon');
const registerNodes = require('../../dist/nodes/rohm-lcd');
const { registry } = require('../../dist/nodes/runtime/deploy/registry');
const { LAYOUTS, readField } = require('../support/glass');
const { litOn } = require('../support/rig');
const { becomes, eventually } = require('../support/wait');

helper.init(require.resolve('node-red'));

const CHIP = { ...LAYOUTS[0].chip, keyNames: { 26: 'up', 27: 'down' } };
const simulated = () => registry.panels.get('chip').chip.simulated;
const reading = (field = 'main') => readField(CHIP.glass.fields[field], litOn(simulated()));

/** Loads one node under test. Returns it with what it has sent, its statuses, and a way to await a message's end. */
async function load(type, properties = {}, chip = CHIP) {
  await helper.load(registerNodes, [
    { id: 'bus', type: 'rohm-lcd-bus' },
    { id: 'chip', type: 'rohm-lcd-chip', bus: 'bus', ...chip },
    { id: 'node', type: `rohm-lcd-${type}`, chip: 'chip', wires: [['out']], ...properties },
    { id: 'out', type: 'helper' },
  ]);
  const node = helper.getNode('node');
  const statuses = [];
  const output = sinon.spy();
  node.on('call:status', ({ args: [{ fill, text }] }) => statuses.push(`${fill} ${text}`));
  helper.getNode('out').on('input', (msg) => output(msg));
  const send = (msg) =>
    new Promise((resolve) => {
      node._complete = (_, error) => resolve(error);
      node.receive(msg);
    });
  return { node, send, sent: () => output.args.flat(), status: () => statuses.at(-1) };
}

describe('the nodes', () => {
  afterEach(async () => {
    await helper.unload();
    await becomes(() => registry.panels.size, 0);
  });

  describe('display', () => {
    it('is done once the value is on the glass, and shows it in its status', async () => {
      const { send, status } = await load('display', { decimals: '1' });
      assert.equal(await send({ payload: 21.46 }), undefined);
      assert.equal(reading(), ' 21.5');
      await becomes(status, 'green "21.5"');
    });

    it('takes its field from the message', async () => {
      const { send } = await load('display', { field: 'where.name', fieldType: 'msg' });
      await send({ where: { name: 'heat' }, payload: 'on' });
      await send({ payload: 7 });
      assert.deepEqual([reading('heat'), reading()], [true, '   7']);
    });

    it('carries out each action, and ignores the payload beside it', async () => {
      const { send } = await load('display');
      await send({ payload: 12 });
      const readings = [];
      for (const action of ['test', 'off', 'on', 'standby', 'on', 'refresh', 'clear']) {
        assert.equal(await send({ action, payload: 99 }), undefined);
        readings.push(reading().trim());
      }
      assert.deepEqual(readings, ['8.8:.8.8.', '', '12', '', '12', '12', '']);
    });

    it('says which characters it cannot show, in under 20 characters', async () => {
      const { send, status } = await load('display');
      await send({ payload: '1☃2' });
      assert.equal(reading(), '1 2 ');
      await becomes(status, 'yellow cannot show "☃"');
      await send({ payload: '<b>a long text with markup</b>' });
      await becomes(status, 'green "<b>a long text w…"');
    });

    it('says when its value has gone stale', async () => {
      const { send, status } = await load('display', { staleSeconds: 0.05 });
      await send({ payload: 1 });
      await becomes(() => [status(), reading()], ['yellow stale', '----']);
    });

    it('follows the glass when a showFor ends, and says why it shows dashes', async () => {
      const { send, status } = await load('display', { format: 'number' });
      await send({ payload: 12345 });
      await becomes(status, 'yellow does not fit');
      await send({ payload: 7, showFor: 0.3 });
      await becomes(status, 'green "7"');
      await becomes(status, 'yellow does not fit');
      await send({ payload: '2,033' });
      await becomes(status, 'yellow "2.033" ambiguous');
    });

    it('refuses a malformed message path, and does not fall back on the first field', async () => {
      const { send } = await load('display', { field: 'where..name', fieldType: 'msg' });
      assert.deepEqual(
        [
          (await send({ payload: 7 })).code,
          registry.panels.get('chip').chip.wanted.segments.some(Boolean),
        ],
        ['BAD_SETTING', false],
      );
    });

    it('refuses a bad message, changes nothing, and carries on', async () => {
      const { send, status } = await load('display');
      await send({ payload: 5 });
      const circular = { main: {} };
      circular.main.self = circular;
      for (const msg of [
        {},
        { payload: true },
        { payload: [1] },
        { payload: circular },
        { payload: Symbol('x') },
        { payload: 1, showFor: 'long' },
        { payload: 1, blink: 2 },
      ]) {
        assert.equal((await send(msg)).code, 'BAD_PAYLOAD');
      }
      assert.equal(reading(), '   5');
      await becomes(status, 'red bad msg.blink');
      await send({ payload: 6 });
      await becomes(status, 'green "6"');
    });
  });

  it('pwm-gpo passes the message on with the level reached', async () => {
    const { send, sent, status } = await load('pwm-gpo', { port: 'topic', portType: 'msg' });
    await send({ topic: 'backlight', payload: '25', extra: 1 });
    assert.equal(simulated().outputs().ports.P1, 0.25);
    await becomes(status, 'green 25%');
    await send({ topic: 'P2', payload: 'toggle' });
    assert.equal((await send({ payload: 1 })).code, 'UNKNOWN_PORT');
    await becomes(
      () => sent().map(({ payload, extra }) => [payload, extra]),
      [
        [25, 1],
        [100, undefined],
      ],
    );
  });

  it('contrast passes the message on with the percentage, step and volts', async () => {
    const { send, sent, status } = await load('contrast');
    assert.equal((await send({ payload: { step: 2 } })).code, 'UNSAFE_CONTRAST');
    await send({ payload: 0 });
    await becomes(
      () => sent().map(({ payload, step, volts }) => [payload, step, volts]),
      [[0, 15, 3.125]],
    );
    await becomes(status, 'green 0%, 3.13 V');
  });

  it('keyscan-in sends the events and keys that it is asked for', async () => {
    const { sent } = await load('keyscan-in', { events: ['press', 'release'], keys: 'up, 28' });
    await becomes(() => registry.panels.get('chip').isOnline, true);
    for (const number of [26, 27, 28]) simulated().keys.set(number, true);
    await becomes(() => sent().length, 2);
    simulated().keys.stop();
    await becomes(
      () => sent().map(({ event, payload }) => `${event} ${payload}`),
      ['press up', 'press KD28', 'release up', 'release KD28'],
    );
    const [first] = sent();
    assert.deepEqual(first, {
      _msgid: first._msgid,
      payload: 'up',
      topic: 'up',
      event: 'press',
      key: { number: 26, row: 6, column: 1 },
      heldMs: 0,
      standby: false,
    });
  });

  it('keyscan-in reports a chip that has no keys', async () => {
    const { node } = await load('keyscan-in', {}, { model: 'BU9798KV' });
    const logged = () =>
      helper
        .log()
        .args.flat()
        .filter(({ id }) => id === node.id)
        .map(({ msg }) => msg)
        .join();
    await eventually(() => assert.match(logged(), /BU9798KV has no keys/));
  });

  for (const type of ['display', 'pwm-gpo', 'contrast']) {
    it(`${type} answers with the reason when its chip is missing or wrong`, async () => {
      const missing = await load(type, { chip: 'gone' });
      assert.equal((await missing.send({ payload: 1 })).code, 'NO_CONFIG');
      await helper.unload();
      const wrong = await load(type, {}, { commons: 7 });
      assert.match((await wrong.send({ payload: 1 })).message, /Duty cannot be 7/);
    });
  }
});
