// As much of Node-RED's runtime as the package uses, in the same order of events, but with no promises.
const { EventEmitter } = require('node:events');
const { isDeepStrictEqual } = require('node:util');
const { util } = require('@node-red/util');

const ignore = () => {};
const isConfigNode = (config) => !config.z;

/** The nodes that a deploy of only the modified nodes restarts: those edited, and their users. */
function modifiedIds(before, after) {
  const ids = new Set();
  for (const old of before) {
    const config = after.find(({ id }) => id === old.id);
    const usesModified = ids.has(old.bus) || ids.has(old.chip);
    if (usesModified || !isDeepStrictEqual(old, config)) ids.add(old.id);
  }
  return ids;
}

/**
 * A flow is a list of stored nodes with their `credentials`, config nodes first. The `witness` is
 * told of each message: `sent(config, msg)` returns a note, which `received(config, msg, note)` gets
 * at the other end of each wire.
 */
class Runtime {
  flow = [];
  types = new Map();
  running = new Map();
  routes = new Map();
  events = new EventEmitter();
  /** What a Catch node that watches everything has been given. */
  caught = [];

  constructor(hostProcess, userDir, witness) {
    this.process = hostProcess;
    this.witness = witness;
    const RED = this.api(userDir);
    hostProcess.load('nodes/rohm-lcd.js')(RED);
    hostProcess.load('nodes/sidebar/plugin.js')(RED);
  }

  api(userDir) {
    const addRoute = (method) => (route, _permission, handler) =>
      this.routes.set(`${method} ${route}`, handler);
    return {
      util,
      events: this.events,
      settings: { userDir },
      _: (id) => id,
      log: { error: ignore, warn: ignore, info: ignore, debug: ignore },
      hooks: { add: ignore, remove: ignore },
      comms: { publish: ignore },
      auth: { needsPermission: ignore },
      httpAdmin: { get: addRoute('GET'), post: addRoute('POST') },
      nodes: {
        registerType: (type, constructor) => this.types.set(type, constructor),
        createNode: (node, config) => this.createNode(node, config),
        getNode: (id) => this.running.get(id)?.node ?? null,
        getCredentials: (id) => this.flow.find((config) => config.id === id)?.credentials,
        eachNode: (visit) => this.flow.forEach((config) => visit(config)),
      },
    };
  }

  createNode(node, { id }) {
    const config = this.flow.find((each) => each.id === id);
    const { type, z, name, wires = [], credentials = {} } = structuredClone(config);
    const listeners = { input: [], close: [] };
    const handleError = (_source, error) => this.caught.push(error) > 0;
    Object.assign(node, {
      id,
      type,
      z,
      name,
      wires,
      credentials,
      _flow: { handleError },
      on: (event, listener) => listeners[event].push(listener),
      receive: (msg) => this.deliver(id, msg),
      send: (outgoing) => this.send(config, outgoing),
      error: (error, msg) => msg && handleError(node, error),
      status: ignore,
      warn: ignore,
      log: ignore,
      debug: ignore,
    });
    this.running.set(id, { node, config, listeners });
  }

  send(config, outgoing) {
    [outgoing].flat().forEach((messages, output) => {
      for (const msg of [messages].flat().filter(Boolean)) {
        const note = this.witness.sent(config, msg);
        for (const id of config.wires?.[output] ?? []) this.deliver(id, msg, note);
      }
    });
  }

  /** As in Node-RED, a message arrives one turn later, and is lost if its node has stopped. */
  deliver(id, original, note) {
    const msg = util.cloneMessage(original);
    this.process.after(0, () => {
      if (!this.running.has(id)) return;
      const { node, config, listeners } = this.running.get(id);
      const onDone = this.witness.received(config, msg, note);
      const done = (error) => (error ? node.error(error, msg) : onDone?.());
      for (const listener of listeners.input) listener(msg, node.send, done);
    });
  }

  /** Calls an admin route. Returns undefined if it refuses. */
  request(route, id, body) {
    let answer;
    const response = { json: (json) => (answer = json), status: () => ({ json: ignore }) };
    this.routes.get(route)({ params: { id }, body }, response);
    return answer;
  }

  start(flow, type = 'full', deploy = undefined) {
    this.flow = flow;
    this.events.emit('flows:starting', { type });
    for (const config of flow) {
      if (config.d || this.running.has(config.id)) continue;
      const stored = structuredClone(config);
      delete stored.credentials;
      Reflect.construct(this.types.get(config.type), [stored]);
    }
    this.events.emit('flows:started', { type });
    this.events.emit('runtime-event', { id: 'runtime-state', payload: { state: 'start', deploy } });
  }

  /** `type` is `full` or `nodes`. `whileStopping` stands for another package's node that is slow to close. */
  deploy(flow, type, whileStopping) {
    const before = this.flow;
    const ids = type === 'full' ? new Set(this.running.keys()) : modifiedIds(before, flow);
    this.flow = flow;
    this.close(ids, type);
    whileStopping();
    this.announceStop(type, true);
    this.start(flow, type, true);
  }

  stop() {
    this.close(new Set(this.running.keys()), 'full');
    this.announceStop('full', undefined);
  }

  close(ids, type) {
    this.events.emit('flows:stopping', { type });
    const closing = [...this.running.values()].filter(({ config }) => ids.has(config.id));
    closing.sort((one, other) => isConfigNode(one.config) - isConfigNode(other.config));
    for (const { config, listeners } of closing) {
      this.running.delete(config.id);
      // Node-RED tells a node that has been disabled that it is removed.
      const isRemoved = !this.flow.some(({ id, d }) => id === config.id && !d);
      for (const listener of listeners.close) {
        if (listener.length === 2) listener(isRemoved, ignore);
        else listener(ignore);
      }
    }
  }

  announceStop(type, deploy) {
    this.events.emit('flows:stopped', { type });
    this.events.emit('runtime-event', { id: 'runtime-state', payload: { state: 'stop', deploy } });
  }
}

module.exports = { Runtime };
