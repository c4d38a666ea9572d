const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { LAYOUTS } = require('../support/glass');
const { HomeAssistant } = require('../support/home-assistant');
const { Mosquitto } = require('../support/mosquitto');
const { NodeRed, freePort, panelFlow } = require('../support/node-red');
const { becomes, sleep } = require('../support/wait');

const ITEMS = [
  { topic: 'heat', min: 5, max: 30, initial: 21 },
  { topic: 'open', type: 'action' },
];
const RELAY = 'rohm-lcd/chip/switch_P2/set';

describe('old commands, with the panel on a Mosquitto that is bridged to another', () => {
  let folder, near, far, farUrl, server, seat;

  beforeEach(async () => {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-bridge-'));
    const [nearPort, farPort] = await Promise.all([freePort(), freePort()]);
    farUrl = `mqtt://127.0.0.1:${farPort}`;
    far = new Mosquitto(path.join(folder, 'far.conf'), [
      'allow_anonymous true',
      'persistence true',
      `persistence_location ${folder}/`,
      `listener ${farPort} 127.0.0.1`,
    ]);
    near = new Mosquitto(path.join(folder, 'near.conf'), [
      'allow_anonymous true',
      `listener ${nearPort} 127.0.0.1`,
      'connection far',
      `address 127.0.0.1:${farPort}`,
      'topic rohm-lcd/+/+/set in',
      'restart_timeout 1',
    ]);
    await far.start();
    await near.start();
    const url = `mqtt://127.0.0.1:${nearPort}`;
    seat = await HomeAssistant.connect(url);
    server = await NodeRed.start({
      flows: panelFlow(LAYOUTS[0].chip, [
        { id: 'device', type: 'home-assistant', url, ports: ['relay'] },
        { id: 'menu', type: 'menu', items: ITEMS },
      ]),
    });
    await becomes(() => seat.availability, 'online');
  });
  afterEach(async () => {
    server.process.kill('SIGCONT');
    await Promise.all([server.stop(), seat.close(), near.stop(), far.stop()]);
    fs.rmSync(folder, { recursive: true });
  });

  const relay = async () => (await server.chip()).live.ports.P2;
  const sent = () => server.received('menu-out').map(({ topic }) => topic);

  /** A command that is obeyed only after all those before it have been read. */
  async function showText(text) {
    await seat.command('main', text);
    await becomes(() => seat.state('main'), text);
  }

  it('does not switch on when the bridge repeats a retained "on"', async () => {
    const afar = await HomeAssistant.connect(farUrl);
    await afar.client.publishAsync(RELAY, 'ON', { retain: true, qos: 1 });
    await afar.close();
    await becomes(() => seat.textsOn(RELAY), ['ON']);
    await seat.command('relay', 'OFF');
    await far.stop('SIGTERM');
    await far.start();
    await becomes(() => seat.textsOn(RELAY), ['ON', 'OFF', 'ON']);
    await showText('HELL');
    assert.equal(await relay(), 0);

    await near.stop();
    seat.messages.length = 0;
    await near.start();
    await becomes(() => [seat.availability, seat.textsOn(RELAY)], ['online', ['ON']]);
    await showText('door');
    assert.equal(await relay(), 0);
    await seat.command('relay', 'ON');
    await becomes(relay, 1);
  });

  it('drops what waited behind megabytes in a frozen process, but for a setting', async () => {
    server.process.kill('SIGSTOP');
    await seat.command('relay', 'ON');
    for (let count = 0; count < 200; count++)
      await seat.client.publishAsync('rohm-lcd/chip/nothing/set', 'x'.repeat(60000));
    await seat.command('relay', 'ON');
    await seat.command('open', 'PRESS');
    await seat.command('heat', 19, { qos: 1 });
    await sleep(2500);
    server.process.kill('SIGCONT');
    await becomes(
      () => [server.received('caught').map(({ error }) => error.code), sent()],
      [['TOO_LATE', 'TOO_LATE', 'TOO_LATE'], ['heat']],
    );
    await showText('HELL');
    assert.equal(await relay(), 0);
    await seat.command('relay', 'ON');
    await becomes(relay, 1);
  });
});
