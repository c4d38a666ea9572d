const assert = require('node:assert/strict');
const { presetGlass } = require('../..');
const { NodeRed, TAB, inlet, outlet, placed } = require('../support/node-red');
const { becomes, eventually } = require('../support/wait');

const KEYS = { keyRows: 1, keyNames: { 26: 'up', 27: 'ok', 28: '1' } };
const CHIP = { type: 'rohm-lcd-chip', ...KEYS, glass: presetGlass('plain-4', KEYS) };
const SET_POINT = { topic: 'setpoint', type: 'number', min: 5, max: 30, step: 0.5, initial: 21 };

const panel = (id) => [
  { id: `${id}Bus`, type: 'rohm-lcd-bus' },
  { id, ...CHIP, bus: `${id}Bus` },
];

/** A subflow of one node, whose input and output are the subflow's. */
const subflowOf = (node) => [
  {
    id: 'room',
    type: 'subflow',
    in: [{ wires: [{ id: 'inner' }] }],
    out: [{ wires: [{ id: 'inner', port: 0 }] }],
  },
  placed({ id: 'inner', z: 'room', wires: [[]], ...node }),
];

const instance = (id, env, rest) => [
  placed({ id, type: 'subflow:room', env, wires: [[`${id}Out`]], ...rest }),
  inlet(id),
  outlet(`${id}Out`),
];
const onChip = (value) => ({ name: 'CHIP', type: 'conf-type', value });
const number = (name, value) => ({ name, type: 'num', value: String(value) });

describe('subflows, as the manual describes them', () => {
  let server;
  before(async () => {
    server = await NodeRed.start();
  });
  after(() => server.stop());

  const deploy = (...parts) =>
    server.deploy([TAB, ...panel('hall'), ...panel('kitchen'), ...parts.flat()]);
  const lastPayloadOf = (id) => server.received(`${id}Out`).at(-1)?.payload;
  const shownOn = async (chip) => (await server.read('main', chip)).trim();

  it('works the chip that each instance names, and remembers for each', async () => {
    const menu = { items: [SET_POINT], remember: true, sendAtStart: true };
    await deploy(
      subflowOf({ type: 'rohm-lcd-menu', chip: '${CHIP}', ...menu }),
      instance('first', [onChip('hall')]),
      instance('second', [onChip('kitchen')]),
    );
    for (const action of ['up', 'ok']) await server.send('first', { action });
    await becomes(() => lastPayloadOf('first'), 21.5);
    await server.restart();
    await becomes(() => ['first', 'second'].map(lastPayloadOf), [21.5, 21]);
  });

  it('gives each instance a panel of its own, if the chip is inside', async () => {
    await deploy(
      subflowOf({ type: 'rohm-lcd-display', chip: 'own' }),
      { id: 'shared', type: 'rohm-lcd-bus' },
      { id: 'own', z: 'room', ...CHIP, bus: 'shared', enablePin: '${PIN}' },
      instance('first', [number('PIN', 5)]),
      instance('second', [number('PIN', 6)]),
    );
    await server.send('first', { payload: 1 });
    await server.send('second', { payload: 2 });
    await becomes(() => Promise.all(['first-own', 'second-own'].map(shownOn)), ['1', '2']);
  });

  it("orders the instances' pages by a variable", async () => {
    const page = { layer: 'page', pageSeconds: 0, order: '${ORDER}' };
    const orders = { first: 1, second: 3, third: 2 };
    await deploy(
      subflowOf({ type: 'rohm-lcd-display', chip: 'hall', ...page }),
      ...Object.entries(orders).map(([id, order]) => instance(id, [number('ORDER', order)])),
    );
    for (const [id, payload] of Object.entries(orders)) await server.send(id, { payload });
    await becomes(() => shownOn('hall'), '1');
    await server.send('first', { action: 'next' });
    await becomes(() => shownOn('hall'), '2');
  });

  it('takes the codes of each instance from a credential', async () => {
    const keypad = { check: 'codes', length: 1, credentials: { codes: '${CODES}' } };
    const withCodes = (id, chip, codes) =>
      instance(id, [onChip(chip), { name: 'CODES', type: 'cred' }], {
        credentials: { CODES: codes },
      });
    await deploy(
      subflowOf({ type: 'rohm-lcd-code', chip: '${CHIP}', ...keypad }),
      withCodes('front', 'hall', 'family=1'),
      withCodes('back', 'kitchen', 'cleaner=1'),
    );
    for (const chip of ['hall', 'kitchen']) await server.setKey(chip, '1', true);
    const usersOf = (id) => server.received(`${id}Out`).map(({ user }) => user);
    await eventually(() =>
      assert.deepEqual(['front', 'back'].map(usersOf), [['family'], ['cleaner']]),
    );
  });
});
