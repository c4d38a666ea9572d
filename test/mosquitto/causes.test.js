const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const os = require('node:os');
const path = require('node:path');
const { globSync } = require('tinyglobby');
const { systemClock } = require('../../dist/lib/base/system-clock');
const { Broker } = require('../../dist/nodes/home-assistant/connection/broker');
const { connectWithMqttJs } = require('../../dist/nodes/home-assistant/connection/mqtt-client');
const { Mosquitto } = require('../support/mosquitto');
const { freePort } = require('../support/node-red');
const { becomes, eventually, sleep } = require('../support/wait');

const PROTOCOLS = ['mqtt', 'mqtts', 'ws', 'wss'];

describe('the cause of a failure on Mosquitto', () => {
  const ports = {};
  const running = [];
  let folder, ca;
  const file = (name) => path.join(folder, name);
  const tlsLines = () => [`certfile ${file('cert.pem')}`, `keyfile ${file('key.pem')}`];

  before(() => {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-causes-'));
    const request =
      'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem';
    execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'pipe' });
    ca = fs.readFileSync(file('cert.pem'));
  });
  beforeEach(async () => {
    for (const protocol of PROTOCOLS) ports[protocol] = await freePort();
  });
  afterEach(async () => {
    for (const stop of running.splice(0).reverse()) await stop();
  });
  after(() => fs.rmSync(folder, { recursive: true }));

  async function serve(...lines) {
    const listeners = PROTOCOLS.flatMap((protocol) => [
      `listener ${ports[protocol]} 127.0.0.1`,
      ...(protocol.startsWith('ws') ? ['protocol websockets', 'socket_domain ipv4'] : []),
      ...(['mqtts', 'wss'].includes(protocol) ? tlsLines() : []),
    ]);
    const mosquitto = new Mosquitto(file('conf'), ['allow_anonymous true', ...lines, ...listeners]);
    await mosquitto.start();
    running.push(() => mosquitto.stop());
    return mosquitto;
  }

  /** It says "online" as a device does. */
  function open(protocol, port, options = { ca }) {
    const broker = new Broker({
      clock: systemClock,
      connect: connectWithMqttJs,
      options: { protocol, host: '127.0.0.1', port, rejectUnauthorized: true, ...options },
      subscriptions: { states: ['availability'], commands: '+/set', unused: 'unused' },
      onMessage: () => {},
      onState: () => broker.publish('availability', 'online', true),
    });
    running.push(() => broker.end());
    return broker;
  }

  /** Returns a function that reads what the node's status would name. */
  function connect(...parameters) {
    const broker = open(...parameters);
    return () => broker.limit ?? broker.state;
  }

  const settlesOn = (read, expected) => eventually(() => assert.deepEqual(read(), expected), 40000);

  it('is named for each protocol on each port', async () => {
    await serve();
    const rows = PROTOCOLS.map((typed) => PROTOCOLS.map((spoken) => connect(typed, ports[spoken])));
    await settlesOn(
      () => rows.map((row) => row.map((read) => read())),
      [
        ['connected', 'wrongPort', 'wrongPort', 'wrongPort'],
        ['wrongPort', 'connected', 'wrongPort', 'wrongPort'],
        ['wrongPort', 'wrongPort', 'connected', 'wrongPort'],
        ['wrongPort', 'wrongPort', 'wrongPort', 'connected'],
      ],
    );
  });

  for (const protocol of ['mqtts', 'wss']) {
    it(`is the certificate, with ${protocol}`, async () => {
      await serve();
      const otherName = { servername: 'other' };
      const reads = [
        connect('mqtt', ports[protocol], {}),
        connect(protocol, ports[protocol], {}),
        connect(protocol, ports[protocol], { ca, ...otherName, wsOptions: { ...otherName } }),
        connect(protocol, ports[protocol], { cert: 'bad', key: 'bad' }),
      ];
      await settlesOn(
        () => reads.map((read) => read()),
        ['wrongPort', 'untrusted', 'untrusted', 'tlsFailed'],
      );
    });
  }

  it('is a missing client certificate', async () => {
    const port = await freePort();
    await serve(
      `listener ${port} 127.0.0.1`,
      ...tlsLines(),
      `cafile ${file('cert.pem')}`,
      'require_certificate true',
    );
    await becomes(connect('mqtts', port), 'tlsFailed');
  });

  it('is a broker that does not read, also behind a WebSocket', async () => {
    const mosquitto = await serve();
    const broker = open('ws', ports.ws);
    await becomes(() => [broker.state, broker.canSend], ['connected', true]);
    mosquitto.process.kill('SIGSTOP');
    for (let count = 0; count < 200; count++) broker.publish('big', 'x'.repeat(100000), false);
    await sleep(200);
    assert.equal(broker.canSend, false);
    mosquitto.process.kill('SIGCONT');
    await becomes(() => broker.canSend, true);
    assert.match(mosquitto.log, /as rohm-lcd-\w+ \(p5,/);
  });

  it('is a web server', async () => {
    const server = http.createServer((_request, response) => response.writeHead(404).end());
    await once(server.listen(ports.ws, '127.0.0.1'), 'listening');
    running.push(() => server.close());
    const reads = PROTOCOLS.map((protocol) => connect(protocol, ports.ws));
    await settlesOn(
      () => reads.map((read) => read()),
      ['wrongPort', 'wrongPort', 'wrongPort', 'wrongPort'],
    );
  });

  for (const rule of ['topic read #', 'topic write #']) {
    it(`is topicsRefused under "${rule}", until the broker restarts with a better rule`, async () => {
      fs.writeFileSync(file('acl'), `${rule}\n`);
      const mosquitto = await serve(`acl_file ${file('acl')}`);
      const read = connect('mqtt', ports.mqtt);
      await becomes(read, 'topicsRefused');
      fs.writeFileSync(file('acl'), 'topic readwrite #\n');
      await mosquitto.stop();
      await mosquitto.start();
      await settlesOn(read, 'connected');
    });
  }

  it('is a refused subscription, under dynamic security', async () => {
    const [plugin] = globSync('{,*/}mosquitto_dynamic_security.so', {
      cwd: '/usr/lib',
      absolute: true,
    });
    const defaultACLAccess = { publishClientSend: true, subscribe: false };
    fs.writeFileSync(file('rules.json'), JSON.stringify({ defaultACLAccess }));
    await serve(`plugin ${plugin}`, `plugin_opt_config_file ${file('rules.json')}`);
    await becomes(connect('mqtt', ports.mqtt), 'topicsRefused');
  });
});
