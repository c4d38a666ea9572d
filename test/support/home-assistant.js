const assert = require('node:assert/strict');
const mqtt = require('mqtt');
const { EntityRegistry } = require('./entity-registry');

const COMMON = [
  'platform',
  'unique_id',
  'name',
  'default_entity_id',
  'entity_category',
  'availability_topic',
  'json_attributes_topic',
];
/** From the configuration tables of Home Assistant's MQTT pages. Only the optional keys of use here are listed. */
const DOCUMENTED = {
  light: [
    ['command_topic', 'schema'],
    ['state_topic', 'supported_color_modes', 'flash'],
  ],
  switch: [['command_topic'], ['state_topic']],
  number: [['command_topic'], ['state_topic', 'min', 'max', 'step', 'mode', 'unit_of_measurement']],
  select: [['command_topic', 'options'], ['state_topic']],
  button: [['command_topic'], []],
  text: [['command_topic'], ['state_topic', 'value_template']],
  notify: [['command_topic'], []],
  event: [['state_topic', 'event_types'], ['device_class']],
  sensor: [['state_topic'], ['expire_after']],
  climate: [
    [],
    [
      'modes',
      'mode_state_topic',
      'mode_command_topic',
      'action_topic',
      'current_temperature_topic',
      'temperature_state_topic',
      'temperature_command_topic',
      'min_temp',
      'max_temp',
      'temp_step',
      'temperature_unit',
      'precision',
    ],
  ],
};

function checkComponent(id, component) {
  const [required, optional] = DOCUMENTED[component.platform];
  assert.match(id, /^[\w-]+$/);
  for (const key of [...required, 'unique_id']) assert.ok(component[key], `${id} needs ${key}`);
  for (const key of Object.keys(component))
    assert.ok([...COMMON, ...required, ...optional].includes(key), `${id} has ${key}`);
  for (const topic of [component.state_topic, component.command_topic])
    assert.match(topic ?? 'none', /^[\w/-]+$/);
  if (component.platform === 'number')
    assert.ok(component.min <= component.max && component.step >= 0.001);
}

/** Throws for a state that the platform would not take. */
function readState({ platform, min, max, options, value_template: template }, text) {
  if (template) return JSON.parse(text)[/^{{ value_json\.(\w+) }}$/.exec(template)[1]];
  if (platform === 'light')
    return JSON.parse(text).state === 'ON' ? JSON.parse(text).brightness : 0;
  if (text.toLowerCase() === 'none') return null;
  if (platform === 'sensor') return text;
  if (platform === 'number') assert.ok(Number(text) >= min && Number(text) <= max, text);
  else assert.ok((options ?? ['ON', 'OFF']).includes(text), text);
  return platform === 'number' ? Number(text) : text;
}

/** Stands in for Home Assistant. It knows only the discovery prefix, and takes every other topic from the announcement. */
class HomeAssistant {
  /** By id. As in Home Assistant, one that is merely left out of an announcement stays. */
  components = new Map();
  registry = new EntityRegistry();
  messages = [];
  device = undefined;

  static async connect(url, options = {}) {
    const seat = new HomeAssistant();
    seat.client = await mqtt.connectAsync(url, { reconnectPeriod: 200, ...options });
    seat.client.on('error', () => {});
    seat.client.on('message', (topic, payload) => seat.take(topic, String(payload)));
    await seat.client.subscribeAsync('#');
    return seat;
  }

  take(topic, text) {
    this.messages.push({ topic, text });
    if (!/^homeassistant\/device\/[\w-]+\/config$/.test(topic)) return;
    this.registry.hear(text);
    if (text === '') {
      if (topic === this.configTopic) this.components.clear();
      return;
    }
    this.configTopic = topic;
    this.device = JSON.parse(text);
    for (const [id, component] of Object.entries(this.device.components)) {
      if (Object.keys(component).length === 1) this.components.delete(id);
      else this.components.set(id, component);
    }
  }

  checkAnnouncement() {
    const { device, origin, components, ...shared } = this.device;
    assert.deepEqual(
      [device.identifiers.length, typeof origin.name, Object.keys(shared)],
      [1, 'string', ['availability_topic']],
    );
    for (const entry of Object.entries(components)) checkComponent(...entry);
    assert.equal(
      new Set(Object.values(components).map(({ unique_id: id }) => id)).size,
      this.components.size,
    );
  }

  textsOn(wanted) {
    return this.messages.filter(({ topic }) => topic === wanted).map(({ text }) => text);
  }

  get availability() {
    return this.textsOn(this.device?.availability_topic).at(-1);
  }

  /** An entity's own availability topic takes the place of the device's. */
  availabilityOf(name) {
    const topic = this.named(name).availability_topic ?? this.device.availability_topic;
    return this.textsOn(topic).at(-1);
  }

  get entities() {
    return [...this.components.values()].map(({ platform, name }) => `${platform} ${name}`).sort();
  }

  named(name) {
    return [...this.components.values()].find((component) => component.name === name);
  }

  states(name) {
    const component = this.named(name);
    return this.textsOn(component.state_topic).map((text) => readState(component, text));
  }

  state(name) {
    return this.states(name).at(-1);
  }

  events(name) {
    return this.textsOn(this.named(name).state_topic).map((text) => JSON.parse(text).event_type);
  }

  command(name, payload, options) {
    return this.client.publishAsync(
      this.named(name).command_topic,
      typeof payload === 'object' ? JSON.stringify(payload) : String(payload),
      options,
    );
  }

  close() {
    return this.client.endAsync(true);
  }
}

module.exports = { HomeAssistant };
