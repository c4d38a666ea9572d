const assert = require('node:assert/strict');
const { Broker } = require('../support/aedes');
const { HomeAssistant } = require('../support/home-assistant');
const { NodeRed, freePort, panelFlow } = require('../support/node-red');
const { becomes, eventually } = require('../support/wait');
const { WALL_CHIP } = require('../support/wall-panel');

const MENU = {
  id: 'menu',
  type: 'menu',
  items: [{ topic: 'setpoint', label: 'heat', initial: 21 }],
};
const OUTSIDE = {
  id: 'outside',
  type: 'display',
  name: 'Outside',
  layer: 'page',
  // A node keeps its path before it reads its other settings, and is still down if those are wrong.
  value: 'payload.room.t',
  decimals: 1,
  offered: true,
};

describe('a panel in Home Assistant, through real nodes', function () {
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

  async function deploy(nodes, { device, bus, chip } = {}, type = 'full') {
    const deviceNode = {
      id: 'device',
      type: 'home-assistant',
      url: `127.0.0.1:${port}`,
      ...device,
    };
    await server.deploy(panelFlow({ ...WALL_CHIP, ...chip }, [deviceNode, ...nodes], bus), type);
  }
  const availability = (name) => () => seat.availabilityOf(name);
  const text = async () => (await server.read('main')).trim();
  const latest = (name, option) => seat.textsOn(seat.named(name)[option]).at(-1);

  /** A command is lost unless the node has subscribed by then. */
  async function start(nodes, name) {
    await deploy(nodes);
    await becomes(availability(name), 'online');
  }

  it('keeps every entity through a typo, a disabled node, a paste and another address', async () => {
    await start([MENU, OUTSIDE], 'heat');
    const entityIds = new Map(seat.registry.entityIds);
    for (const [mistake, type] of [
      [{ pageSeconds: 'S', timeoutSeconds: 'S' }, 'full'],
      [{ d: true }, 'nodes'],
    ]) {
      await deploy(
        [MENU, OUTSIDE].map((node) => ({ ...node, ...mistake })),
        {},
        type,
      );
      await becomes(
        () => ['heat', 'Outside', 'main'].map((name) => seat.availabilityOf(name)),
        ['offline', 'offline', 'online'],
      );
      await start([MENU, OUTSIDE], 'heat');
    }
    const pasted = [MENU, OUTSIDE].map((node) => ({ ...node, id: `${node.id}2` }));
    await deploy(pasted);
    await seat.command('heat', 25);
    await becomes(() => server.received('menu2-out').at(0)?.payload, 25);
    seat.messages.length = 0;
    await deploy(pasted, { device: { url: `localhost:${port}` } });
    await becomes(() => [seat.textsOn(seat.configTopic).length, seat.availability], [1, 'online']);
    assert.deepEqual([seat.registry.removed, seat.registry.entityIds], [[], entityIds]);
  });

  it('brings a deleted device back with a deploy of other nodes', async () => {
    await start([MENU], 'heat');
    await seat.client.publishAsync(seat.configTopic, '', { retain: true, qos: 1 });
    await becomes(() => seat.entities, []);
    await eventually(async () => {
      await deploy([{ ...MENU, name: String(Math.random()) }], {}, 'nodes');
      await eventually(() => assert.ok(seat.named('heat')), 1000);
    });
  });

  it('shows a temperature as its node says, and again after a restart', async () => {
    const outside = { ...OUTSIDE, value: 'payload.room.t', scale: 0.1 };
    await start([outside], 'Outside');
    await seat.command('Outside', '{"room": {"t": 35}}');
    await becomes(text, '3.5');
    await seat.command('Outside', '214.37');
    await becomes(async () => [await text(), seat.state('Outside')], ['21.4', '21.4']);
    await server.restart();
    await becomes(text, '21.4');
    await deploy([{ ...outside, offered: false }]);
    await becomes(() => seat.registry.removed, ['text.Outside']);
    await deploy([outside]);
    await server.restart();
    assert.equal(await text(), '');
  });

  it('asks a question, opens for a code, and runs a thermostat', async () => {
    await start(
      [
        MENU,
        {
          id: 'ask',
          type: 'display',
          name: 'Door',
          layer: 'notice',
          noticeSeconds: 0,
          offered: true,
          events: ['ok'],
        },
        { id: 'code', type: 'code', length: 1, credentials: { codes: 'family=4' } },
        { id: 'boiler', type: 'thermostat', name: 'Hall', port: 'relay', minCycleSeconds: 0 },
      ],
      'Hall',
    );
    seat.checkAnnouncement();
    await seat.command('Door', 'door');
    await becomes(text, 'door');
    await server.pressUntil('chip', 'ok', () =>
      assert.deepEqual(seat.events('Door answer'), ['ok']),
    );
    await becomes(() => server.received('ask-out').map(({ payload }) => payload), ['door']);
    await server.pressUntil('chip', '4', () =>
      assert.equal(latest('code', 'state_topic'), '{"event_type":"accepted","user":"family"}'),
    );
    const heating = async () => [
      latest('Hall', 'action_topic'),
      (await server.chip()).live.ports.P2,
    ];
    await server.send('boiler', { payload: 19 });
    await becomes(heating, ['heating', 1]);
    await seat.client.publishAsync(seat.named('Hall').temperature_command_topic, '17.0');
    await becomes(heating, ['idle', 0]);
  });

  it("suits a text to the node's Value, and offers no node that would ignore it", async () => {
    const offered = (name, more) => ({ id: name, type: 'display', name, offered: true, ...more });
    await start(
      [
        offered('twice', { value: 'payload * 2', valueType: 'jsonata' }),
        offered('first', { value: 'payload[0]' }),
        offered('other', { value: 'reading.now' }),
        offered('bell', { layer: 'notice', value: 'bELL', valueType: 'str' }),
        offered('fixed', { value: 'HI', valueType: 'str' }),
        offered('clock', { layer: 'notice', format: 'clock' }),
      ],
      'twice',
    );
    for (const [name, command, shown] of [
      ['twice', '21', '42'],
      ['first', '[14,15]', '14'],
      ['other', '7', '7'],
      ['bell', 'x', 'bELL'],
    ]) {
      await seat.command(name, command);
      await becomes(text, shown);
    }
    assert.deepEqual([seat.named('fixed'), seat.named('clock')], [undefined, undefined]);
  });

  it('keeps a thermostat off through a cut and paste, and no other with it', async () => {
    const thermostats = (suffix) =>
      [
        ['Hall', 21],
        ['Shed', 5],
      ].map(([name, setPoint]) => ({
        id: name + suffix,
        type: 'thermostat',
        name,
        setPoint,
        setPointType: 'num',
      }));
    const read = (option) => () => ['Hall', 'Shed'].map((name) => latest(name, option));
    await start(thermostats(1), 'Hall');
    await seat.client.publishAsync(seat.named('Hall').mode_command_topic, 'off');
    await becomes(read('mode_state_topic'), ['off', 'heat']);
    await deploy(thermostats(2));
    for (const id of ['Hall2', 'Shed2']) await server.send(id, { payload: 1 });
    await becomes(read('current_temperature_topic'), ['1', '1']);
    await becomes(read('action_topic'), ['off', 'heating']);
  });

  it('names the node that has its panel id already', async () => {
    const copy = { id: 'copy', type: 'home-assistant', url: `127.0.0.1:${port}` };
    await deploy([copy], { device: { name: 'Hall' } });
    await eventually(() =>
      assert.match(
        server.received('caught')[0].error.message,
        /node "Hall" on the tab "Test" has the panel id/,
      ),
    );
  });

  it('says why it is unavailable while the bus is dead', async () => {
    await deploy([], { bus: { transport: 'spi', spiBus: 9999 }, chip: { enablePin: 25 } });
    await becomes(() => [seat.availability, seat.availabilityOf('fault')], ['offline', 'online']);
    assert.match(seat.state('fault'), /^NO_[A-Z_]+$/);
  });
});
