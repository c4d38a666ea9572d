const assert = require('node:assert/strict');
const { NodeRed, example, outlet, panelFlow, placed } = require('../support/node-red');
const { becomes, eventually } = require('../support/wait');
const { WALL_CHIP } = require('../support/wall-panel');

const COPY_ADVICE = "For a second panel, use Copy the chip in this node's form.";

/** An example, with one of its nodes once more on another tab, where a Catch node watches. */
function withSecond(flows, id) {
  const original = flows.find((node) => node.id === id);
  return [
    ...flows,
    { id: 'copy-tab', type: 'tab', label: 'Copy' },
    { ...original, id: 'copy', z: 'copy-tab', name: 'second', wires: [], credentials: undefined },
    placed({ id: 'catch', z: 'copy-tab', type: 'catch', wires: [['caught']] }),
    outlet('caught', 'copy-tab'),
  ];
}

const changed = (flows, id, changes) =>
  flows.map((node) => (node.id === id ? { ...node, ...changes } : node));

describe('two nodes that clash on one chip', () => {
  let server;
  before(async () => (server = await NodeRed.start()));
  after(() => server.stop());

  async function expectCaught(flows, start) {
    const earlier = server.received('caught').length;
    const caught = () => server.received('caught').slice(earlier);
    await server.deploy(flows);
    await becomes(() => caught().length, 1);
    const [{ error }] = caught();
    assert.equal(error.code, 'BAD_SETTING');
    assert.ok(error.message.includes(`${start} ${COPY_ADVICE}`), error.message);
  }

  it('name the menu that has the key', () =>
    expectCaught(
      withSecond(example('hall-panel'), 'hall-setpoint'),
      'The menu node "set point" on the tab "Hall panel" opens on the key "up" of this chip already.',
    ));

  it('name the clock that has the field', () =>
    expectCaught(
      withSecond(changed(example('raspberry-pi'), 'pi-clock', { field: 'main' }), 'pi-clock'),
      'The display node "clock" on the tab "Raspberry Pi" shows a clock in the field "main" of this chip already.',
    ));

  it('name the thermostat that has the port, by its type if it has no name', () => {
    const flows = example('thermostat');
    const { port } = flows.find(({ id }) => id === 'thermostat-control');
    return expectCaught(
      withSecond(flows, 'thermostat-control'),
      `The thermostat node on the tab "Thermostat" switches the port "${port}" of this chip already.`,
    );
  });

  it('name the code node that has the digits, whichever starts first', async () => {
    const start =
      'The code node on the tab "PIN keypad" opens on the digit keys of this chip already.';
    const keypad = (changes) => changed(example('pin-keypad'), 'keypad-code', changes);
    await expectCaught(withSecond(keypad({ check: 'flow' }), 'keypad-code'), start);
    const withCodes = keypad({ check: 'codes', credentials: { codes: '1234' } });
    await expectCaught(withSecond(withCodes, 'keypad-code').reverse(), start);
  });

  it('name the subflow that the other node is in', () => {
    const flows = withSecond(example('hall-panel'), 'hall-setpoint');
    return expectCaught(
      [
        ...changed(flows, 'hall-setpoint', { z: 'knob', wires: [] }),
        { id: 'knob', type: 'subflow', name: 'Knob', in: [], out: [] },
        placed({ id: 'instance', z: 'hall-tab', type: 'subflow:knob' }),
      ],
      'The menu node "set point" in the subflow "Knob" opens on the key "up" of this chip already.',
    );
  });

  it('name it in the log too, where no Catch node watches', async () => {
    const flows = withSecond(example('hall-panel'), 'hall-setpoint');
    await server.deploy(flows.filter(({ type }) => type !== 'catch'));
    const logged = /menu:second\].*The menu node "set point" on the tab "Hall panel"/;
    await becomes(() => logged.test(server.log), true);
  });
});

describe('a copy whose tab is moved to the front', () => {
  let server;
  beforeEach(async () => (server = await NodeRed.start()));
  afterEach(() => server.stop());

  const refusedIds = () => server.received('caught').map(({ error }) => error.source.id);
  const KINDS = {
    keypad: { type: 'code', credentials: { codes: '1234' } },
    boiler: { type: 'thermostat', port: 'relay', setPoint: 21, setPointType: 'num' },
    field: { type: 'display', format: 'clock', field: 'main' },
  };

  for (const [what, node] of Object.entries(KINDS)) {
    it(`does not get the ${what}, until the original is disabled`, async () => {
      const flowOf = (...nodes) =>
        panelFlow(
          WALL_CHIP,
          nodes.map((more) => ({ ...node, ...more })),
        );
      await server.deploy(flowOf({ id: 'original' }));
      await server.deploy(flowOf({ id: 'copy' }, { id: 'original' }));
      await becomes(refusedIds, ['copy']);
      await server.restart();
      await becomes(refusedIds, ['copy']);
      const offTab = { id: 'off', type: 'tab', disabled: true };
      await server.deploy([...flowOf({ id: 'copy' }, { id: 'original', z: 'off' }), offTab]);
      await server.deploy(flowOf({ id: 'original' }, { id: 'copy' }));
      await becomes(refusedIds, ['copy', 'original']);
    });
  }

  it('gets a keypad that had no codes, but not one whose flow checks them', async () => {
    for (const [check, refusedId] of [
      ['flow', 'copy'],
      ['codes', 'original'],
    ]) {
      const original = { id: 'original', type: 'code', check };
      await server.deploy(panelFlow(WALL_CHIP, [original]));
      await server.deploy(panelFlow(WALL_CHIP, [{ ...KINDS.keypad, id: 'copy' }, original]));
      await eventually(() => {
        const { error } = server.received('caught').at(-1);
        assert.deepEqual([error.source.id, /digit keys/.test(error.message)], [refusedId, true]);
      });
    }
  });

  it('gets a port that the original has given up', async () => {
    const flowOf = (...nodes) =>
      panelFlow(
        WALL_CHIP,
        nodes.map((more) => ({ ...KINDS.boiler, ...more })),
      );
    await server.deploy(flowOf({ id: 'original' }));
    await server.deploy(flowOf({ id: 'copy' }, { id: 'original', port: '' }));
    await server.send('copy', { payload: 10 });
    await becomes(async () => (await server.chip()).live.ports.P2, 1);
  });
});
