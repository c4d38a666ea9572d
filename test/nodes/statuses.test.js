const assert = require('node:assert/strict');
const helper = require('node-red-node-test-helper');
const registerNodes = require('../../dist/nodes/rohm-lcd');
const { badSetting, LcdError } = require('../../dist/lib/base/errors');
const { registry } = require('../../dist/nodes/runtime/deploy/registry');
const { failureText } = require('../../dist/nodes/runtime/failure-text');
const { english, isStringKey, translator } = require('../../dist/nodes/shared/strings');
const { SCHEMAS } = require('../support/properties');
const { becomes } = require('../support/wait');
const { WALL_CHIP } = require('../support/wall-panel');

helper.init(require.resolve('node-red'));

const panel = () => registry.panels.get('chip');
const ports = () => panel().chip.simulated.outputs().ports;
const LIGHT = { type: 'pwm-gpo', port: 'backlight' };
const RELAY = { type: 'pwm-gpo', port: 'relay' };

/** Loads these nodes, with their names as ids. */
async function load(nodes, chip = {}, credentials = {}) {
  const flow = Object.entries(nodes).map(([id, { type, ...properties }]) => ({
    id,
    type: `rohm-lcd-${type}`,
    chip: 'chip',
    ...properties,
  }));
  const configs = [
    { id: 'bus', type: 'rohm-lcd-bus' },
    { id: 'chip', type: 'rohm-lcd-chip', bus: 'bus', ...WALL_CHIP, ...chip },
  ];
  await helper.load(registerNodes, [...configs, ...flow], credentials);
  // Some nodes do their first work in the next turn.
  await new Promise(setImmediate);
}

const statusOf = (id) => () => {
  const node = helper.getNode(id);
  const call = node.status.getCalls().findLast(({ thisValue }) => thisValue === node);
  return call && `${call.args[0].fill} ${call.args[0].text}`;
};

/** Resolves with the message's error, if it has one. */
const send = (id, msg) =>
  new Promise((resolve) => {
    const node = helper.getNode(id);
    node._complete = (_, error) => resolve(error);
    node.receive(msg);
  });

const keyMessage = (name, event = 'press') => ({
  payload: name,
  topic: name,
  event,
  heldMs: 0,
  standby: false,
});

async function holdKey(name) {
  await becomes(() => panel().isOnline, true);
  const { number } = panel().keys.list.find((key) => key.name === name);
  panel().chip.simulated.keys.set(number, true);
}

describe('a status', () => {
  afterEach(async () => {
    await helper.unload();
    await becomes(() => registry.panels.size, 0);
  });

  it('is under 20 characters, and is no key that the editor would translate', () => {
    const texts = Object.entries(english)
      .filter(([key]) => /^(status|remark_)/.test(key))
      .map(([, text]) => text.replace(/\{\w+\}/g, ''));
    assert.deepEqual(
      texts.filter((text) => text.length >= 20 || isStringKey(text)),
      [],
    );
  });

  it('names each setting in under 20 characters, and never its value', () => {
    const t = translator(() => '');
    for (const [type, schema] of Object.entries(SCHEMAS)) {
      for (const option of Object.values(schema)) {
        const text = failureText(badSetting(option, '4711', 'other'), `rohm-lcd-${type}`, t);
        assert.ok(text.length < 20 && !text.includes('4711'), text);
      }
    }
  });

  it('says what another node has taken, rather than which setting asks for it', () => {
    const details = { property: 'port', clash: { kind: 'port', subject: 'relay' } };
    const error = new LcdError('BAD_SETTING', 'Taken.', details);
    const t = translator(() => '');
    assert.equal(failureText(error, 'rohm-lcd-thermostat', t), 'port is taken');
  });

  describe('of a port', () => {
    it('is the level that idleness and the night leave, on every node of that port', async () => {
      await load({ light: { ...LIGHT, idleSeconds: 0.05, nightIdleLevel: 5 }, other: LIGHT });
      await send('light', { payload: 100 });
      await becomes(statusOf('light'), 'green 20% (idle)');
      await becomes(statusOf('other'), 'green 20% (limited)');
      await send('light', { night: true });
      await becomes(statusOf('light'), 'green 5% (night, idle)');
      await send('other', { payload: 0 });
      await becomes(statusOf('light'), 'green off');
    });

    it('follows a fade, a pulse and Max on to their ends', async () => {
      const [backlight, relay] = WALL_CHIP.ports;
      const chip = { ports: [backlight, { ...relay, maxOnSeconds: 0.05 }] };
      await load({ light: LIGHT, pump: RELAY }, chip);
      await send('light', { payload: 60, transition: 0.2 });
      await becomes(statusOf('light'), 'green 60%');
      await send('light', { payload: 90, pulse: 0.05 });
      await send('pump', { payload: true });
      await becomes(() => [ports().P1 < 0.7, ports().P2], [true, 0]);
      await becomes(statusOf('light'), 'green 60%');
      await becomes(statusOf('pump'), 'green off');
    });

    it('is off in standby, but for an on/off port', async () => {
      await load({ light: LIGHT, pump: RELAY, display: { type: 'display' } });
      await send('light', { payload: 60 });
      await send('pump', { payload: true });
      await becomes(statusOf('light'), 'green 60%');
      await send('display', { action: 'standby' });
      await becomes(statusOf('light'), 'green off (standby)');
      await becomes(statusOf('pump'), 'green on');
      await becomes(statusOf('display'), 'blue action: standby');
    });

    it('says why it was not restored, until another node sets it', async () => {
      await load({ strike: { ...RELAY, pulseSeconds: 1 }, other: RELAY });
      await send('strike', { payload: true, event: 'start', lcdRestore: true });
      await becomes(statusOf('strike'), 'yellow no restore: Pulse');
      await send('other', { payload: true });
      await becomes(statusOf('strike'), 'green on');
    });
  });

  it('of a contrast node follows what another one sets', async () => {
    await load({ first: { type: 'contrast' }, second: { type: 'contrast' } });
    await send('first', { payload: 0 });
    await becomes(statusOf('second'), 'green 0%, 3.13 V');
  });

  it('of a code node is red for a wrong code', async () => {
    await load({ code: { type: 'code', length: 1 } }, {}, { code: { codes: '7' } });
    await holdKey('3');
    await becomes(statusOf('code'), 'red wrong code');
  });

  const CLOCK = { type: 'display', format: 'clock' };
  const NUMBER = { type: 'display', format: 'number' };
  const THERMOSTAT = { type: 'thermostat', setPoint: 21, setPointType: 'num' };
  for (const [node, msg, text] of [
    [CLOCK, { payload: 100 }, 'cannot show 100'],
    [NUMBER, { payload: 'lukewarm' }, 'cannot show "luke…"'],
    [NUMBER, { payload: [1] }, 'cannot show a list'],
    [NUMBER, {}, 'no value in message'],
    [NUMBER, { payload: 'mqtt://me:secret@host' }, 'cannot show address'],
    [{ ...NUMBER, fieldType: 'msg' }, { topic: 'side', payload: 1 }, 'no field "side"'],
    [{ ...NUMBER, fieldType: 'msg' }, { topic: '4711', payload: 1 }, 'unknown field'],
    [LIGHT, { payload: 150 }, 'cannot use 150'],
    [LIGHT, { payload: 1234567890 }, 'cannot use 1234567…'],
    [LIGHT, { payload: '4711' }, 'number not allowed'],
    [LIGHT, { payload: {} }, 'cannot use object'],
    [LIGHT, { payload: 1, transition: 'slow' }, 'bad msg.transition'],
    [{ ...LIGHT, nightFrom: '22:00', nightTo: '7:00' }, { night: 'dusk' }, 'bad msg.night'],
    [{ type: 'pwm-gpo' }, { payload: 1 }, 'no port given'],
    [{ ...LIGHT, port: 'fan' }, { payload: 1 }, 'no port "fan"'],
    [{ ...LIGHT, transitionSeconds: -1 }, { payload: 1 }, 'bad Fade'],
    [{ ...LIGHT, value: 'x', valueType: 'num' }, {}, 'bad Value'],
    [{ ...LIGHT, value: '$nothing()', valueType: 'jsonata' }, {}, 'cannot read value'],
    [RELAY, { payload: '12 V' }, 'cannot use "12 V"'],
    [THERMOSTAT, { payload: 'warm' }, 'cannot use "warm"'],
    [{ ...THERMOSTAT, mode: 'dry' }, { payload: 1 }, 'bad Mode'],
    [{ type: 'menu', items: [{ type: 'dial' }] }, { payload: 1 }, 'bad menu item'],
  ]) {
    it(`of a ${node.type} node that refuses ${JSON.stringify(msg)} is: ${text}`, async () => {
      await load({ node });
      assert.ok(await send('node', msg));
      await becomes(statusOf('node'), `red ${text}`);
    });
  }

  it('of a keyscan-in node says that the chip has no keys', async () => {
    await load({ keys: { type: 'keyscan-in' } }, { keyRows: 0, keyNames: {} });
    await becomes(statusOf('keys'), 'red chip has no keys');
  });

  describe("for a key's name", () => {
    it('says what to set, when keyscan-in is wired to a port with a Pulse', async () => {
      const keys = { type: 'keyscan-in', wires: [['beep']] };
      await load({ keys, beep: { ...RELAY, pulseSeconds: 60 } });
      await holdKey('ok');
      await becomes(statusOf('beep'), 'red set Value to true');
      assert.equal(ports().P2, 0);
    });

    it('is a refusal, whatever the event', async () => {
      await load({ beep: { ...LIGHT, pulseSeconds: 60 }, pump: RELAY, light: LIGHT });
      await send('light', { payload: 0 });
      const advice = { beep: /Value to the boolean true/, pump: /Value to the string toggle/ };
      for (const [id, expected] of Object.entries(advice)) {
        for (const name of ['ok', 'up', 'KD7']) {
          for (const event of ['press', 'release']) {
            const { code, message } = await send(id, keyMessage(name, event));
            assert.equal(code, 'BAD_PAYLOAD');
            assert.match(message, expected);
            assert.match(message, /only press under Send/);
          }
        }
      }
      await becomes(statusOf('pump'), 'red set Value to toggle');
      assert.deepEqual([ports().P1, ports().P2], [0, 0]);
    });

    it('is the level, if it is one or the flow has put one in', async () => {
      await load({
        pump: RELAY,
        light: LIGHT,
        fixed: { ...RELAY, value: 'on', valueType: 'str' },
      });
      for (const [id, msg, level] of [
        ['fixed', keyMessage('on'), 'on'],
        ['pump', keyMessage('toggle'), 'off'],
        ['pump', { ...keyMessage('ok'), payload: 'on' }, 'on'],
        ['pump', keyMessage('0'), 'off'],
        ['pump', keyMessage('toggle'), 'on'],
        ['light', keyMessage('50'), '50%'],
      ]) {
        assert.equal(await send(id, msg), undefined);
        await becomes(statusOf(id), `green ${level}`);
      }
    });
  });
});
