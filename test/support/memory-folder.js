const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { mock } = require('node:test');
const { MemoryFile } = require('../../dist/lib/memory/file');
const { ManualClock } = require('./manual-clock');

/** A temporary folder for memory files, which counts their writes and can be made to fail. */
class MemoryFolder {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-memory-'));
  file = path.join(this.folder, 'rohm-lcd-memory.json');
  clock = new ManualClock();
  reports = [];
  writes = 0;
  /** By the name of a function of `fs`, what runs before it. */
  before = {};

  constructor() {
    const calls = [
      'openSync',
      'writeFileSync',
      'renameSync',
      'unlinkSync',
      'utimesSync',
      'statSync',
    ];
    for (const call of calls) {
      const real = fs[call];
      mock.method(fs, call, (...args) => {
        this.before[call]?.(...args);
        const result = real(...args);
        if (call === 'renameSync' && args[1] === this.file) this.writes++;
        return result;
      });
    }
    // Waiting for the disk would make a day of writes slow.
    mock.method(fs, 'fsyncSync', (fd) => this.before.fsyncSync?.(fd));
  }

  /** Each one stands for a process, or for a run. */
  open() {
    return new MemoryFile(this.file, this.clock, (error) => this.reports.push(error));
  }

  get values() {
    return JSON.parse(fs.readFileSync(this.file, 'utf8')).values;
  }

  set values(values) {
    fs.writeFileSync(this.file, JSON.stringify({ version: 1, values }));
  }

  fail(call, code, applies = () => true) {
    this.before[call] = (...args) => {
      if (applies(...args)) throw Object.assign(new Error(code), { code });
    };
  }

  repair() {
    this.before = {};
  }

  remove() {
    mock.reset();
    fs.rmSync(this.folder, { recursive: true });
  }
}

module.exports = { MemoryFolder };
