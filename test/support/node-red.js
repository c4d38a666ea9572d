const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const os = require('node:os');
const path = require('node:path');
const { AddressMap } = require('../../dist/lib/model/address');
const { modelNamed } = require('../../dist/lib/chips/models');
const { ROOT, linkPackage, writeSettings } = require('../../scripts/user-folder');
const { readField } = require('./glass');
const { eventually } = require('./wait');

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

const example = (name) =>
  JSON.parse(fs.readFileSync(path.join(ROOT, 'examples', `${name}.json`), 'utf8'));

/** A real Node-RED in a process of its own, on 127.0.0.1. */
class NodeRed {
  log = '';
  headers = {};

  /** `userDir` is for a folder where the package is installed already. */
  static async start({
    flows = [],
    settings = {},
    userDir,
    node = process.execPath,
    red = require.resolve('node-red/red.js'),
    nodeArgs = [],
    env,
  } = {}) {
    const server = new NodeRed();
    const port = await freePort();
    server.ownsFolder = !userDir;
    server.userDir = userDir ?? fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-node-red-'));
    server.origin = `http://127.0.0.1:${port}`;
    server.url = `${server.origin}${settings.httpAdminRoot ?? ''}/`;
    writeSettings(server.userDir, {
      uiPort: port,
      credentialSecret: false,
      externalModules: { palette: { allowInstall: false } },
      ...settings,
    });
    if (!userDir) linkPackage(server.userDir);
    fs.writeFileSync(path.join(server.userDir, 'flows.json'), JSON.stringify(flows));
    await server.run(node, [...nodeArgs, red, '--userDir', server.userDir], {
      env: { ...process.env, ...env },
    });
    return server;
  }

  async run(command, args, options) {
    this.launch = [command, args, options];
    this.process = spawn(command, args, options);
    this.exited = once(this.process, 'close');
    for (const stream of [this.process.stdout, this.process.stderr])
      stream.on('data', (chunk) => (this.log += chunk));
    try {
      await eventually(
        () => assert.ok(/Started flows/.test(this.log) || this.process.exitCode !== null, this.log),
        300000,
      );
      assert.equal(this.process.exitCode, null, this.log);
    } catch (error) {
      this.process.kill();
      throw error;
    }
  }

  /** Starts again in the same folder, with an empty log. */
  async restart(signal = 'SIGTERM') {
    this.process.kill(signal);
    await this.exited;
    this.log = '';
    await this.run(...this.launch);
  }

  async stop() {
    this.process.kill();
    await this.exited;
    if (this.ownsFolder) fs.rmSync(this.userDir, { recursive: true, force: true });
  }

  request(route, body, headers = {}) {
    return fetch(this.url + route, {
      method: body ? 'POST' : 'GET',
      headers: {
        'content-type': 'application/json',
        accept: 'application/json',
        ...this.headers,
        ...headers,
      },
      body: body && JSON.stringify(body),
    });
  }

  async json(route, body) {
    const response = await this.request(route, body);
    assert.ok(
      response.ok,
      `${route}: ${response.status} ${response.ok || (await response.text())}`,
    );
    return response.json();
  }

  async deploy(flows, type = 'full') {
    const started = () => this.log.match(/Started (modified )?(flows|nodes)/g).length;
    const before = started();
    const response = await this.request('flows', flows, { 'Node-RED-Deployment-Type': type });
    assert.ok(response.ok, await response.text());
    await eventually(() => assert.ok(started() > before));
  }

  /** A chip as the sidebar gets it, with `lit` as addresses and each field read back. */
  async chip(id) {
    const chips = await this.json('rohm-lcd/chips');
    const chip = id ? chips.find((each) => each.id === id) : chips[0];
    const addresses = new AddressMap(modelNamed(chip.model), chip.commons);
    const lit = chip.live.lit.map((index) => addresses.format(index));
    const fields = Object.entries(JSON.parse(chip.glass).fields).map(([name, field]) => [
      name,
      readField(field, lit),
    ]);
    return { ...chip, lit, fields: Object.fromEntries(fields) };
  }

  async read(field, id) {
    return (await this.chip(id)).fields[field];
  }

  setKey(id, key, down) {
    return this.json(`rohm-lcd/chips/${id}/keys`, { key, down });
  }

  /** Presses a key until `check` passes, so that no test depends on how long a scan takes here. */
  async pressUntil(id, key, check) {
    await this.setKey(id, key, true);
    await eventually(check);
    await this.setKey(id, key, false);
  }

  /** Clicks an inject node's button. */
  async inject(id) {
    assert.equal((await this.request(`inject/${id}`, {})).status, 200);
  }

  /** Sends a message through an `inlet`. */
  async send(id, msg) {
    const props = Object.entries(msg).map(([p, value]) => ({
      p,
      v: JSON.stringify(value),
      vt: 'json',
    }));
    assert.equal(
      (await this.request(`inject/to-${id}`, { __user_inject_props__: props })).status,
      200,
    );
  }

  /** The messages that have reached an `outlet`. */
  received(id) {
    return [...this.log.matchAll(/^OUTLET (\S+) (.*)\n/gm)]
      .filter((match) => match[1] === id)
      .map((match) => JSON.parse(match[2]));
  }

  get complaints() {
    return this.log
      .split('\n')
      .filter(
        (line) =>
          /\[(error|warn)\]|Warning:/.test(line) &&
          !/Projects disabled|unencrypted|Encrypted credentials not found|Palette editor disabled/.test(
            line,
          ),
      );
  }
}

const TAB = { id: 'tab', type: 'tab', label: 'Test' };
const placed = (node) => ({ z: 'tab', x: 200, y: 100, wires: [], ...node });
const inlet = (id) =>
  placed({ id: `to-${id}`, type: 'inject', props: [], repeat: '', wires: [[id]] });
const outlet = (id, z = 'tab') =>
  placed({
    id,
    z,
    type: 'function',
    outputs: 0,
    func: `console.log('OUTLET ${id} ' + JSON.stringify(msg));`,
  });

/** A bus, a chip and these flow nodes, each with an inlet and an outlet, and a Catch node with the outlet "caught". */
function panelFlow(chip, nodes, bus = {}) {
  return [
    TAB,
    { id: 'bus', type: 'rohm-lcd-bus', ...bus },
    { id: 'chip', type: 'rohm-lcd-chip', bus: 'bus', ...chip },
    ...nodes.flatMap(({ type, ...node }) => [
      placed({ type: `rohm-lcd-${type}`, chip: 'chip', wires: [[`${node.id}-out`]], ...node }),
      inlet(node.id),
      outlet(`${node.id}-out`),
    ]),
    placed({ id: 'catch', type: 'catch', wires: [['caught']] }),
    outlet('caught'),
  ];
}

module.exports = { NodeRed, TAB, example, freePort, inlet, outlet, panelFlow, placed };
