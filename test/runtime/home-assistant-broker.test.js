const assert = require('node:assert/strict');
const { once } = require('node:events');
const WebSocket = require('ws');
const { Broker } = require('../support/aedes');
const { LAYOUTS } = require('../support/glass');
const { HomeAssistant } = require('../support/home-assistant');
const { NodeRed, freePort, outlet, panelFlow, placed } = require('../support/node-red');
const { becomes, eventually } = require('../support/wait');

describe("the home assistant node's broker", function () {
  this.timeout(60000);
  let port, broker, webSockets, server, seat;
  beforeEach(async () => {
    port = await freePort();
    broker = await Broker.start(port);
    webSockets = new WebSocket.Server({ host: '127.0.0.1', port: 0, path: '/mqtt' });
    webSockets.on('connection', (socket) =>
      broker.aedes.handle(WebSocket.createWebSocketStream(socket)),
    );
    [server, seat] = await Promise.all([
      NodeRed.start(),
      HomeAssistant.connect(`mqtt://127.0.0.1:${port}`),
      once(webSockets, 'listening'),
    ]);
  });
  afterEach(async () => {
    await Promise.all([server.stop(), seat.close()]);
    await Promise.all([broker.stop(), new Promise((resolve) => webSockets.close(resolve))]);
  });

  const status = () => server.received('statuses').at(-1)?.status.text;
  const deploy = (url) =>
    server.deploy([
      ...panelFlow(LAYOUTS[0].chip, [
        { id: 'device', type: 'home-assistant', url, ports: ['relay'] },
      ]),
      placed({ id: 'watch', type: 'status', scope: ['device'], wires: [['statuses']] }),
      outlet('statuses'),
    ]);

  it('may be behind a WebSocket and lack MQTT 5, with the same rules and last will', async () => {
    const address = `me:s3cret@127.0.0.1:${webSockets.address().port}`;
    await deploy(`mqtt://${address}`);
    await becomes(status, 'wrong kind of port');
    await deploy('');
    await becomes(status, 'no address');
    await deploy(`ws://${address}/other`);
    await becomes(status, 'wrong kind of port');
    await seat.client.publishAsync('rohm-lcd/chip/switch_P2/set', 'ON', { retain: true, qos: 1 });
    await deploy(`ws://${address}/mqtt`);
    await becomes(() => [status(), seat.availability], ['connected', 'online']);
    await seat.command('main', 'HELL');
    await becomes(() => [seat.state('main'), seat.states('relay')], ['HELL', ['OFF']]);
    assert.match(server.log, /wrong kind of port\)\. Something listens there/);
    assert.doesNotMatch(server.log, /s3cret/);
    server.process.kill('SIGKILL');
    await becomes(() => seat.availability, 'offline');
  });

  it('gets the states while it refuses the commands, and allows them after a restart', async () => {
    broker.aedes.authorizeSubscribe = (_client, _subscription, answer) => answer(null, null);
    await deploy(`tcp://127.0.0.1:${port}`);
    await becomes(() => [status(), seat.state('relay')], ['topics refused', 'OFF']);
    await broker.stop();
    broker = await Broker.start(port);
    await eventually(() => assert.equal(status(), 'connected'), 40000);
    await becomes(() => seat.client.connected, true);
    await seat.command('relay', 'ON');
    await becomes(() => seat.state('relay'), 'ON');
  });
});
