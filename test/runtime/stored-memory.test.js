// Release 0.3.0 wrote fixtures/memory-0.3.json while it ran fixtures/memory-0.3-flow.json. Neither
// file ever changes, and nor does what must come back from them.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { linkPackage } = require('../../scripts/user-folder');
const FLOW = require('../fixtures/memory-0.3-flow.json');
const { Broker } = require('../support/aedes');
const { HomeAssistant } = require('../support/home-assistant');
const { NodeRed, freePort } = require('../support/node-red');
const { becomes, eventually } = require('../support/wait');

const MEMORY_FILE = path.join(__dirname, '../fixtures/memory-0.3.json');

describe('a memory file that 0.3 wrote', function () {
  this.timeout(60000);
  let broker, seat, server, userDir;

  async function start(edit = (flow) => flow) {
    const port = await freePort();
    broker = await Broker.start(port);
    seat = await HomeAssistant.connect(`mqtt://127.0.0.1:${port}`);
    userDir = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-stored-memory-'));
    linkPackage(userDir);
    fs.copyFileSync(MEMORY_FILE, path.join(userDir, 'rohm-lcd-memory.json'));
    // Node-RED takes credentials from a flow only at a deploy, and from this file at a start.
    const credentials = { code: nodeOf('code').credentials, 'code-copy': { codes: '9' } };
    fs.writeFileSync(path.join(userDir, 'flows_cred.json'), JSON.stringify(credentials));
    const flow = FLOW.map((node) =>
      node.id === 'device' ? { ...node, url: `127.0.0.1:${port}` } : node,
    );
    server = await NodeRed.start({ userDir, flows: edit(flow) });
  }

  async function stop() {
    await Promise.all([server.stop(), seat.close(), broker.stop()]);
    fs.rmSync(userDir, { recursive: true });
  }

  const nodeOf = (id) => FLOW.find((node) => node.id === id);
  const ports = async () => (await server.chip()).live.ports;
  const sent = (id, property = 'payload') =>
    server.received(`${id}-out`).map((msg) => msg[property]);
  const layerText = (owner) => async () =>
    (await server.chip()).live.layers.find((layer) => layer.owner === owner)?.text;

  describe('under the same flow', () => {
    before(() => start());
    after(stop);

    it('restores each port: dimmed, on, off and at its night level', async () => {
      await becomes(ports, { P1: 0.5, P2: 1, P3: 0, P4: 0, P5: 0, P6: 0.25 });
      await server.send('lamp', { night: false });
      await becomes(async () => (await ports()).P6, 0.75);
    });

    it("restores the menu's values and the contrast", async () => {
      await becomes(() => sent('menu'), [18.5, 'b', true]);
      await becomes(async () => (await server.chip()).live.driveVolts, 3.625);
    });

    it('has each thermostat that was ever on send an off', async () => {
      await becomes(() => [sent('boiler'), sent('floor')], [[false], [false]]);
    });

    it('keeps the disabled thermostat off, and lets the other heat', async () => {
      await server.send('boiler', { payload: 15 });
      await server.send('floor', { payload: 15 });
      await becomes(async () => (await ports()).P5, 1);
      assert.equal((await ports()).P4, 0);
      await server.send('boiler', { action: 'enable' });
      await becomes(async () => (await ports()).P4, 1);
    });

    it("restores the notice, the paused countdown and Home Assistant's value", async () => {
      await becomes(layerText('notice'), 'OPEN');
      await becomes(layerText('outside'), '7.5');
      await server.send('notice', { topic: 'door', action: 'withdraw' });
      await server.send('timer', { action: 'resume' });
      await eventually(async () => assert.match(await layerText('timer')(), /^(5:00|4:\d\d)$/));
    });

    it('keeps the keypad locked against the right code', async () => {
      await server.pressUntil('chip', '4', () =>
        assert.deepEqual(sent('code', 'event'), ['locked']),
      );
    });

    it('has nothing to complain of', () => {
      assert.deepEqual([server.complaints, server.received('caught')], [[], []]);
    });
  });

  describe('with copies ahead of their originals, and the menu disabled', () => {
    const copyOf = (id) => ({ ...nodeOf(id), id: `${id}-copy`, wires: [] });
    const fixedSetPoint = { setPoint: 20, setPointType: 'num' };
    const changes = { menu: { d: true }, floor: fixedSetPoint, boiler: fixedSetPoint };
    before(() =>
      start(([tab, ...rest]) => [
        tab,
        copyOf('code'),
        { ...copyOf('floor'), ...fixedSetPoint },
        ...rest.map((node) => ({ ...node, ...changes[node.id] })),
      ]),
    );
    after(stop);

    it('leaves the port with the thermostat that had it', async () => {
      await server.send('floor', { payload: 15 });
      await becomes(async () => (await ports()).P5, 1);
    });

    it('leaves the keypad with the code node that had it', async () => {
      await server.pressUntil('chip', '9', () =>
        assert.deepEqual(sent('code', 'event'), ['locked']),
      );
    });

    it("keeps the menu's entities in Home Assistant, as unavailable", async () => {
      await becomes(() => seat.availability, 'online');
      await eventually(() => assert.equal(seat.availabilityOf('heat'), 'offline'));
    });
  });
});
