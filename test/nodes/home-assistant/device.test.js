const assert = require('node:assert/strict');
const { version } = require('../../../package.json');
const { AVAILABILITY, CONFIG, DeviceRig } = require('../../support/device-rig');
const { LAYOUTS, testGlass } = require('../../support/glass');

const NO_KEYS = { keyRows: 0, keyNames: {} };
const MEMORY_KEY = 'home-assistant rohm-lcd/hall';
const FAN = { items: [{ topic: 'fan', type: 'switch' }] };
const idsOf = (rig, pattern) => Object.keys(rig.components).filter((id) => pattern.test(id));

/** An entity that has a state and takes commands. */
const component = (id, name, options) => ({
  platform: id.split('_')[0],
  unique_id: `rohm-lcd_hall_${id}`,
  name,
  default_entity_id: `${id.split('_')[0]}.hall_${name.toLowerCase()}`,
  state_topic: `rohm-lcd/hall/${id}/state`,
  command_topic: `rohm-lcd/hall/${id}/set`,
  ...options,
});
const asJson = (value) => JSON.parse(JSON.stringify(value));

describe('a Home Assistant device', () => {
  it('announces its entities once, retained, under the ids that users have stored', () => {
    const rig = new DeviceRig({ chip: { name: 'Hall' } });
    rig.menu({
      items: [
        { topic: 'heat', label: 'Heat', min: 5, max: 30, step: 0.5, unit: '°C' },
        { topic: 'fine', min: 0, max: 1, step: 0.0001 },
        { topic: 'mode', type: 'choice', options: ['A', 'b'] },
        { topic: 'fan', type: 'switch' },
        { topic: 'go', type: 'action' },
      ],
    });
    rig.connect().clock.advance(5000);
    const [{ components, ...shared }, ...later] = rig.announcements;
    assert.deepEqual(later, []);
    assert.deepEqual(shared, {
      device: {
        identifiers: ['rohm-lcd_hall'],
        name: 'Hall',
        model: 'BU97530KVT-M',
        manufacturer: 'ROHM',
        sw_version: version,
      },
      origin: { name: 'node-red-rohm-lcd' },
      availability_topic: AVAILABILITY,
    });
    const expected = [
      [
        'light_P1',
        'backlight',
        { schema: 'json', supported_color_modes: ['brightness'], flash: false },
      ],
      ['switch_P2', 'relay'],
      [
        'number_contrast',
        'contrast',
        {
          min: 1,
          max: rig.panel.contrast.steps.length,
          step: 1,
          mode: 'slider',
          entity_category: 'config',
        },
      ],
      ['text_main', 'main', { value_template: '{{ value_json.text }}' }],
      ['notify_notice', 'notice', { state_topic: undefined }],
      [
        'event_KD16',
        '0',
        {
          command_topic: undefined,
          event_types: ['click', 'double', 'hold'],
          device_class: 'button',
        },
      ],
      ['number_menu_heat', 'Heat', { min: 5, max: 30, step: 0.5, unit_of_measurement: '°C' }],
      ['number_menu_fine', 'fine', { min: 0, max: 1, step: 0.001 }],
      ['select_menu_mode', 'mode', { options: ['A', 'b'] }],
      ['switch_menu_fan', 'fan'],
      ['button_menu_go', 'go', { state_topic: undefined }],
      [
        'sensor_fault',
        'fault',
        {
          command_topic: undefined,
          entity_category: 'diagnostic',
          json_attributes_topic: 'rohm-lcd/hall/sensor_fault_details/state',
        },
      ],
    ];
    for (const entity of expected)
      assert.deepEqual(components[entity[0]], asJson(component(...entity)));
    assert.equal(Object.keys(components).length, expected.length + 14);
    assert.ok(rig.client.published.every(({ retain }) => retain));
    assert.deepEqual(rig.availability, ['online']);
    assert.deepEqual(Object.keys(rig.client.filters), [
      CONFIG,
      AVAILABILITY,
      'homeassistant/status',
      'rohm-lcd/hall/+/set',
    ]);
    assert.equal(rig.client.unsubscribed, 'rohm-lcd/hall/unused');
    assert.deepEqual(rig.client.options.will, {
      topic: AVAILABILITY,
      payload: Buffer.from('offline'),
      qos: 1,
      retain: true,
    });
  });

  it('offers no text and no notice on a glass with no text, and names a nameless item', () => {
    const { heat } = testGlass().fields;
    const icons = new DeviceRig({ chip: { glass: { version: 1, fields: { heat } } } }).connect();
    assert.deepEqual(idsOf(icons, /^text|^notify/), []);
    const rig = new DeviceRig();
    rig.menu({ items: [{}] });
    const [id] = idsOf(rig.connect(), /menu/);
    assert.equal(rig.components[id].name, 'menu');
  });

  const SHARED = {
    ...LAYOUTS[2].chip,
    ...NO_KEYS,
    ports: [
      { port: 'LED1', mode: 'pwm', name: 'lamp' },
      { port: 'LED2', mode: 'pwm', name: 'glow' },
      { port: 'LED3', mode: 'gpo', name: 'strike' },
    ],
  };
  for (const [what, chip, portNames, expected] of [
    ['only the lights if none is listed', {}, [], ['light_P1']],
    ['only what is listed', {}, ['relay', 'gone'], ['switch_P2']],
    ['no light that moves an unlisted relay', SHARED, [], ['light_LED1']],
    ['no such light even if it is listed', SHARED, ['glow'], []],
    ['that light with its relay', SHARED, ['glow', 'strike'], ['light_LED2', 'switch_LED3']],
    [
      'no port that follows PWMIN',
      {
        ...LAYOUTS[1].chip,
        ...NO_KEYS,
        ports: [{ port: 'P1', mode: 'external-pwm', name: 'lamp' }],
      },
      ['lamp'],
      [],
    ],
  ]) {
    it(`offers ${what}`, () => {
      const rig = new DeviceRig({ chip, portNames }).connect();
      assert.deepEqual(idsOf(rig, /^light|^switch/), expected);
    });
  }

  it('reports each change of a port, a text and the contrast', () => {
    const rig = new DeviceRig().connect();
    const { contrast } = rig.panel;
    for (const change of [
      () => rig.setPort('backlight', 20),
      () => rig.setPort('backlight', 0.1),
      () => rig.setPort('relay', true),
      () => rig.show('x'.repeat(256), { format: 'text' }),
      () => contrast.set({ step: contrast.steps[0].step }),
    ]) {
      change();
      rig.pace();
    }
    const lit = (brightness) => ({ state: 'ON', color_mode: 'brightness', brightness });
    assert.deepEqual(
      rig.states('light_P1').map((text) => JSON.parse(text)),
      [{ state: 'OFF' }, lit(51), lit(1)],
    );
    assert.deepEqual(rig.states('switch_P2'), ['OFF', 'ON']);
    assert.deepEqual(rig.states('text_main'), ['{"text":""}', `{"text":"${'x'.repeat(255)}"}`]);
    assert.deepEqual(rig.states('number_contrast'), ['12', '1']);
  });

  for (const [item, id, values, expected] of [
    [
      { min: 5, max: 30 },
      'number',
      [31, 30, 4, 5, 'unavailable'],
      ['5', 'None', '30', 'None', '5', 'None'],
    ],
    [{ min: 0, max: 30 }, 'number', ['unavailable'], ['0', 'None']],
    [{ type: 'switch' }, 'switch', [true, 'unavailable'], ['OFF', 'ON', 'None']],
    [{ type: 'choice', options: ['A', 'b'] }, 'select', ['b'], ['A', 'b']],
  ]) {
    it(`reports a menu's ${id} as ${expected.join(', ')}`, () => {
      const rig = new DeviceRig().connect();
      const menu = rig.menu({ items: [{ topic: 'a', ...item }] });
      rig.pace();
      for (const value of values) {
        menu.setTrueValue('a', value);
        rig.pace();
      }
      assert.deepEqual(rig.states(`${id}_menu_a`), expected);
    });
  }

  it('reports ten times a second at most, and only the latest to a broker that was not reading', () => {
    const rig = new DeviceRig().connect();
    const texts = () => rig.states('text_main').map((text) => JSON.parse(text).text);
    for (let count = 1; count <= 4; count++) {
      rig.show(count);
      rig.clock.advance(50);
    }
    assert.deepEqual(texts(), ['', '2', '4']);
    rig.client.stream.writableNeedDrain = true;
    rig.show(5);
    rig.press('ok');
    rig.clock.advance(1000);
    rig.show(6);
    rig.pace();
    rig.client.stream.writableNeedDrain = false;
    rig.pace();
    assert.deepEqual([texts(), rig.states('event_KD28')], [['', '2', '4', '6'], []]);
  });

  it('shows a plain text as it is, though it looks like JSON or a number', () => {
    const rig = new DeviceRig().connect();
    for (const id of ['text_main', 'notify_notice']) rig.command(id, '{"heat": true}');
    assert.equal(rig.read('heat'), false);
  });

  it('reports a key that a menu uses', () => {
    const rig = new DeviceRig().connect();
    rig.menu();
    rig.press('up');
    rig.clock.advance(1000);
    assert.deepEqual(rig.states('event_KD26'), ['{"event_type":"click"}']);
  });

  it('reports keys unretained, and never the digits of a code', () => {
    const rig = new DeviceRig().connect();
    rig.code('0123');
    rig.awaitAnnouncement();
    assert.deepEqual(
      idsOf(rig, /^event_KD/),
      [26, 27, 28, 29, 30].map((key) => `event_KD${key}`),
    );
    rig.client.published.length = 0;
    rig.press('1', 'next');
    rig.clock.advance(1000);
    assert.deepEqual(rig.client.published, [
      {
        topic: 'rohm-lcd/hall/event_KD30/state',
        text: '{"event_type":"click"}',
        qos: 0,
        retain: false,
      },
    ]);
  });

  it('announces everything again when Home Assistant starts, and on a new connection', () => {
    const rig = new DeviceRig().connect();
    const all = rig.client.published.splice(0);
    rig.client.deliver('homeassistant/status', 'offline');
    rig.command('unknown', 'online');
    rig.awaitAnnouncement();
    assert.deepEqual(rig.client.published, []);
    rig.client.deliver('homeassistant/status', 'online');
    rig.awaitAnnouncement();
    assert.deepEqual(rig.client.published, all);
    rig.client.close();
    rig.clock.advance(2000);
    assert.deepEqual(rig.connect().client.published, all);
  });

  it("corrects an earlier connection's last will, and is offline once its panel has closed", () => {
    const rig = new DeviceRig().connect();
    const hear = (text) => {
      rig.client.deliver(AVAILABILITY, text);
      rig.pace();
    };
    hear('online');
    assert.deepEqual(rig.availability, ['online']);
    hear('offline');
    rig.panel.close('hold');
    hear('online');
    hear('offline');
    assert.deepEqual(rig.availability, ['online', 'online', 'offline']);
  });

  it('is offline during a fault, and says nothing while its chip is only starting', () => {
    const rig = new DeviceRig();
    const setHealth = (fault, isOnline) => {
      for (const [name, value] of Object.entries({ fault, isOnline }))
        Object.defineProperty(rig.panel, name, { value, configurable: true });
      rig.panel.healthChanged.emit(false);
      rig.awaitAnnouncement();
    };
    setHealth(undefined, false);
    rig.connect();
    setHealth(new Error('dead'), false);
    setHealth(undefined, true);
    assert.deepEqual(rig.availability, ['offline', 'online']);
  });

  it('removes an entity by its platform, but not in mid-deploy', () => {
    const rig = new DeviceRig();
    const menu = rig.menu(FAN);
    rig.connect().device.pause();
    menu.stop();
    rig.awaitAnnouncement();
    assert.equal(rig.announcements.length, 1);
    rig.device.resume();
    rig.awaitAnnouncement();
    assert.deepEqual(
      rig.announcements.slice(1).map(({ components }) => components.switch_menu_fan),
      [{ platform: 'switch' }, undefined],
    );
    assert.deepEqual(rig.states('switch_menu_fan'), ['OFF', '']);
    assert.ok(rig.client.published.every(({ retain }) => retain));
    rig.menu(FAN);
    rig.pace();
    assert.deepEqual(rig.states('switch_menu_fan'), ['OFF', '', 'OFF']);
  });

  it('removes after a restart what it had announced before', () => {
    const before = new DeviceRig().connect();
    const rig = new DeviceRig({ memory: before.memory, portNames: [] }).connect();
    assert.deepEqual(rig.announcements[0].components.switch_P2, { platform: 'switch' });
    assert.deepEqual(
      [rig.availability.length, rig.awaitAnnouncement().availability],
      [0, ['online']],
    );
  });

  it('waits for the announcement that a slow broker has kept, and removes what is gone', () => {
    const rig = new DeviceRig();
    const components = {
      text_old: { platform: 'text' },
      'a/b': { platform: 'text' },
      '#a': { platform: 'text' },
      'a#': { platform: 'text' },
      odd: { platform: 7 },
      none: null,
    };
    rig.client.accept();
    rig.show(1);
    rig.clock.advance(3000);
    rig.client.answer();
    rig.client.deliver(CONFIG, JSON.stringify({ components }), true);
    rig.clock.advance(500);
    assert.deepEqual(rig.client.published, []);
    rig.client.answer();
    rig.pace();
    const removals = Object.entries(rig.announcements[0].components).filter(
      ([, { name }]) => !name,
    );
    assert.deepEqual(removals, [['text_old', { platform: 'text' }]]);
  });

  it('takes no notice of an old announcement that is nonsense, live or on another topic', () => {
    const rig = new DeviceRig().connect();
    const old = '{"components":{"text_old":{"platform":"text"}}}';
    for (const text of ['{', 'null', '{"components":7}']) rig.client.deliver(CONFIG, text, true);
    rig.client.deliver(CONFIG, old);
    rig.client.deliver('homeassistant/status', old, true);
    rig.awaitAnnouncement();
    assert.equal(rig.announcements.length, 1);
  });

  it('goes offline when it stops, takes back what it showed, and leaves nothing running', () => {
    const rig = new DeviceRig();
    const menu = rig.menu(FAN);
    rig.connect().show(true, { field: 'heat' });
    rig.command('text_main', 'HELL');
    rig.command('notify_notice', 'door');
    rig.client.published.length = 0;
    rig.device.stop();
    rig.setPort('relay', true);
    menu.setTrueValue('fan', true);
    rig.press('next');
    rig.clock.advance(1000);
    assert.deepEqual(rig.client.published, [
      { topic: AVAILABILITY, text: 'offline', qos: 0, retain: true },
    ]);
    assert.deepEqual([rig.text, rig.read('heat'), rig.client.ending], ['', true, 'polite']);
  });

  it('erases all that it has retained when it is gone, and remembers that if it could not', () => {
    for (const isConnected of [true, false]) {
      const rig = new DeviceRig().connect();
      if (!isConnected) rig.client.close();
      rig.isGone = true;
      rig.device.stop();
      const retained = new Map(rig.client.published.map(({ topic, text }) => [topic, text]));
      assert.equal(
        [...retained.values()].every((text) => text === ''),
        isConnected,
      );
      assert.equal(
        rig.memory.get(MEMORY_KEY)?.entities.switch_P2.platform,
        isConnected ? undefined : 'switch',
      );
    }
  });
});
