// The computer under the soak: its clocks, its disk, and processes that each load the package afresh.
const { EventEmitter } = require('node:events');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const os = require('node:os');
const path = require('node:path');
const vm = require('node:vm');
const sinon = require('sinon');

const DIST = path.join(__dirname, '../../../dist');
const DATA_WRITES = ['writeFileSync', 'appendFileSync', 'writeSync', 'copyFileSync'];
const FOLDER_WRITES = ['renameSync', 'unlinkSync', 'rmSync', 'mkdirSync', 'linkSync', 'utimesSync'];

/** A user folder. Permissions mean nothing to root, so `fs` itself refuses to write. */
class Disk {
  /** Or `full`, or `readOnly`. */
  state = 'writable';
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-soak-'));
  fs = { ...fs, fsyncSync() {}, fdatasyncSync() {} };

  constructor() {
    const isReadOnly = () => this.state === 'readOnly';
    for (const name of DATA_WRITES) this.refuse(name, () => !this.isWritable);
    for (const name of FOLDER_WRITES) this.refuse(name, isReadOnly);
    this.refuse('openSync', (_path, flags = 'r') => isReadOnly() && flags !== 'r');
    this.refuse('accessSync', (_path, mode) => isReadOnly() && mode & fs.constants.W_OK);
  }

  get isWritable() {
    return this.state === 'writable';
  }

  refuse(name, isRefused) {
    this.fs[name] = (...args) => {
      if (!isRefused(...args)) return fs[name](...args);
      const code = this.state === 'full' ? 'ENOSPC' : 'EROFS';
      throw Object.assign(new Error(`${code}: ${name}`), { code });
    };
  }
}

/** Compiling is the slow part of loading, and keeps no state. */
const compiledByFile = new Map();

/** One run of Node-RED's process. The package sees these timers, this `process` and this disk. */
class HostProcess {
  isAlive = true;
  modules = new Map();
  /** While the process is frozen, the timers that have come due. */
  overdue = undefined;

  constructor(host, afterEachTurn) {
    this.host = host;
    this.afterEachTurn = afterEachTurn;
    const bootMs = host.nowMs;
    const { platform, env, pid, versions } = process;
    const cancel = (timer) => timer?.cancel();
    this.globals = {
      Date: host.clock.Date,
      performance: { now: () => host.nowMs - bootMs },
      process: Object.assign(new EventEmitter(), { platform, env, pid, versions }),
      setTimeout: (action, delayMs) => this.after(Math.max(1, delayMs), action),
      setImmediate: (action) => this.after(0, action),
      clearTimeout: cancel,
      clearImmediate: cancel,
    };
  }

  after(delayMs, action) {
    const { clock } = this.host;
    let isCancelled = false;
    const run = () => {
      if (isCancelled || !this.isAlive) return;
      if (this.overdue) return void this.overdue.push(run);
      action();
      this.afterEachTurn();
    };
    const id = delayMs === 0 ? clock.setImmediate(run) : clock.setTimeout(run, delayMs);
    const timer = {
      unref: () => timer,
      cancel() {
        isCancelled = true;
        if (delayMs > 0) clock.clearTimeout(id);
      },
    };
    return timer;
  }

  freeze(forMs) {
    const overdue = [];
    this.overdue = overdue;
    this.host.wait(forMs);
    this.overdue = undefined;
    for (const run of overdue) run();
  }

  /** Takes a path within dist/. */
  load(name) {
    return this.loadFile(path.join(DIST, name));
  }

  loadFile(file) {
    if (this.modules.has(file)) return this.modules.get(file).exports;
    const module = { exports: {} };
    this.modules.set(file, module);
    const realRequire = createRequire(file);
    const require = (name) => {
      if (name === 'node:fs') return this.host.disk.fs;
      const isOwnCode = name.startsWith('.') && !name.endsWith('.json');
      return isOwnCode ? this.loadFile(realRequire.resolve(name)) : realRequire(name);
    };
    const scope = {
      ...this.globals,
      module,
      exports: module.exports,
      require,
      __filename: file,
      __dirname: path.dirname(file),
    };
    if (!compiledByFile.has(file)) {
      const source = fs.readFileSync(file, 'utf8');
      compiledByFile.set(file, vm.compileFunction(source, Object.keys(scope), { filename: file }));
    }
    compiledByFile.get(file)(...Object.values(scope));
    return module.exports;
  }

  exit() {
    this.globals.process.emit('exit', 0);
    this.kill();
  }

  /** No code of this process runs again, so it writes nothing more. */
  kill() {
    this.isAlive = false;
  }
}

/** Fake timers that replace no global. Only the package is given them. */
function privateClock() {
  const clock = sinon.useFakeTimers({ now: Date.parse('2026-03-02T12:00:00Z'), toFake: ['Date'] });
  clock.restore();
  return clock;
}

class Host {
  clock = privateClock();
  disk = new Disk();

  /** True time, which neither a restart nor setting the clock moves. */
  get nowMs() {
    return this.clock.performance.now();
  }

  wait(forMs) {
    this.clock.tick(forMs);
  }

  moveWallClock(byMs) {
    this.clock.setSystemTime(this.clock.now + byMs);
  }

  spawn(afterEachTurn) {
    return new HostProcess(this, afterEachTurn);
  }

  remove() {
    fs.rmSync(this.disk.folder, { recursive: true, force: true });
  }
}

module.exports = { Host };
