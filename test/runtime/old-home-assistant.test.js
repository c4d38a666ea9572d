const assert = require('node:assert/strict');
const OLD_EXAMPLE = require('../fixtures/home-assistant-0.1.json');
const { Broker } = require('../support/aedes');
const { NodeRed, freePort } = require('../support/node-red');
const { becomes, eventually } = require('../support/wait');

/** From the configuration tables of Home Assistant's MQTT pages. Only the optional keys of use here are listed. */
const ENTITY = [
  'name',
  'unique_id',
  'device',
  'state_topic',
  'availability_topic',
  'entity_category',
];
const DOCUMENTED = {
  light: {
    required: ['command_topic', 'schema'],
    optional: [...ENTITY, 'supported_color_modes', 'flash', 'brightness_scale'],
  },
  text: { required: ['command_topic'], optional: [...ENTITY, 'min', 'max'] },
  number: { required: ['command_topic'], optional: [...ENTITY, 'min', 'max', 'step'] },
  device_automation: {
    required: ['automation_type', 'topic', 'type', 'subtype', 'device'],
    optional: ['payload'],
  },
};

describe('the Home Assistant example of 0.1', () => {
  let port, broker, server;
  const announced = () =>
    becomes(
      () => [broker.configs().length, broker.retained.get('lcd/hall/availability')],
      [13, 'online'],
    );
  before(async () => {
    port = await freePort();
    broker = await Broker.start(port);
    const flows = structuredClone(OLD_EXAMPLE).map((node) =>
      node.type === 'mqtt-broker' ? { ...node, port } : node,
    );
    server = await NodeRed.start({ flows, settings: { mqttReconnectTime: 100 } });
    await announced();
  });
  after(async () => {
    await server.stop();
    await broker.stop();
  });

  /** Sends a command to where the entity's discovery message says, and waits for this state. */
  async function command({ command_topic: commandTopic, state_topic: stateTopic }, payload, state) {
    await broker.publish(commandTopic, payload);
    await becomes(() => broker.retained.get(stateTopic), state);
  }

  it('announces one device in the documented form', () => {
    for (const { at, ...config } of broker.configs()) {
      const [, component] = /^homeassistant\/(\w+)\/[\w-]+\/[\w-]+\/config$/.exec(at);
      const { required, optional } = DOCUMENTED[component];
      assert.deepEqual(
        [
          required.filter((key) => !(key in config)),
          Object.keys(config).filter((key) => ![...required, ...optional].includes(key)),
        ],
        [[], []],
        at,
      );
      assert.deepEqual(config.device.identifiers, ['lcd_hall']);
      if (config.state_topic) assert.equal(config.availability_topic, 'lcd/hall/availability');
    }
    assert.equal(
      new Set(
        broker.configs().map((config) => config.unique_id ?? `${config.type} ${config.subtype}`),
      ).size,
      13,
    );
    assert.deepEqual(
      broker.configs('light').map(({ schema, supported_color_modes: modes }) => [schema, modes]),
      [['json', ['brightness']]],
    );
  });

  it('dims the backlight as a light', async () => {
    const [light] = broker.configs('light');
    await command(light, '{"state":"OFF"}', '{"state":"OFF"}');
    assert.equal((await server.chip()).live.ports.P1, 0);
    await command(
      light,
      '{"state":"ON","brightness":128,"transition":0.2}',
      '{"state":"ON","brightness":128,"color_mode":"brightness"}',
    );
    // (128 / 255) ** 2.2 of 256.
    assert.equal((await server.chip()).live.ports.P1, 56 / 256);
  });

  it('shows each text entity on its field', async () => {
    const [main, small] = broker.configs('text');
    await command(main, '007', '007');
    await command(small, '21.5°', '21.5°');
    assert.deepEqual((await server.chip()).fields, { main: '007 ', small: '21.5°' });
  });

  it('reports the contrast that was reached', () =>
    command(broker.configs('number')[0], '50', '55'));

  it('fires a device trigger for a key', async () => {
    const { topic, payload } = broker
      .configs('device_automation')
      .find(({ type, subtype }) => type === 'button_long_press' && subtype === 'ok');
    await server.pressUntil('ha-chip', 'ok', () =>
      assert.ok(broker.passing.includes(`${topic} ${payload}`)),
    );
  });

  it('announces itself again when Home Assistant restarts', async () => {
    for (const { at } of broker.configs()) broker.retained.delete(at);
    await broker.publish('homeassistant/status', 'online');
    await announced();
  });

  it('comes back whole after a broker restart, with the glass undisturbed', async () => {
    await command(broker.configs('text')[0], '42', '42');
    await broker.stop();
    broker = await Broker.start(port);
    await announced();
    await becomes(
      async () => [broker.retained.get('lcd/hall/main'), await server.read('main')],
      ['42', '42  '],
    );
    await command(broker.configs('text')[0], '43', '43');
    assert.deepEqual(server.complaints, []);
  });

  it('goes unavailable when Node-RED dies', async () => {
    server.process.kill('SIGKILL');
    await eventually(() => assert.equal(broker.retained.get('lcd/hall/availability'), 'offline'));
  });
});
