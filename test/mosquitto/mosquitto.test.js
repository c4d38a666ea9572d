const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { LAYOUTS } = require('../support/glass');
const { HomeAssistant } = require('../support/home-assistant');
const { Mosquitto } = require('../support/mosquitto');
const { NodeRed, freePort, outlet, panelFlow, placed } = require('../support/node-red');
const { becomes } = require('../support/wait');

const LOGIN = { user: 'panel', password: 'p@ss word' };

describe('the home assistant node on Mosquitto', () => {
  let folder, plainPort, tlsPort, mosquitto, server, seat;
  const file = (name) => path.join(folder, name);

  before(async () => {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-mosquitto-'));
    [plainPort, tlsPort] = await Promise.all([freePort(), freePort()]);
    const request =
      'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem';
    execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'pipe' });
    execFileSync('mosquitto_passwd', ['-b', '-c', file('passwords'), LOGIN.user, LOGIN.password]);
    const lines = [
      'allow_anonymous false',
      `password_file ${file('passwords')}`,
      `listener ${plainPort} 127.0.0.1`,
      `listener ${tlsPort} 127.0.0.1`,
      `certfile ${file('cert.pem')}`,
      `keyfile ${file('key.pem')}`,
    ];
    mosquitto = new Mosquitto(file('mosquitto.conf'), lines);
    await mosquitto.start();
    server = await NodeRed.start();
    seat = await HomeAssistant.connect(`mqtt://127.0.0.1:${plainPort}`, {
      username: LOGIN.user,
      password: LOGIN.password,
    });
  });
  after(async () => {
    await Promise.all([server.stop(), seat.close(), mosquitto.stop()]);
    fs.rmSync(folder, { recursive: true });
  });

  const status = () => server.received('statuses').at(-1)?.status.text;
  const deploy = (device) =>
    server.deploy([
      ...panelFlow(LAYOUTS[0].chip, [
        { id: 'device', type: 'home-assistant', credentials: LOGIN, ports: ['relay'], ...device },
      ]),
      {
        id: 'trust',
        type: 'tls-config',
        cert: '',
        key: '',
        ca: file('cert.pem'),
        verifyservercert: true,
      },
      placed({ id: 'watch', type: 'status', scope: ['device'], wires: [['statuses']] }),
      outlet('statuses'),
    ]);

  it('needs the right login', async () => {
    await deploy({
      url: `mqtt://127.0.0.1:${plainPort}`,
      credentials: { ...LOGIN, password: 'guess' },
    });
    await becomes(status, 'login refused');
    await deploy({ url: `mqtt://127.0.0.1:${plainPort}` });
    await becomes(() => seat.availability, 'online');
    seat.checkAnnouncement();
    assert.match(mosquitto.log, /as rohm-lcd-\w+ \(p5,/);
  });

  it('trusts a certificate only through its TLS node', async () => {
    await deploy({ url: `mqtts://127.0.0.1:${tlsPort}` });
    await becomes(() => [status(), seat.availability], ['bad certificate', 'offline']);
    await deploy({ url: `mqtts://127.0.0.1:${tlsPort}`, tls: 'trust' });
    await becomes(() => seat.availability, 'online');
    await seat.command('relay', 'ON', { retain: true });
    await seat.command('relay', 'ON');
    await becomes(() => seat.state('relay'), 'ON');
  });

  it('goes offline by its last will, and does not obey the retained command afterwards', async () => {
    seat.messages.length = 0;
    await server.restart('SIGKILL');
    await becomes(
      () => [seat.textsOn(seat.device.availability_topic), seat.states('relay')],
      [['offline', 'online'], ['OFF']],
    );
    await seat.command('main', 'HELL');
    await becomes(() => server.read('main'), 'HELL');
    assert.equal((await server.chip()).live.ports.P2, 0);
  });

  it('announces everything to a broker that has restarted', async () => {
    await mosquitto.stop();
    seat.messages.length = 0;
    seat.components.clear();
    await mosquitto.start();
    await becomes(() => [seat.availability, seat.state('main')], ['online', 'HELL']);
  });
});
