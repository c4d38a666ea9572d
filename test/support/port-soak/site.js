// One installation, and all that can happen to it. Keys and pins go through the sidebar's routes.
const { CHIP_IDS, NODE_EDITS, PORT_EDITS, firstFlow } = require('./flow');
const { Host } = require('./host');
const { Oracle } = require('./oracle');
const { Runtime } = require('./runtime');

const KEY_DOWN_MS = 100;
const KEY_UP_MS = 150;
/** Long enough for a write to the chip, and far too short for a delayed write to the disk. */
const SETTLE_MS = 20;
const BOOT_MS = 30_000;
const EDITS = { ...NODE_EDITS, ...PORT_EDITS };

/** Each method that is named after a kind of step takes that step. */
class Site {
  host = new Host();
  oracle = new Oracle(this.host, () => this.look());

  constructor(options) {
    this.options = options;
    this.flow = firstFlow(options);
  }

  boot() {
    this.process = this.host.spawn(() => this.look());
    this.runtime = new Runtime(this.process, this.host.disk.folder, this.oracle);
    this.oracle.flowsStarting(this.flow);
    this.runtime.start(this.flow);
    this.host.wait(KEY_UP_MS);
  }

  /** Runs after every turn of the event loop, so that even the shortest rise is seen. */
  look() {
    for (const id of CHIP_IDS)
      this.oracle.sawPins(id, this.runtime.request('GET /rohm-lcd/chips/:id/live', id)?.ports);
  }

  setKey(chipId, key, down) {
    if (down) this.oracle.pressed(chipId, key);
    this.runtime.request('POST /rohm-lcd/chips/:id/keys', chipId, { key, down });
  }

  tap(chipId, key) {
    this.setKey(chipId, key, true);
    this.host.wait(KEY_DOWN_MS);
    this.setKey(chipId, key, false);
    this.host.wait(KEY_UP_MS);
  }

  deployFlow(flow, { type, slowMs }, meanwhile = () => {}) {
    this.flow = flow;
    this.runtime.deploy(flow, type, () => {
      meanwhile();
      if (slowMs > 0) this.host.wait(slowMs);
      this.oracle.flowsStarting(flow);
    });
    this.look();
    this.host.wait(SETTLE_MS);
  }

  editedFlow({ edit, node }) {
    const flow = structuredClone(this.flow);
    const config = flow.find(({ id }) => id === node);
    if (config) EDITS[edit](config, flow);
    return flow;
  }

  message({ node, msg }) {
    this.runtime.deliver(node, msg);
    this.host.wait(SETTLE_MS);
  }

  /** A message may go to the node first. The last key may fall into a deploy, or just before a freeze. */
  keys({ node, msg, keys, deploy, freeze }) {
    const chipId = this.flow.find(({ id }) => id === node)?.chip ?? CHIP_IDS[0];
    const names = keys.split(' ');
    const lastKey = names.pop();
    if (msg) this.message({ node, msg });
    for (const key of names) this.tap(chipId, key);
    if (deploy) return this.deployFlow(this.flow, deploy, () => this.tap(chipId, lastKey));
    if (!freeze) return this.tap(chipId, lastKey);
    this.setKey(chipId, lastKey, true);
    this.host.wait(freeze.afterMs);
    this.setKey(chipId, lastKey, false);
    this.freeze(freeze);
  }

  wait({ forMs }) {
    this.host.wait(forMs);
  }

  freeze({ forMs }) {
    this.process.freeze(forMs);
    this.host.wait(KEY_UP_MS);
  }

  clockJump({ byMs }) {
    this.host.moveWallClock(byMs);
  }

  disk({ state }) {
    this.oracle.diskChanging();
    this.host.disk.state = state;
  }

  deploy(how) {
    this.deployFlow(this.flow, how);
  }

  edit(step) {
    this.deployFlow(this.editedFlow(step), step);
  }

  undoEdits(how) {
    this.deployFlow(firstFlow(this.options), how);
  }

  restart() {
    this.runtime.stop();
    this.process.exit();
    this.bootAgain({ isOrderly: true });
  }

  powerCut() {
    this.process.kill();
    this.bootAgain({ isOrderly: false });
  }

  /** As after a changed `credentialSecret`. */
  loseCredentials() {
    this.flow = structuredClone(this.flow);
    for (const config of this.flow) delete config.credentials;
    this.restart();
  }

  /** The flow file is replaced while Node-RED is down, so no deploy tells the package of the edit. */
  editWhileDown(step) {
    this.flow = this.editedFlow(step);
    this.restart();
  }

  bootAgain(ending) {
    this.oracle.processEnded(ending);
    this.host.wait(BOOT_MS);
    this.boot();
  }
}

module.exports = { Site };
