const assert = require('node:assert/strict');
const { LAYOUTS } = require('../support/glass');
const { NodeRed, panelFlow } = require('../support/node-red');
const { becomes } = require('../support/wait');

const [{ chip }] = LAYOUTS;
const CHIP = { ...chip, ports: [...chip.ports, { port: 'P3', mode: 'gpo', name: 'pump' }] };
const MENU = { id: 'menu', type: 'menu', items: [{ topic: 'setpoint', initial: 21 }] };
const PUMP = { id: 'pump', type: 'pwm-gpo', port: 'pump' };
const THERMOSTAT = {
  id: 'thermostat',
  type: 'thermostat',
  value: 'payload.temperature',
  port: 'relay',
  icon: 'heat',
  minCycleSeconds: 0,
  wires: [['pump']],
};

describe('a thermostat in real Node-RED', function () {
  this.timeout(60000);
  let server;
  afterEach(() => server.stop());
  // It comes before its menu, which must not matter.
  const flowWith = (change) => panelFlow(CHIP, [{ ...THERMOSTAT, ...change }, MENU, PUMP]);
  const measure = (temperature) => server.send('thermostat', { payload: { temperature } });
  const events = () => server.received('pump-out').map(({ event }) => event);
  const caught = () => server.received('caught').map(({ error }) => error.code);
  async function loads() {
    const { live, fields } = await server.chip();
    return [live.ports.P2, live.ports.P3, fields.heat];
  }
  async function heat() {
    await measure(18);
    await becomes(loads, [1, 1, true]);
  }

  it('heats through every kind of deploy, and goes off for a null', async () => {
    server = await NodeRed.start({ flows: flowWith() });
    await heat();
    for (const type of ['full', 'flows', 'nodes'])
      await server.deploy(flowWith({ name: type }), type);
    assert.deepEqual(await loads(), [1, 1, true]);
    await server.send('thermostat', { payload: { temperature: null }, action: 'single' });
    await becomes(loads, [0, 0, false]);
    await becomes(events, ['on', 'noReading']);
    assert.deepEqual(caught(), []);
  });

  it("takes a message with the set point's topic for the set point", async () => {
    server = await NodeRed.start({ flows: flowWith({ value: 'payload' }) });
    await server.send('thermostat', { topic: 'room', payload: 22 });
    await server.send('thermostat', { topic: 'setpoint', payload: 23 });
    await becomes(loads, [1, 1, true]);
    await server.send('thermostat', { payload: 'UNDEF' });
    await becomes(loads, [0, 0, false]);
    await becomes(caught, ['BAD_PAYLOAD']);
  });

  it('switches off what it is wired to when it is disabled, deleted or made wrong', async () => {
    server = await NodeRed.start({ flows: flowWith() });
    const deleted = panelFlow(CHIP, [MENU, PUMP]);
    for (const flow of [flowWith({ d: true }), deleted, flowWith({ staleSeconds: 0 })]) {
      await heat();
      await server.deploy(flow, 'nodes');
      await becomes(loads, [0, 0, false]);
      await server.deploy(flowWith(), 'nodes');
    }
  });

  it('stays disabled through a power cut', async () => {
    server = await NodeRed.start({ flows: flowWith() });
    await heat();
    await server.send('thermostat', { action: 'disable' });
    await becomes(loads, [0, 0, false]);
    await server.restart('SIGKILL');
    await measure(18);
    await measure(true);
    await becomes(caught, ['BAD_PAYLOAD']);
    assert.deepEqual(await loads(), [0, 0, false]);
    await server.send('thermostat', { action: 'enable' });
    await becomes(loads, [1, 1, true]);
  });

  it('tells Catch of a set point that no menu has', async () => {
    server = await NodeRed.start({ flows: flowWith() });
    await heat();
    await server.deploy(flowWith({ setPoint: 'typo' }));
    await becomes(caught, ['BAD_SETTING']);
    await becomes(loads, [0, 0, false]);
  });
});
