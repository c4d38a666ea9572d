const assert = require('node:assert/strict');
const path = require('node:path');
const { LAYOUTS } = require('../support/glass');
const { NodeRed, panelFlow, placed } = require('../support/node-red');
const { becomes, eventually, sleep } = require('../support/wait');

const [{ chip }] = LAYOUTS;
const [BACKLIGHT, RELAY] = chip.ports;
const CHIP = { ...chip, keyRows: 1, keyNames: { 26: 'up', 27: 'down', 28: 'ok', 29: 'back' } };

const OTHER_MESSAGE = [
  { t: 'set', p: '_msgid', pt: 'msg', to: 'another', tot: 'str' },
  { t: 'set', p: 'payload', pt: 'msg', to: 'true', tot: 'bool' },
];

describe('ports in real Node-RED', function () {
  this.timeout(60000);
  let server;
  afterEach(() => server.stop());
  const ports = async () => (await server.chip()).live.ports;
  const caught = () => server.received('caught').map(({ error }) => error.code);
  const relay = (properties) => ({ id: 'relay', type: 'pwm-gpo', port: 'relay', ...properties });

  it('keep an off through a power cut, though it came through another node', async () => {
    const nodes = [relay({ remember: true }), relay({ id: 'other' })];
    server = await NodeRed.start({ flows: panelFlow(CHIP, nodes) });
    await server.send('relay', { payload: true });
    await becomes(async () => (await ports()).P2, 1);
    await server.restart();
    await becomes(async () => (await ports()).P2, 1);
    await server.send('other', { payload: false });
    await becomes(() => server.received('other-out').length, 1);
    await server.restart('SIGKILL');
    await eventually(async () => assert.ok('P2' in (await ports())));
    assert.equal((await ports()).P2, 0);
  });

  it('with Max on are not restarted by Send at start', async () => {
    const items = [{ topic: 'pump', type: 'switch', initial: true }];
    const menu = { id: 'menu', type: 'menu', items, sendAtStart: true, wires: [['relay']] };
    const complete = placed({
      id: 'done',
      type: 'complete',
      scope: ['relay'],
      wires: [['menu-out']],
    });
    const pumpChip = { ...CHIP, ports: [BACKLIGHT, { ...RELAY, maxOnSeconds: 60 }] };
    server = await NodeRed.start({ flows: [...panelFlow(pumpChip, [menu, relay()]), complete] });
    await becomes(() => server.received('menu-out').length, 1);
    assert.deepEqual([(await ports()).P2, server.received('relay-out'), caught()], [0, [], []]);
  });

  it("take a flow's own start event for an ordinary message", async () => {
    const pumpChip = { ...CHIP, ports: [BACKLIGHT, { ...RELAY, maxOnSeconds: 60 }] };
    server = await NodeRed.start({ flows: panelFlow(pumpChip, [relay()]) });
    await server.send('relay', { payload: true, event: 'start' });
    await becomes(async () => (await ports()).P2, 1);
  });

  it('are not opened by an answer or an action that a slow deploy held up', async () => {
    const nodes = [
      { id: 'ask', type: 'display', layer: 'notice', noticeSeconds: 0, events: ['ok', 'expired'] },
      { id: 'menu', type: 'menu', items: [{ topic: 'door', type: 'action' }], wires: [['relay']] },
      relay(),
    ];
    const flows = [...panelFlow(CHIP, nodes), placed({ id: 'slow', type: 'slow-close', ms: 5000 })];
    const settings = { nodesDir: path.join(__dirname, '../support/nodes') };
    server = await NodeRed.start({ flows, settings });
    await server.send('ask', { payload: 'OPEn' });
    await server.send('menu', { action: 'open' });
    await becomes(async () => (await server.chip()).live.layers.length, 2);
    const deployed = server.deploy(flows);
    await eventually(() => assert.match(server.log, /Stopping flows/));
    for (const layerCount of [1, 0]) {
      await server.pressUntil('chip', 'ok', async () =>
        assert.equal((await server.chip()).live.layers.length, layerCount),
      );
      await sleep(200);
    }
    await deployed;
    await becomes(() => server.received('ask-out').map(({ event }) => event), ['expired']);
    assert.deepEqual([caught(), (await ports()).P2], [['TOO_LATE'], 0]);
  });

  describe("behind a menu's action", () => {
    const STALL = 'const end = Date.now() + 2100; while (Date.now() < end);';
    const between = (properties) => placed({ id: 'between', wires: [['relay']], ...properties });
    async function runAction(...others) {
      const items = [{ topic: 'door', type: 'action' }];
      const menu = { id: 'menu', type: 'menu', items, wires: [['between']] };
      server = await NodeRed.start({ flows: [...panelFlow(CHIP, [menu, relay()]), ...others] });
      await server.send('menu', { action: 'open' });
      await server.send('menu', { action: 'ok' });
    }

    it('stay off if a stall catches it, however many nodes are on its way', async () => {
      const hops = Array.from({ length: 20 }, (_, index) =>
        placed({
          id: `hop${index}`,
          type: 'change',
          rules: [],
          wires: [[index < 19 ? `hop${index + 1}` : 'relay']],
        }),
      );
      const func = `${STALL} return { payload: true };`;
      await runAction(between({ type: 'function', func, wires: [['hop0']] }), ...hops);
      await becomes(caught, ['TOO_LATE']);
      assert.equal((await ports()).P2, 0);
    });

    it('take an unrelated on that comes in the same stall', async () => {
      await runAction(
        between({ type: 'function', func: `${STALL} throw new Error('stalled');` }),
        placed({ id: 'failed', type: 'catch', scope: ['between'], wires: [['other']] }),
        placed({ id: 'other', type: 'change', rules: OTHER_MESSAGE, wires: [['relay']] }),
      );
      await becomes(async () => (await ports()).P2, 1);
    });

    it('go on after a delay that the flow asks for', async () => {
      const delay = { type: 'delay', pauseType: 'delay', timeout: '2.5', timeoutUnits: 'seconds' };
      await runAction(between(delay));
      await becomes(async () => (await ports()).P2, 1);
    });
  });

  it('of 0.1 take only the level from a message that has one', async () => {
    const light = { type: 'pwm-gpo', port: 'backlight' };
    const nodes = [
      { ...light, id: 'old' },
      { ...light, id: 'saved', nightLevel: 20, levelOnly: true },
      { ...light, id: 'new', nightLevel: 25 },
    ];
    server = await NodeRed.start({ flows: panelFlow(CHIP, nodes) });
    for (const [id, payload, duty] of [
      ['old', 50, 0.5],
      ['saved', 75, 0.75],
    ]) {
      await server.send(id, { payload, night: true, action: 'wake' });
      await becomes(async () => (await ports()).P1, duty);
    }
    await server.send('new', { payload: 50, night: true });
    await becomes(async () => (await ports()).P1, 0.25);
  });

  it('and notices survive a message that is too deep to copy', async () => {
    const deepen = (id, targets) =>
      placed({
        id: `deep-${id}`,
        type: 'function',
        outputs: 1,
        func: 'for (let depth = 0; depth < 20000; depth++) msg.deep = { deep: msg.deep }; return msg;',
        wires: [targets],
      });
    const twoWires = [['sink', 'sink-2']];
    const nodes = [
      {
        id: 'ask',
        type: 'display',
        layer: 'notice',
        noticeSeconds: 0.1,
        events: ['expired'],
        wires: twoWires,
      },
      relay({ wires: twoWires }),
      { id: 'contrast', type: 'contrast', wires: twoWires },
    ];
    const flows = panelFlow(CHIP, nodes).map((node) =>
      node.type === 'inject' ? { ...node, wires: [[`deep-${node.wires[0][0]}`]] } : node,
    );
    flows.push(
      ...nodes.map(({ id }) => deepen(id, [id])),
      ...twoWires[0].map((id) => placed({ id, type: 'function', outputs: 0, func: '' })),
    );
    server = await NodeRed.start({ flows });
    for (const { id } of nodes) await server.send(id, { payload: 1 });
    await becomes(caught, Array(3).fill('BAD_PAYLOAD'));
    assert.equal((await ports()).P2, 1);
  });
});
