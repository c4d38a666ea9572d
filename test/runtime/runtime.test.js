const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { listenAsEditor } = require('../support/comms');
const { LAYOUTS } = require('../support/glass');
const { NodeRed, example, inlet, outlet, panelFlow, placed } = require('../support/node-red');
const { becomes, eventually } = require('../support/wait');

describe('in real Node-RED', () => {
  let server;
  before(async () => {
    server = await NodeRed.start({ env: { LCD_MODEL: 'BU97601FV-M', LCD_PIN: '25' } });
  });
  after(() => server.stop());

  it('the thermostat raises its set point when "up" is pressed', async () => {
    await server.deploy(example('thermostat'));
    await becomes(() => server.read('setpoint'), '21.0');
    await server.pressUntil('thermostat-chip', 'up', async () =>
      assert.ok(Number(await server.read('setpoint')) >= 21.5),
    );
    assert.deepEqual(server.complaints, []);
  });

  it('bad input reaches Catch with its code, value and what is allowed', async () => {
    await server.deploy(
      panelFlow(LAYOUTS[0].chip, [
        { id: 'display', type: 'display' },
        { id: 'port', type: 'pwm-gpo', port: 'fan' },
        { id: 'contrast', type: 'contrast' },
        { id: 'orphan', type: 'display', chip: '' },
        { id: 'keys', type: 'keyscan-in', keys: 'enter' },
      ]),
    );
    await becomes(() => server.received('caught').length, 1);
    await server.send('display', { payload: 5 });
    await server.send('display', { payload: { main: 6, 'S91/COM1': true } });
    await server.send('port', { payload: 1 });
    await server.send('contrast', { payload: { step: 1 } });
    await server.send('orphan', { payload: 1 });
    await becomes(
      () => server.received('caught').map(({ error }) => error.code),
      ['UNKNOWN_KEY', 'BAD_ADDRESS', 'UNKNOWN_PORT', 'UNSAFE_CONTRAST', 'NO_CONFIG'],
    );
    assert.match(server.received('caught')[1].error.message, /"S91\/COM1". Allowed: S1–S90/);
    assert.equal(await server.read('main'), '   5');
  });

  it('a fault reaches each Catch node once, whichever user of the chip it watches', async () => {
    const nodes = ['first', 'second', 'third'].map((id) => ({ id, type: 'display' }));
    const scopes = {
      'of-first': ['first'],
      'of-both': ['second', 'third'],
      'of-all': null,
      'of-none': ['to-first'],
    };
    const catches = Object.entries(scopes).flatMap(([id, scope]) => [
      placed({ id: `catch-${id}`, type: 'catch', scope, wires: [[id]] }),
      outlet(id),
    ]);
    await server.deploy([
      ...panelFlow(LAYOUTS[2].chip, nodes, { transport: 'spi', spiBus: 9999 }),
      ...catches,
    ]);
    await becomes(() => Object.keys(scopes).map((id) => server.received(id).length), [1, 1, 1, 0]);
  });

  it('an error that nothing catches has its text and its code in the debug sidebar', async () => {
    const pushed = await listenAsEditor(server);
    await server.deploy(
      panelFlow(LAYOUTS[0].chip, [{ id: 'display', type: 'display' }]).filter(
        ({ type }) => type !== 'catch',
      ),
    );
    await server.send('display', { payload: true });
    const { format, msg } = await eventually(
      () => pushed.find(({ topic }) => topic === 'debug').data,
    );
    const { message, code } = JSON.parse(msg).data;
    assert.match(`${format} ${message}`, /^error The value for "main" cannot be true/);
    assert.equal(code, 'BAD_PAYLOAD');
  });

  it('properties can come from the environment', async () => {
    await server.deploy(
      panelFlow({ ...LAYOUTS[1].chip, model: '${LCD_MODEL}', sdoPin: '${LCD_PIN}' }, [
        { id: 'keys', type: 'keyscan-in' },
      ]),
    );
    await server.pressUntil('chip', 20, () =>
      assert.equal(server.received('keys-out')[0].payload, 'KD20'),
    );
  });

  it('the routes answer a bad request with the reason', async () => {
    await server.deploy(panelFlow(LAYOUTS[0].chip, []));
    for (const [route, body, status, code] of [
      ['chips/none/keys', {}, 404, 'NO_CONFIG'],
      ['chips/chip/keys', { key: 1, down: true }, 400, 'UNKNOWN_KEY'],
      ['chips/chip/keys', { key: 26 }, 400, 'BAD_PAYLOAD'],
    ]) {
      const response = await server.request(`rohm-lcd/${route}`, body);
      assert.deepEqual([response.status, (await response.json()).code], [status, code]);
    }
  });

  it('a bus with no device behind it reports to Catch, and the rest runs on', async () => {
    const before = server.received('caught').length;
    await server.deploy(
      panelFlow(
        { ...LAYOUTS[2].chip },
        [
          { id: 'display', type: 'display' },
          { id: 'contrast', type: 'contrast' },
        ],
        { transport: 'spi', spiBus: 9999 },
      ),
    );
    await becomes(
      () =>
        server
          .received('caught')
          .slice(before)
          .map(({ error }) => error.source.id),
      ['chip'],
    );
    await server.send('display', { payload: 1 });
    await eventually(() =>
      assert.match(
        server
          .received('caught')
          .slice(before)
          .find(({ payload }) => payload === 1).error.code,
        /NO_SPI|NO_NATIVE_MODULE/,
      ),
    );
  });
});

describe('a Node-RED with 256 MB', () => {
  it('survives a 20 MB Buffer inside a payload, and ends its pulse', async () => {
    const func =
      'return { payload: { main: { data: Buffer.alloc(20e6) }, state: Buffer.alloc(20e6) } };';
    const flows = [
      ...panelFlow(LAYOUTS[0].chip, [
        { id: 'display', type: 'display' },
        { id: 'port', type: 'pwm-gpo', port: 'relay' },
      ]).filter(({ type }) => type !== 'catch'),
      placed({ id: 'huge', type: 'function', outputs: 1, func, wires: [['display', 'port']] }),
      inlet('huge'),
    ];
    const server = await NodeRed.start({ flows, nodeArgs: ['--max-old-space-size=256'] });
    try {
      await server.send('port', { payload: true, pulse: 1 });
      await server.send('huge', {});
      await becomes(() => server.complaints.map((line) => line.length < 300), [true, true]);
      await becomes(async () => (await server.chip()).live.ports.P2, 0);
    } finally {
      await server.stop();
    }
  });
});

describe('loading the package', () => {
  it('loads no native module', () => {
    const script = `require('./dist/nodes/rohm-lcd'); require('./dist/nodes/sidebar/plugin'); const bus = require('.').openBus();
      bus.openPanel().close(); console.log(Object.keys(require.cache).filter((file) => /spi-device|onoff|epoll|koffi/.test(file)).length)`;
    assert.equal(
      execFileSync(process.execPath, ['-e', script], {
        cwd: `${__dirname}/../..`,
        encoding: 'utf8',
      }).trim(),
      '0',
    );
  });
});
