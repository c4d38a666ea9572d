const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { LAYOUTS } = require('../support/glass');
const { NodeRed, panelFlow } = require('../support/node-red');
const { becomes } = require('../support/wait');

const [{ chip: CHIP }] = LAYOUTS;
const RELAY = { id: 'relay', type: 'pwm-gpo', port: 'relay', remember: true };

describe('the memory file in real Node-RED', function () {
  this.timeout(120000);
  let server;
  afterEach(() => server.stop());
  const memoryFile = () => path.join(server.userDir, 'rohm-lcd-memory.json');
  const ports = async () => (await server.chip('chip')).live.ports;

  it('is read once for a menu that sends 1,000 values at the start, and once by each write', async () => {
    const items = Array.from({ length: 1000 }, (_, index) => ({
      topic: `item${index}`,
      type: 'switch',
      initial: true,
    }));
    const menu = { id: 'menu', type: 'menu', items, remember: true, sendAtStart: true };
    server = await NodeRed.start({
      flows: panelFlow(CHIP, [{ ...menu, wires: [['relay']] }, RELAY]),
      nodeArgs: ['--require', require.resolve('../support/log-memory-use')],
    });
    await becomes(() => server.received('relay-out').length, 1000);
    await server.restart();
    await becomes(() => server.received('relay-out').length, 1000);
    const count = (word) => server.log.split(`MEMORY ${word}\n`).length - 1;
    await becomes(() => count('read') - count('write'), 1);
    assert.ok(count('write') <= 3, `${count('write')} writes`);
  });

  it('restores no relay after a lost write, though its chip was disabled for a start', async () => {
    const other = [
      { id: 'other-bus', type: 'rohm-lcd-bus' },
      { ...CHIP, id: 'other-chip', type: 'rohm-lcd-chip', bus: 'other-bus' },
    ];
    const flow = [
      ...panelFlow(CHIP, [RELAY, { ...RELAY, id: 'other', chip: 'other-chip' }]),
      ...other,
    ];
    const restartWith = (flows) => {
      fs.writeFileSync(path.join(server.userDir, 'flows.json'), JSON.stringify(flows));
      return server.restart();
    };
    server = await NodeRed.start({ flows: flow });
    await server.send('relay', { payload: true });
    await becomes(async () => (await ports()).P2, 1);
    server.process.kill();
    await server.exited;
    // What a power cut leaves of the write of an off.
    fs.writeFileSync(`${memoryFile()}.new`, '');

    await restartWith(flow.map((node) => (node.id === 'chip' ? { ...node, d: true } : node)));
    await server.send('other', { payload: false });
    await becomes(() => server.received('other-out').length, 1);
    assert.equal(fs.existsSync(`${memoryFile()}.new`), false);

    await restartWith(flow);
    await server.send('relay', { payload: 'toggle' });
    await becomes(() => server.received('relay-out').at(0)?.payload, 100);
  });
});
