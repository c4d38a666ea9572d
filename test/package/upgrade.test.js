const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const FLOW_0_1 = require('../fixtures/flow-0.1.json');
const FLOW_0_2 = require('../fixtures/flow-0.2.json');
const { Broker } = require('../support/aedes');
const { HomeAssistant } = require('../support/home-assistant');
const { freePort, inlet, outlet } = require('../support/node-red');
const { becomes, sleep } = require('../support/wait');
const { Installation } = require('./installation');

describe('an upgrade from 0.1', () => {
  const MESSAGES = [
    ['number', { payload: { main: '7,25', heat: 'on', level: 30 } }],
    ['time', { topic: 'main', payload: '2026-01-01T12:34:56Z' }],
    ['padded', { payload: -7 }],
    ['dim', { payload: 75 }],
    ['contrast', { payload: 0 }],
  ];
  let installation, server;
  before(() => {
    installation = new Installation();
  });
  after(() => installation.remove());

  /** What both chips drive once the same messages have been sent. */
  async function behaviour() {
    for (const [id, msg] of MESSAGES) await server.send(id, msg);
    await becomes(async () => (await server.chip('frames')).live.ports.P1, 144 / 256);
    await sleep(300);
    const chips = await Promise.all(['frames', 'commands'].map((id) => server.chip(id)));
    return chips.map(({ lit, keys, live: { ports, driveVolts, problem } }) => ({
      lit,
      keys,
      ports,
      driveVolts,
      problem,
    }));
  }

  it('changes nothing on the panel, before and after every form has been saved', async () => {
    const flows = [...FLOW_0_1, ...MESSAGES.map(([id]) => inlet(id))];
    server = await installation.start({ commit: '2b239c2', version: '0.1.0' }, { flows });
    await installation.saveEveryForm(FLOW_0_1, 'in 0.1');
    const before = await behaviour();

    await installation.upgrade();
    assert.deepEqual(await behaviour(), before);
    await installation.saveEveryForm(FLOW_0_1, 'upgraded');
    assert.deepEqual([await behaviour(), server.complaints], [before, []]);
  });
});

describe('an upgrade from 0.2', () => {
  const LOGIN = { user: 'panel', password: 'open sesame' };
  const INLETS = ['v2-page', 'v2-question', 'v2-menu', 'v2-light', 'v2-contrast'];
  let installation, server, port, broker, seat;
  before(async () => {
    installation = new Installation();
    port = await freePort();
    broker = await Broker.start(port);
    seat = await HomeAssistant.connect(`mqtt://127.0.0.1:${port}`);
    broker.aedes.authenticate = (_client, user, password, answer) =>
      answer(null, user === LOGIN.user && String(password) === LOGIN.password);
  });
  after(() => Promise.all([installation.remove(), seat.close(), broker.stop()]));

  function flows() {
    const changes = {
      'v2-code': { credentials: { codes: 'family=0' } },
      'v2-device': {
        url: `127.0.0.1:${port}`,
        discoveryPrefix: 'homeassistant',
        credentials: LOGIN,
      },
      // The night would make the level depend on when this runs.
      'v2-light': { nightFrom: '', nightTo: '' },
    };
    const stored = FLOW_0_2.map((node) => ({ ...node, ...changes[node.id] }));
    const probes = [...INLETS.map(inlet), outlet('v2-out')];
    return [...stored, ...probes.map((node) => ({ ...node, z: 'v2-tab' }))];
  }

  const text = async () => (await server.read('main')).trim();
  const latestOut = () => server.received('v2-out').at(-1);
  const outputs = async () => {
    const { ports, driveVolts } = (await server.chip()).live;
    return { ports, driveVolts };
  };

  /** Checks what the memory file and the credentials hold, and works each node once. */
  async function checkPanel(remembered) {
    await becomes(() => server.received('v2-out').map(({ payload }) => payload), [22.5, 'b', true]);
    await becomes(outputs, remembered);
    await server.send('v2-page', { payload: { temperature: '12,5' } });
    await becomes(text, '12.5');
    await server.send('v2-question', { topic: 'door', payload: 1 });
    await becomes(text, '0PEn');
    await server.pressUntil('v2-chip', 'ok', () => assert.equal(latestOut().event, 'ok'));
    await server.pressUntil('v2-chip', '0', async () => assert.equal(await text(), '-'));
    await server.pressUntil('v2-chip', 'ok', () => assert.equal(latestOut().user, 'family'));
    await becomes(() => [seat.availability, seat.state('HEAt')], ['online', 22.5]);
    assert.deepEqual([seat.registry.removed, server.complaints], [[], []]);
  }

  it('keeps what is remembered, the codes, the login and every entity, also once every form has been saved', async () => {
    const settings = { credentialSecret: 'not for sharing' };
    server = await installation.start({ commit: '1709041', version: '0.2.0' }, { settings });
    await server.deploy(flows());
    await becomes(() => seat.availability, 'online');
    const atFirst = await outputs();
    await seat.command('HEAt', 22.5);
    await becomes(() => seat.state('HEAt'), 22.5);
    await server.send('v2-light', { payload: 1 });
    await server.send('v2-contrast', { payload: 1 });
    await becomes(async () => (await outputs()).driveVolts < atFirst.driveVolts, true);
    const remembered = await outputs();
    assert.notDeepEqual(remembered.ports, atFirst.ports);
    const entityIds = [...seat.registry.entityIds];
    await server.restart();
    await checkPanel(remembered);
    const credentials = fs.readFileSync(path.join(server.userDir, 'flows_cred.json'), 'utf8');
    assert.deepEqual(Object.keys(JSON.parse(credentials)), ['$']);

    await installation.upgrade();
    await checkPanel(remembered);
    await installation.saveEveryForm(FLOW_0_2, 'upgraded');
    await checkPanel(remembered);
    assert.deepEqual([...seat.registry.entityIds].slice(0, entityIds.length), entityIds);
    await seat.command('backlight', { state: 'OFF' });
    await becomes(async () => (await outputs()).ports.P1, 0);
  });
});
