const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { Broker } = require('../support/aedes');
const { LAYOUTS } = require('../support/glass');
const { HomeAssistant } = require('../support/home-assistant');
const { NodeRed, example, freePort, outlet, panelFlow, placed } = require('../support/node-red');
const { becomes, eventually, sleep } = require('../support/wait');

const CHIP = {
  ...LAYOUTS[0].chip,
  keyNames: { 26: '#', 27: 'Vol up', 28: '{{ 7 }}/+', 29: '1', 30: 'ok' },
};
const ITEMS = [
  { topic: 'a/#', label: 'heat', min: 5, max: 30, step: 0.5, initial: 21, unit: '°C' },
  { topic: 'mode', type: 'choice', options: ['A', 'b'] },
  { topic: 'fan', type: 'switch' },
  { topic: 'go', type: 'action' },
];
const KEYS = ['event #', 'event 1', 'event Vol up', 'event ok', 'event {{ 7 }}/+'];
const BASICS = ['light backlight', 'notify notice', 'number contrast', 'sensor fault', 'text main'];

describe('the home assistant node', function () {
  this.timeout(60000);
  let port, broker, server, seat;
  beforeEach(async () => {
    port = await freePort();
    broker = await Broker.start(port);
    [server, seat] = await Promise.all([
      NodeRed.start(),
      HomeAssistant.connect(`mqtt://127.0.0.1:${port}`),
    ]);
  });
  afterEach(() => Promise.all([server.stop(), seat.close(), broker.stop()]));

  const flowOf = ({ chip, device, bus, nodes = [] } = {}) => [
    ...panelFlow(
      { ...CHIP, ...chip },
      [
        { id: 'device', type: 'home-assistant', url: `127.0.0.1:${port}`, ...device },
        { id: 'light', type: 'pwm-gpo', port: 'P1' },
        { id: 'display', type: 'display' },
        ...nodes,
      ],
      bus,
    ),
    placed({ id: 'watch', type: 'status', scope: ['device'], wires: [['statuses']] }),
    outlet('statuses'),
  ];
  async function start(parts) {
    await server.deploy(flowOf(parts));
    await becomes(() => seat.availability, 'online');
  }
  const status = () => server.received('statuses').at(-1)?.status.text;
  const caught = () => server.received('caught').map(({ error }) => error.code);
  const ports = async () => (await server.chip()).live.ports;
  const menu = (items = ITEMS) => ({ id: 'menu', type: 'menu', items });

  it('announces what the panel has, in documented options, with any names', async () => {
    await start({ nodes: [menu()], device: { panelId: 'Hall / #1' } });
    assert.deepEqual(
      seat.entities,
      [...KEYS, ...BASICS, 'number heat', 'select mode', 'switch fan', 'button go'].sort(),
    );
    seat.checkAnnouncement();
    assert.deepEqual(
      ['backlight', 'contrast', 'main', 'heat', 'mode', 'fan'].map((name) => seat.state(name)),
      [0, 12, '', 21, 'A', 'OFF'],
    );
    await server.pressUntil('chip', '#', () => assert.deepEqual(seat.events('#'), ['hold']));
  });

  it('obeys each entity, and reports what the panel reached', async () => {
    await start({ nodes: [menu()], device: { ports: ['backlight', 'relay'] } });
    const commands = {
      backlight: { state: 'ON', brightness: 128 },
      relay: 'ON',
      contrast: 11,
      main: 'HELL',
      heat: 22.4,
      mode: 'b',
      fan: 'ON',
      go: 'PRESS',
    };
    for (const [name, payload] of Object.entries(commands)) await seat.command(name, payload);
    await becomes(
      () =>
        Object.keys(commands)
          .slice(0, -1)
          .map((name) => seat.state(name)),
      [128, 'ON', 11, 'HELL', 22.5, 'b', 'ON'],
    );
    const { live, fields } = await server.chip();
    assert.deepEqual(
      [live.ports, live.driveVolts, fields.main],
      [{ P1: 129 / 256, P2: 1 }, 4.375, 'HELL'],
    );
    await becomes(
      () =>
        server
          .received('menu-out')
          .map(({ topic, payload, event }) => `${topic} ${payload} ${event}`),
      ['a/# 22.5 change', 'mode b change', 'fan true change', 'go true change'],
    );
    await seat.command('notice', 'door');
    await becomes(() => server.read('main'), 'door');
    assert.equal(seat.state('main'), 'HELL');
  });

  it("reports a flow's changes, a fade's target at once, and a timer's", async () => {
    await start({ nodes: [menu()] });
    await server.send('light', { payload: 100, transition: 600 });
    await server.send('display', { payload: 7 });
    await server.send('menu', { topic: 'fan', payload: 'unavailable' });
    await becomes(
      () => [seat.states('backlight'), seat.state('main'), seat.state('fan')],
      [[0, 255], '7', null],
    );
    await server.send('light', { payload: 20, pulse: 0.5 });
    await server.send('display', { action: 'clear' });
    await becomes(() => [seat.states('backlight'), seat.state('main')], [[0, 255, 51, 255], '']);
  });

  it('gives bad commands to Catch, and obeys none that is retained or for an unlisted port', async () => {
    await start({ nodes: [menu()] });
    const bad = [
      ['backlight', { brightness: 999 }],
      ['contrast', 1.5],
      ['main', 'x'.repeat(70000)],
      ['heat', 31],
      ['mode', 'C'],
      ['go', ''],
    ];
    const relayTopic = seat.named('backlight').command_topic.replace('light_P1', 'switch_P2');
    await seat.client.publishAsync(relayTopic, 'ON', { retain: true, qos: 1 });
    for (const [name, payload] of bad) await seat.command(name, payload);
    await becomes(
      caught,
      bad.map(() => 'BAD_PAYLOAD'),
    );
    await server.deploy(flowOf({ device: { ports: ['relay'] } }));
    await server.restart();
    await becomes(
      () => [status(), seat.availability, seat.state('relay')],
      ['connected', 'online', 'OFF'],
    );
    assert.deepEqual(await ports(), { P1: 0, P2: 0 });
  });

  it('falls back to 3.1.1 with no complaint, and ignores an "on" that comes with the subscription', async () => {
    // A bridge passes retained messages on like this, with their flag cleared.
    broker.aedes.on('subscribe', (subscriptions) => {
      if (!subscriptions.some(({ topic }) => topic.endsWith('/set'))) return;
      broker.publish('rohm-lcd/chip/switch_P2/set', 'ON');
      broker.publish('rohm-lcd/chip/text_main/set', 'HELL');
    });
    await start({ device: { ports: ['relay'] } });
    await becomes(() => [status(), seat.state('main')], ['connected', 'HELL']);
    const statuses = new Set(server.received('statuses').map(({ status }) => status.text));
    statuses.delete('connecting');
    assert.deepEqual(
      [seat.states('relay'), [...statuses], server.complaints],
      [['OFF'], ['connected'], []],
    );
  });

  it('removes an entity that a slow broker still holds', async () => {
    const components = { text_old: { platform: 'text', name: 'old' } };
    await seat.client.publishAsync(
      'homeassistant/device/rohm-lcd_chip/config',
      JSON.stringify({ components }),
      { retain: true, qos: 1 },
    );
    broker.aedes.authorizeSubscribe = (_client, subscription, answer) =>
      setTimeout(() => answer(null, subscription), 50);
    await start();
    assert.deepEqual(seat.entities, [...KEYS, ...BASICS].sort());
  });

  it('keeps the digits of a code to itself, even if the code node cannot start', async () => {
    await start();
    const digitTopic = seat.named('1').state_topic;
    await server.deploy(
      flowOf({ nodes: [{ id: 'code', type: 'code', credentials: { codes: 'x' } }] }),
    );
    await server.setKey('chip', '1', true);
    await sleep(200);
    await server.pressUntil('chip', 'ok', () => assert.deepEqual(seat.events('ok'), ['hold']));
    assert.deepEqual([seat.named('1'), seat.textsOn(digitTopic).filter(Boolean)], [undefined, []]);
  });

  it('keeps its ids and its connection through edits, and leaves no ghost, also across a restart', async () => {
    await start({ nodes: [menu()] });
    const ids = [...seat.components.keys()].sort();
    await server.deploy(
      flowOf({
        nodes: [menu(ITEMS.map((item, index) => ({ ...item, label: `L${index}` })).reverse())],
        chip: { keyNames: { 26: 'star' } },
      }),
    );
    await eventually(() => assert.ok(seat.named('L0') && seat.named('star')));
    assert.deepEqual(
      [[...seat.components.keys()].sort(), seat.textsOn(seat.device.availability_topic)],
      [ids, ['online']],
    );

    const { main, ...others } = CHIP.glass.fields;
    const smaller = flowOf({
      chip: { keyRows: 0, keyNames: {}, glass: { version: 1, fields: { ...others, big: main } } },
    });
    fs.writeFileSync(path.join(server.userDir, 'flows.json'), JSON.stringify(smaller));
    await server.restart('SIGKILL');
    await becomes(() => seat.entities, [...BASICS.slice(0, -1), 'text big']);
    await server.deploy(smaller.filter(({ id }) => id !== 'device'));
    await becomes(
      () => [
        seat.entities,
        [...broker.retained].filter(([topic, text]) => text && !topic.startsWith('$')),
      ],
      [[], []],
    );
  });

  it('is offline while the bus is dead, and when its node is disabled', async () => {
    await start();
    await server.deploy(
      flowOf({ bus: { transport: 'spi', spiBus: 9999 }, chip: { enablePin: 25 } }),
    );
    await becomes(() => seat.availability, 'offline');
    await start();
    await server.deploy(flowOf({ device: { d: true } }));
    await becomes(() => seat.availability, 'offline');
    assert.deepEqual(seat.entities, [...KEYS, ...BASICS].sort());
  });

  it('announces again for Home Assistant, and sends a returning broker only the latest', async () => {
    await start();
    seat.messages.length = 0;
    await seat.client.publishAsync('homeassistant/status', 'online');
    await becomes(() => [seat.availability, seat.textsOn(seat.configTopic).length], ['online', 1]);
    await broker.stop();
    await becomes(status, 'connection refused');
    for (const payload of [1, 2, 3]) await server.send('display', { payload });
    await server.pressUntil('chip', 'ok', () => sleep(800));
    broker = await Broker.start(port);
    const sent = [];
    broker.aedes.on('publish', ({ topic, payload }) => sent.push(`${topic} ${payload}`));
    await becomes(() => broker.retained.get(seat.device.availability_topic), 'online');
    assert.deepEqual(
      [
        sent
          .filter((line) => /^rohm-lcd.*(text_|event_)/.test(line))
          .map((line) => line.split(' ')[1]),
        server.complaints.length,
      ],
      [['{"text":"3"}'], 1],
    );
  });

  it('says what is wrong with a login or an address, once, and never the password', async () => {
    const logins = [];
    broker.aedes.authenticate = (_client, user, password, answer) => {
      logins.push(`${user} ${password}`);
      answer(Object.assign(new Error('no'), { returnCode: 4 }), false);
    };
    await server.deploy(flowOf({ device: { url: `mqtt://me:s3cret@#/@127.0.0.1:${port}` } }));
    await becomes(
      () => [status(), logins.slice(0, 2)],
      ['login refused', ['me s3cret@#/', 'me s3cret@#/']],
    );
    assert.equal(server.complaints.length, 1);
    await server.deploy(flowOf({ device: { url: 'mqtt://me:s3cret 127.0.0.1' } }));
    await becomes(caught, ['BAD_SETTING']);
    await server.deploy(flowOf({ device: { url: '' } }));
    await becomes(status, 'no address');
    assert.doesNotMatch(server.log, /s3cret/);
  });

  it('holds up neither a deploy nor the glass for a broker that never answers', async () => {
    const sockets = [];
    const silent = net
      .createServer((socket) => sockets.push(socket.on('error', () => {})))
      .listen(0, '127.0.0.1');
    await once(silent, 'listening');
    for (const panelId of ['a', 'b'])
      await server.deploy(
        flowOf({ device: { url: `127.0.0.1:${silent.address().port}`, panelId } }),
      );
    await server.send('display', { payload: 1 });
    await becomes(
      async () => [await server.read('main'), status(), server.complaints],
      ['   1', 'connecting', []],
    );
    for (const socket of sockets) socket.destroy();
    silent.close();
  });

  it('runs the example once it has an address', async () => {
    await server.deploy(
      example('home-assistant').map((node) =>
        node.id === 'ha-device' ? { ...node, url: `mqtt://127.0.0.1:${port}` } : node,
      ),
    );
    await becomes(() => seat.state('small'), '21.0');
    await seat.command('setpoint', 19);
    await becomes(() => server.read('small'), ' 19.0');
    await seat.command('Outside', '21.437');
    await becomes(() => seat.state('Outside'), '21.4°');
    await seat.command('Question', 'door');
    await becomes(async () => (await server.read('main')).trim(), 'door');
  });
});
