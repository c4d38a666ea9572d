const assert = require('node:assert/strict');
const helper = require('node-red-node-test-helper');
const registerNodes = require('../../dist/nodes/rohm-lcd');
const { registry } = require('../../dist/nodes/runtime/deploy/registry');
const { FLOW_NODES, SCHEMAS } = require('../support/properties');
const { becomes } = require('../support/wait');
const { WALL_CHIP } = require('../support/wall-panel');

helper.init(require.resolve('node-red'));

/** No property takes this. */
const WRONG = true;
const WRONG_SWITCH = 'perhaps';

/** What a node needs besides, for a wrong value of this property to count. */
const SET_UPS = {
  bus: {
    spiBus: { transport: 'spi' },
    spiDevice: { transport: 'spi' },
    i2cBus: { transport: 'i2c' },
    gpioDriver: { transport: 'gpio' },
    gpioChip: { transport: 'gpio' },
    sclPin: { transport: 'gpio' },
    sdiPin: { transport: 'gpio' },
  },
  chip: { externalClockHz: { externalClock: true } },
  display: {
    field: { format: 'clock' },
    icons: { layer: 'page' },
    label: { layer: 'page' },
    showWhile: { layer: 'notice' },
  },
  'pwm-gpo': { port: { portType: 'msg', port: 'a..b' } },
};

/** These have no wrong value: any but `msg` means a fixed name, and only Node-RED reads `outputs`. */
const NEVER_WRONG = ['fieldType', 'portType', 'outputs'];

/** The statuses that say more than "bad" and the label, or that are about a name on the chip. */
const OWN_STATUSES = {
  items: 'bad menu item',
  keyNames: 'bad key name',
  glass: 'bad glass',
  field: 'unknown field',
  labelField: 'unknown field',
  icon: 'unknown field',
  'thermostat port': 'unknown port',
};

function wrongNodeFor(type, { name, default: byDefault }) {
  const wrong = typeof byDefault === 'boolean' ? WRONG_SWITCH : WRONG;
  const valueType = name === 'value' && { valueType: 'num' };
  return { [name]: wrong, ...valueType, ...SET_UPS[type]?.[name] };
}

/** The error and the status of a flow node, which is this one or a display that uses it. */
async function faultOf(type, properties) {
  const own = (each) => (each === type ? properties : {});
  const flowType = FLOW_NODES.includes(type) ? type : 'display';
  await helper.load(registerNodes, [
    { id: 'bus', type: 'rohm-lcd-bus', ...own('bus') },
    { id: 'chip', type: 'rohm-lcd-chip', bus: 'bus', ...WALL_CHIP, ...own('chip') },
    { id: 'node', type: `rohm-lcd-${flowType}`, chip: 'chip', ...own(flowType) },
  ]);
  const node = helper.getNode('node');
  const error = await new Promise((resolve) => {
    node._complete = (_, failure) => resolve(failure);
    node.receive({ payload: 1 });
  });
  const status = node.status.getCalls().findLast(({ thisValue }) => thisValue === node);
  return { error, status: status?.args[0].text };
}

describe('a wrong setting', () => {
  afterEach(async () => {
    await helper.unload();
    await becomes(() => registry.panels.size, 0);
  });

  for (const [type, schema] of Object.entries(SCHEMAS)) {
    for (const option of Object.values(schema).filter(({ name }) => !NEVER_WRONG.includes(name))) {
      const { name, label } = option;
      it(`${name} of a ${type} node is called ${label}`, async () => {
        const { error, status } = await faultOf(type, wrongNodeFor(type, option));
        assert.equal(error?.details.property, name);
        const subject = name === 'glass' ? 'A glass' : label;
        assert.ok(error.message.startsWith(`${subject} `), error.message);
        assert.equal(
          status,
          OWN_STATUSES[name] ?? OWN_STATUSES[`${type} ${name}`] ?? `bad ${label}`,
        );
      });
    }
  }

  it('is called by its label in a wiring rule too', async () => {
    const { error, status } = await faultOf('bus', { transport: 'gpio', sclPin: 1, sdiPin: 2 });
    assert.deepEqual(
      [error.code, error.details.property, error.message, status],
      [
        'BAD_SETTING',
        'enablePin',
        "Enable pin is empty. Enter the GPIO that is wired to the chip's SCE pin.",
        'bad Enable pin',
      ],
    );
  });
});
