// The flow under the soak, and what its owner may do to it.
// To add a node, list it in `firstFlow`, and give its type a line in the oracle's tables.
const { testGlass } = require('../glass');

const KEY_NAMES = [...'0123456789', 'up', 'down', 'ok', 'back', 'next'];
const RIGHT_CODE = '4711';
const CHIP_IDS = ['door', 'plant'];
const PINS = ['P1', 'P2', 'P3'];

const chip = (id, pins, ports) => ({
  id,
  type: 'rohm-lcd-chip',
  bus: 'bus',
  model: 'BU97530KVT-M',
  glass: testGlass(),
  keyRows: 3,
  keyNames: Object.fromEntries(KEY_NAMES.map((name, index) => [16 + index, name])),
  refreshSeconds: 60,
  ports: ports.map((port, index) => ({ port: PINS[index], mode: 'gpo', ...port })),
  ...pins,
});

const node = (id, type, chipId, properties, ...wiredTo) => ({
  id,
  type: `rohm-lcd-${type}`,
  z: 'tab',
  chip: chipId,
  wires: [wiredTo],
  ...properties,
});

/** Both chips have a "light" on P1, so that a level could stray from one to the other. */
function firstFlow({ check, pollsKeys }) {
  const doorPins = { enablePin: 5, sdoPin: pollsKeys ? '' : 6 };
  const plantPins = { enablePin: 12, sdoPin: 13 };
  const code = { check, credentials: { codes: `family=${RIGHT_CODE}` } };
  const question = {
    layer: 'notice',
    value: 'OPEn',
    valueType: 'str',
    noticeSeconds: 0,
    events: ['ok'],
  };
  const actions = {
    openKey: 'next',
    items: [
      { topic: 'open', label: 'OPEn', type: 'action' },
      { topic: 'let in', label: 'In', type: 'action' },
    ],
  };
  const runSwitch = {
    items: [{ topic: 'run', label: 'run', type: 'switch', initial: false }],
    remember: true,
    sendAtStart: true,
  };
  const heating = {
    setPoint: 21,
    setPointType: 'num',
    minCycleSeconds: 3,
    staleSeconds: 20,
    port: 'fan',
  };
  return [
    { id: 'bus', type: 'rohm-lcd-bus', transport: 'simulator' },
    chip('door', doorPins, [{ name: 'light' }, { name: 'strike' }, { name: 'gate' }]),
    chip('plant', plantPins, [
      { name: 'light' },
      { name: 'pump', maxOnSeconds: 5 },
      { name: 'fan' },
    ]),
    node('light', 'pwm-gpo', 'door', { port: 'P1', remember: true }),
    node('lightSwitch', 'pwm-gpo', 'door', { port: 'P1' }),
    node('plantLight', 'pwm-gpo', 'plant', { port: 'light', remember: true }),
    node('strike', 'pwm-gpo', 'door', { port: 'strike', pulseSeconds: 1 }),
    node('pump', 'pwm-gpo', 'plant', { port: 'pump', remember: true }),
    node('fan', 'pwm-gpo', 'plant', { port: 'P3' }),
    node('keypad', 'code', 'door', code, 'strike'),
    node('question', 'display', 'door', question, 'strike'),
    node('actions', 'menu', 'door', actions, 'strike'),
    node('runSwitch', 'menu', 'plant', runSwitch, 'pump', 'fan'),
    node('heating', 'thermostat', 'plant', heating, 'pump'),
  ];
}

/** The settings of the port that a node names, by its name or its pin. */
function portOf(flow, config) {
  const { ports } = flow.find(({ id }) => id === config.chip);
  return ports.find(({ name, port }) => name === config.port || port === config.port);
}

const after = (list, item) => list[(list.indexOf(item) + 1) % list.length];

function copy(config, flow) {
  const copied = { ...structuredClone(config), id: `${config.id}Copy${flow.length}` };
  // An export leaves the credentials out.
  delete copied.credentials;
  flow.push(copied);
  return copied;
}

/** Each changes a flow in place, given one of its flow nodes. A second time undoes most of them. */
const NODE_EDITS = {
  disable: (config) => (config.d = !config.d),
  delete: (config, flow) => flow.splice(flow.indexOf(config), 1),
  copy,
  'copy to the other chip': (config, flow) =>
    (copy(config, flow).chip = after(CHIP_IDS, config.chip)),
  'replace with a copy': (config, flow) => {
    copy(config, flow);
    config.d = true;
  },
  'other chip': (config) => (config.chip = after(CHIP_IDS, config.chip)),
  'disable its chip': (config, flow) => {
    const chipConfig = flow.find(({ id }) => id === config.chip);
    chipConfig.d = !chipConfig.d;
  },
};

const editOfPort = (edit) => (config, flow) => {
  const port = portOf(flow, config);
  if (port) edit(port, flow.find(({ id }) => id === config.chip).ports);
};

/** The same, for a node that names a port. */
const PORT_EDITS = {
  'other port': (config, flow) => (config.port = after(PINS, portOf(flow, config)?.port)),
  Pulse: (config) => (config.pulseSeconds = config.pulseSeconds ? 0 : 1),
  Remember: (config) => (config.remember = !config.remember),
  'Max on': editOfPort((port) => (port.maxOnSeconds = port.maxOnSeconds ? 0 : 5)),
  'rename port': editOfPort((port) => (port.name = `new ${port.name}`)),
  'swap port names': editOfPort((port, ports) => {
    const other = after(ports, port);
    [port.name, other.name] = [other.name, port.name];
  }),
  'other mode': editOfPort((port) => (port.mode = after(['gpo', 'pwm'], port.mode))),
};

module.exports = { CHIP_IDS, NODE_EDITS, PINS, PORT_EDITS, RIGHT_CODE, firstFlow, portOf };
