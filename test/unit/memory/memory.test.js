const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { mock } = require('node:test');
const { MemoryFile } = require('../../../dist/lib/memory/file');
const { volatileMemory } = require('../../../dist/lib/memory/memory');
const STORED = require('../../fixtures/memory-1.json');
const { ManualClock } = require('../../support/manual-clock');
const { WallPanel } = require('../../support/wall-panel');

describe('the memory file', () => {
  let folder, file, clock, reports;
  beforeEach(() => {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-memory-'));
    file = path.join(folder, 'memory.json');
    clock = new ManualClock();
    reports = [];
  });
  afterEach(() => {
    mock.reset();
    fs.rmSync(folder, { recursive: true });
  });
  const open = () => new MemoryFile(file, clock, (error) => reports.push(error));
  function rememberedValuesOf(items) {
    const menu = new WallPanel({ memory: open() }).menu({ items, remember: true });
    menu.sendStartValues();
    return menu.sent.map(({ payload }) => payload);
  }

  it('is written once for a burst, a few seconds after its start', () => {
    const memory = open();
    for (let count = 1; count <= 29; count++) {
      memory.set('count', count);
      clock.advance(100);
    }
    assert.equal(fs.existsSync(file), false);
    clock.advance(100);
    assert.deepEqual(
      [JSON.parse(fs.readFileSync(file)), reports],
      [{ version: 1, values: { count: 29 } }, []],
    );
  });

  it('has a wrong code on it at once', () => {
    const wall = new WallPanel({ memory: open() });
    wall.code('1');
    wall.press('2', 'ok');
    assert.deepEqual(open().get('code code'), { failures: 1 });
  });

  it('of version 1 gives each node its values', () => {
    fs.writeFileSync(file, JSON.stringify(STORED));
    const wall = new WallPanel({ memory: open() });
    const code = wall.code('1');
    wall.menu();
    wall.light({ remember: true });
    wall.press('2', 'ok', '1', 'ok', 'up');
    assert.deepEqual([code.results.at(-1).event, wall.text, wall.duty], ['locked', '19.0', 40]);
  });

  for (const [text, suffix] of [
    ['{"version": 1, "val', 'damaged'],
    ['', 'damaged'],
    ['[]', 'damaged'],
    ['{"version": 1}', 'damaged'],
    ['{"version": "2", "values": {"a": 1}}', 'damaged'],
    ['{"version": 2, "values": {"a": 1}}', 'newer'],
  ]) {
    it(`is kept under another name if it holds '${text}'`, () => {
      fs.writeFileSync(file, text);
      const memory = open();
      assert.equal(memory.get('a'), undefined);
      assert.equal(memory.hasForgotten(), true);
      memory.set('a', 2);
      memory.flush();
      const kept = fs.readdirSync(folder).find((name) => name.includes(suffix));
      assert.deepEqual(
        [
          fs.readFileSync(path.join(folder, kept), 'utf8'),
          open().get('a'),
          reports.map(({ code }) => code),
        ],
        [text, 2, ['MEMORY_FAILED']],
      );
      assert.match(reports[0].message, new RegExp(`${suffix}( release)?. It has been kept as`));
    });
  }

  it('has forgotten nothing at a first start, and something once it has vanished', () => {
    const memory = open();
    memory.get('a');
    memory.save('a', 1);
    assert.deepEqual(
      [memory, open(), volatileMemory()].map((each) => each.hasForgotten()),
      [false, false, false],
    );
    fs.rmSync(file);
    assert.equal(memory.hasForgotten(), true);
  });

  it('has forgotten a value that was asked for while it could not be read', () => {
    const memory = open();
    memory.save('a', 1);
    fs.renameSync(file, `${file}.kept`);
    fs.mkdirSync(file);
    assert.deepEqual([memory.get('a'), memory.hasForgotten()], [1, false]);
    const next = open();
    assert.equal(next.get('a'), undefined);
    fs.rmdirSync(file);
    fs.renameSync(`${file}.kept`, file);
    assert.deepEqual([next.get('a'), next.hasForgotten()], [1, true]);
  });

  it('is read once for a menu of 1,000 values, and once more by a write', () => {
    fs.writeFileSync(file, JSON.stringify(STORED));
    const reading = mock.method(fs, 'readFileSync');
    const reads = () => reading.mock.calls.filter((call) => call.arguments[0] === file).length;
    const items = Array.from({ length: 1000 }, (_, index) => ({ topic: `item${index}` }));
    const memory = open();
    const menu = new WallPanel({ memory }).menu({ items, remember: true });
    for (const { topic } of items) menu.setTrueValue(topic, 7);
    assert.equal(reads(), 1);
    memory.flush();
    assert.equal(reads(), 2);
    assert.equal(rememberedValuesOf(items).at(-1), 7);
  });

  it('is written once for all the switches that a lost write turns off', () => {
    const items = ['a', 'b', 'c'].map((topic) => ({ topic, type: 'switch', initial: true }));
    const values = { 'menu menu': { a: true, b: true, c: true } };
    fs.writeFileSync(file, JSON.stringify({ version: 1, values }));
    fs.writeFileSync(`${file}.new`, '');
    const memory = open();
    const saving = mock.method(memory, 'save');
    new WallPanel({ memory }).menu({ items, remember: true }).sendStartValues();
    assert.deepEqual(
      [rememberedValuesOf(items), saving.mock.callCount()],
      [[false, false, false], 1],
    );
  });

  it('that is read-only is read, and reported once', () => {
    fs.writeFileSync(file, '{"version": 1, "values": {"a": 1}}');
    fs.chmodSync(folder, 0o555);
    // Permissions mean nothing to root.
    if (process.getuid() === 0) fs.mkdirSync(`${file}.new`);
    const memory = open();
    for (let count = 0; count < 3; count++) {
      memory.set('a', memory.get('a') + 1);
      memory.flush();
    }
    fs.chmodSync(folder, 0o755);
    assert.deepEqual([memory.get('a'), open().get('a'), reports.length], [4, 1, 1]);
  });

  it('is whole after the process is killed at any step of a write', async function () {
    this.timeout(60000);
    const steps = [
      ['openSync', 1],
      ['writeFileSync', 1],
      ['fsyncSync', 1],
      ['renameSync', 1],
      ['fsyncSync', 2],
    ];
    const found = [];
    for (const [call, count] of steps) {
      fs.writeFileSync(file, '{"version": 1, "values": {"a": "old"}}');
      const program = `
        const fs = require('node:fs');
        const { MemoryFile } = require(${JSON.stringify(require.resolve('../../../dist/lib/memory/file'))});
        const { systemClock } = require(${JSON.stringify(require.resolve('../../../dist/lib/base/system-clock'))});
        const memory = new MemoryFile(${JSON.stringify(file)}, systemClock, console.error);
        memory.set('a', 'new');
        const real = fs.${call};
        let calls = 0;
        fs.${call} = (first, second, ...rest) => {
          if (++calls < ${count}) return real(first, second, ...rest);
          real(first, '${call}' === 'writeFileSync' ? second.slice(0, 9) : second, ...rest);
          process.kill(process.pid, 'SIGKILL');
        };
        memory.flush();`;
      const [, signal] = await once(
        spawn(process.execPath, ['-e', program], { stdio: 'inherit' }),
        'close',
      );
      found.push(`${signal} ${open().get('a')}`);
    }
    assert.deepEqual(
      [found, reports],
      [['old', 'old', 'old', 'new', 'new'].map((value) => `SIGKILL ${value}`), []],
    );
  });
});
