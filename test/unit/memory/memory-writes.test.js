const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { mock } = require('node:test');
const { promisify } = require('node:util');
const { MemoryFolder } = require('../../support/memory-folder');

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const DIST = path.join(__dirname, '../../../dist/lib');

describe('writing the memory file', () => {
  let disk, clock, memory;
  beforeEach(() => {
    disk = new MemoryFolder();
    disk.values = { port: 'on' };
    clock = disk.clock;
    memory = disk.open();
  });
  afterEach(() => disk.remove());

  const fillDisk = () => disk.fail('writeFileSync', 'ENOSPC');
  const useUpAllowance = (key, writes = 20) => {
    for (let count = 0; count < writes; count++) memory.save(key, count);
  };
  /** Checks that the next write comes after exactly this long. */
  function assertWrittenAfter(delayMs) {
    const before = disk.writes;
    clock.advance(delayMs - 1);
    assert.equal(disk.writes, before);
    clock.advance(1);
    assert.equal(disk.writes, before + 1);
  }
  const runProcess = (body) =>
    promisify(execFile)(process.execPath, [
      '-e',
      `const { MemoryFile } = require(${JSON.stringify(`${DIST}/memory/file`)});
       const { backgroundClock } = require(${JSON.stringify(`${DIST}/base/background-clock`)});
       const memory = new MemoryFile(${JSON.stringify(disk.file)}, backgroundClock, () => {});
       ${body}`,
    ]);

  describe('with save', () => {
    it('is done at once, and once for a flood', () => {
      for (let count = 0; count < 100; count++) memory.save('port', 'off');
      assert.deepEqual([disk.values, disk.writes, clock.timers.size], [{ port: 'off' }, 1, 0]);
    });

    it('syncs the text before the rename, and the folder after it', () => {
      const synced = [];
      disk.before.fsyncSync = (fd) => synced.push([fs.fstatSync(fd).isFile(), disk.writes]);
      memory.save('port', 'off');
      assert.deepEqual(synced.flat(), [true, 0, false, 1]);
    });

    it('does not wait for a value that was set already', () => {
      memory.set('port', 'off');
      memory.save('port', 'off');
      assert.deepEqual([disk.values, clock.timers.size], [{ port: 'off' }, 0]);
    });

    it('takes back a waiting change without a write', () => {
      memory.set('port', 'dim');
      memory.save('port', 'on');
      clock.advance(HOUR_MS);
      assert.deepEqual([memory.get('port'), disk.writes], ['on', 0]);
    });
  });

  describe('with set', () => {
    it('shows at once, and undefined forgets a key', () => {
      memory.set('port', undefined);
      memory.set('menu', { a: 1 });
      assert.deepEqual(
        [memory.keys(), memory.get('port'), memory.get('menu')],
        [['menu'], undefined, { a: 1 }],
      );
      assertWrittenAfter(3000);
      assert.deepEqual(disk.values, { menu: { a: 1 } });
    });

    it('leaves no timer and costs nothing for a value that is back as it was', () => {
      memory.set('port', 'dim');
      memory.set('port', 'on');
      assert.equal(clock.timers.size, 0);
      memory.set('port', 'dim');
      memory.save('port', 'on');
      memory.flush();
      assert.deepEqual([disk.writes, clock.timers.size], [0, 0]);
    });

    it('costs under 300 writes a day for values that change every second', function () {
      this.timeout(120000);
      for (let second = 0; second < 86400; second++) {
        memory.set(second % 2 ? 'a' : 'b', second);
        clock.advance(1000);
      }
      assert.ok(disk.writes > 240 && disk.writes < 300, `${disk.writes} writes`);
      memory.flush();
      assert.deepEqual(disk.values, { port: 'on', a: 86399, b: 86398 });
    });

    for (const [writes, delayMs] of [
      [19, 3000],
      [20, 6 * MINUTE_MS],
      [50, 6 * MINUTE_MS],
    ])
      it(`waits ${delayMs} ms after ${writes} writes of that key`, () => {
        clock.advance(100 * HOUR_MS);
        useUpAllowance('chatty', writes);
        memory.set('chatty', 'last');
        assertWrittenAfter(delayMs);
      });

    it('is quick for a quiet key beside a chatty one', () => {
      useUpAllowance('chatty');
      memory.set('chatty', 'last');
      memory.set('quiet', 1);
      assertWrittenAfter(3000);
    });

    it('keeps a chatty key waiting when a quiet change is taken back', () => {
      useUpAllowance('chatty');
      memory.set('chatty', 'last');
      memory.set('port', 'dim');
      memory.save('port', 'on');
      assertWrittenAfter(6 * MINUTE_MS);
    });
  });

  describe('that fails', () => {
    it('is tried again, ever more slowly, until it works', () => {
      const triedAtS = [];
      disk.fail('writeFileSync', 'ENOSPC', () => triedAtS.push(clock.nowMs / 1000));
      memory.save('port', 'off');
      memory.set('menu', 1);
      clock.advance(160_000);
      assert.deepEqual([triedAtS, memory.isUpToDate()], [[0, 3, 9, 21, 45, 93, 153], false]);
      disk.repair();
      clock.advance(MINUTE_MS);
      assert.deepEqual(
        [
          disk.values,
          memory.isUpToDate(),
          disk.open().isUpToDate(),
          fs.readdirSync(disk.folder).length,
        ],
        [{ port: 'off', menu: 1 }, true, true, 1],
      );
    });

    it('is reported once while it lasts, and hourly if it comes and goes', () => {
      fillDisk();
      memory.save('port', 'off');
      clock.advance(2 * HOUR_MS);
      assert.equal(disk.reports.length, 1);
      assert.match(disk.reports[0].message, /memory\.json cannot be written \(ENOSPC\)/);
      for (let minute = 0; minute <= 60; minute++) {
        disk.repair();
        memory.flush();
        fillDisk();
        memory.save('port', minute);
        clock.advance(MINUTE_MS);
      }
      assert.equal(disk.reports.length, 3);
    });

    it('is made again by a save if only the last sync failed', () => {
      disk.fail('fsyncSync', 'EIO', () => disk.writes === 1);
      memory.save('port', 'off');
      disk.repair();
      memory.save('port', 'off');
      assert.deepEqual([disk.writes, memory.isUpToDate()], [2, true]);
    });

    it('is told to each caller, though it is reported once', () => {
      assert.deepEqual([memory.save('port', 'on'), memory.save('menu', 1)], [undefined, undefined]);
      fillDisk();
      for (const error of [memory.save('port', 'off'), memory.save('port', 'off')]) {
        assert.equal(error.code, 'MEMORY_FAILED');
        assert.match(error.message, /memory\.json cannot be written \(ENOSPC\)/);
      }
      assert.deepEqual([memory.get('port'), disk.reports.length], ['off', 1]);
      disk.repair();
      assert.equal(memory.save('port', 'off'), undefined);
    });

    it('is not tried again after a close', () => {
      fillDisk();
      memory.set('port', 'off');
      memory.close();
      assert.deepEqual([disk.reports.length, clock.timers.size], [1, 0]);
    });

    it('does not keep a child process alive', async function () {
      this.timeout(30000);
      fs.mkdirSync(`${disk.file}.new`);
      const { stdout } = await runProcess(
        `memory.save('port', 'off'); console.log(memory.isUpToDate());`,
      );
      assert.match(stdout, /false/);
    });

    it('never replaces a file that cannot be read', () => {
      // A link to itself cannot be read even by root, but could be replaced.
      fs.renameSync(disk.file, `${disk.file}.kept`);
      fs.symlinkSync(disk.file, disk.file);
      assert.equal(memory.isUpToDate(), false);
      memory.save('menu', 1);
      assert.deepEqual(
        [fs.lstatSync(disk.file).isSymbolicLink(), memory.get('menu'), disk.reports.length],
        [true, 1, 1],
      );
      assert.match(disk.reports[0].message, /cannot be read \(ELOOP.*left as it is/);
      fs.renameSync(`${disk.file}.kept`, disk.file);
      clock.advance(MINUTE_MS);
      assert.deepEqual(disk.values, { port: 'on', menu: 1 });
    });

    it('keeps an off that is saved while the file cannot be read', () => {
      assert.equal(memory.isUpToDate(), true);
      memory.save('port', 'off');
      memory.get('port');
      fs.rmSync(disk.file);
      fs.symlinkSync(disk.file, disk.file);
      assert.equal(memory.isUpToDate(), false);
      memory.save('port', 'off');
      fs.rmSync(disk.file);
      disk.values = { port: 'on' };
      clock.advance(3000);
      assert.deepEqual(disk.values, { port: 'off' });
    });

    it('never replaces a newer file that cannot be moved aside', () => {
      fs.writeFileSync(disk.file, '{"version": 2}');
      disk.fail('renameSync', 'EACCES', (from) => from === disk.file);
      memory.save('port', 'off');
      assert.equal(fs.readFileSync(disk.file, 'utf8'), '{"version": 2}');
      assert.match(disk.reports[0].message, /is from a newer release\. It is left as it is/);
    });
  });

  describe('and being up to date', () => {
    it('is found out with one write', () => {
      assert.deepEqual(
        [memory.isUpToDate(), memory.isUpToDate(), disk.writes, disk.values],
        [true, true, 1, { port: 'on' }],
      );
    });

    it('holds with no file, whatever lies beside it', () => {
      fs.renameSync(disk.file, `${disk.file}.new`);
      assert.equal(memory.isUpToDate(), true);
      memory.save('port', 'on');
      assert.equal(memory.isUpToDate(), true);
    });

    it('is doubted after a lost write, though the file could not be read at first', () => {
      fs.writeFileSync(`${disk.file}.new`, '');
      fs.renameSync(disk.file, `${disk.file}.kept`);
      fs.symlinkSync(disk.file, disk.file);
      memory.get('port');
      fs.renameSync(`${disk.file}.kept`, disk.file);
      assert.equal(memory.isUpToDate(), false);
    });

    it('is read again only as far as it has changed', () => {
      fs.rmSync(disk.file);
      memory.get('port');
      assert.equal(memory.reader.isMissing, true);
      disk.values = { port: 'on' };
      const { entries } = memory.get('port') && memory.reader;
      memory.get('port');
      // An unchanged file is not parsed again.
      assert.equal(memory.reader.entries, entries);
    });

    it('holds no value of a file that has been deleted, and reads the same file again', () => {
      assert.equal(memory.get('port'), 'on');
      fs.rmSync(disk.file);
      assert.equal(memory.get('port'), undefined);
      disk.values = { port: 'on' };
      assert.equal(memory.get('port'), 'on');
    });

    it('ends when the disk fills, though nothing has had to be written', () => {
      assert.equal(memory.isUpToDate(), true);
      clock.settle();
      fillDisk();
      assert.equal(memory.isUpToDate(), false);
    });

    it('pays no heed to files with similar names, and leaves them', () => {
      const others = ['.newer-1', '.new-1', '.old.new'].map((suffix) => disk.file + suffix);
      others.push(disk.file.replace(/json$/, 'yaml.new'));
      for (const other of others) fs.writeFileSync(other, '');
      assert.deepEqual([memory.isUpToDate(), others.every(fs.existsSync)], [true, true]);
    });

    it('is doubted if the traces of a lost write cannot be looked for', () => {
      disk.fail('statSync', 'EIO');
      assert.equal(memory.isUpToDate(), false);
    });

    const faults = {
      'a full disk': fillDisk,
      'a read-only folder': () => disk.fail('openSync', 'EACCES', (_, flags) => flags === 'w'),
      'a file that cannot be renamed over or touched': () => {
        disk.fail('renameSync', 'EPERM');
        disk.fail('utimesSync', 'EPERM');
      },
    };
    for (const [name, breakDisk] of Object.entries(faults)) {
      it(`fails at a boot with ${name}`, () => {
        breakDisk();
        assert.deepEqual([memory.isUpToDate(), memory.get('port')], [false, 'on']);
        assert.match(disk.reports[0].message, /\(E[A-Z]+\)/);
        disk.repair();
        memory.flush();
        assert.equal(memory.isUpToDate(), true);
      });

      it(`fails for a minute in the run after an off was lost to ${name}`, () => {
        breakDisk();
        memory.save('port', 'off');
        memory.close();
        disk.repair();
        const next = disk.open();
        next.save('menu', 1);
        const answers = [HOUR_MS, MINUTE_MS - 1, 1].map((ms) => {
          clock.advance(ms);
          return next.isUpToDate();
        });
        assert.deepEqual([answers, disk.open().isUpToDate()], [[false, false, true], true]);
      });
    }
  });

  describe('after a lost write', () => {
    beforeEach(() => {
      disk.values = { port: 'on', other: 'on' };
      fillDisk();
      memory.save('port', 'off');
      memory.close();
      disk.repair();
    });
    /** A run that uses these keys, and says whether it could restore them. */
    function run(...keys) {
      const next = disk.open();
      next.keys();
      for (const key of keys) next.get(key);
      const isUpToDate = next.isUpToDate();
      next.close();
      return isUpToDate;
    }

    it('doubts a key in the first run that uses it, however many have left it alone', () => {
      assert.deepEqual(
        [run('other'), run('other'), run(), run('other', 'port'), run('other', 'port')],
        [false, true, true, false, true],
      );
      assert.deepEqual(JSON.parse(fs.readFileSync(disk.file)), {
        version: 1,
        values: { port: 'on', other: 'on' },
      });
    });

    it('doubts a key for a minute from its first use, late in the same run', () => {
      const next = disk.open();
      next.isUpToDate();
      clock.advance(HOUR_MS);
      const answers = [0, MINUTE_MS - 1, 1].map((ms) => {
        clock.advance(ms);
        return [next.get('port'), next.isUpToDate()].join();
      });
      assert.deepEqual(answers, ['on,false', 'on,false', 'on,true']);
    });

    it('writes by itself that a key has been used', () => {
      run();
      disk.open().get('port');
      assertWrittenAfter(3000);
      assert.equal(run('port'), true);
    });

    it('trusts a key that has been given a value, even the same one', () => {
      disk.open().save('port', 'on');
      assert.deepEqual([run('port', 'unknown'), run('other')], [true, false]);
    });
  });

  describe('that is a symbolic link', () => {
    let target;
    beforeEach(() => {
      target = path.join(disk.folder, 'data', 'kept.json');
      fs.mkdirSync(path.dirname(target));
      fs.renameSync(disk.file, target);
      fs.symlinkSync('data/kept.json', disk.file);
    });
    const linkAndTarget = () => [
      fs.readlinkSync(disk.file),
      JSON.parse(fs.readFileSync(target)).values,
    ];

    it('writes the file that it leads to', () => {
      memory.save('port', 'off');
      assert.deepEqual(linkAndTarget(), ['data/kept.json', { port: 'off' }]);
    });

    it('creates that file, also at the end of a second link', () => {
      fs.rmSync(target);
      fs.symlinkSync('../last.json', target);
      memory.save('menu', 1);
      assert.deepEqual(linkAndTarget(), ['data/kept.json', { menu: 1 }]);
      assert.equal(fs.readlinkSync(target), '../last.json');
    });

    it('moves a damaged file aside, and not the link', () => {
      fs.writeFileSync(target, '{');
      memory.save('menu', 1);
      assert.deepEqual(linkAndTarget(), ['data/kept.json', { menu: 1 }]);
      assert.match(disk.reports[0].message, /kept as .*data.kept\.json\.damaged-/);
    });

    it('finds the draft of a lost write beside that file', () => {
      fs.writeFileSync(`${target}.new`, '');
      assert.equal(memory.isUpToDate(), false);
    });

    it('fails while the folder that it leads to is not there', () => {
      fs.rmSync(path.dirname(target), { recursive: true });
      assert.deepEqual(
        [memory.save('port', 'off').code, fs.readlinkSync(disk.file)],
        ['MEMORY_FAILED', 'data/kept.json'],
      );
    });
  });

  describe('beside a second process', () => {
    it('writes only its own changes, and sees the others', () => {
      memory.set('menu', 1);
      disk.open().save('port', 'off');
      assert.equal(memory.get('port'), 'off');
      disk.open().save('code', 2);
      assert.deepEqual(memory.keys(), ['port', 'code', 'menu']);
      memory.flush();
      assert.deepEqual(disk.values, { port: 'off', code: 2, menu: 1 });
    });

    it('drops a waiting value that the other has changed meanwhile', () => {
      memory.set('port', 'dim');
      disk.open().save('port', 'off');
      clock.advance(3000);
      assert.deepEqual([disk.values, disk.writes], [{ port: 'off' }, 1]);
    });

    it('saves an off again after the other has switched on', () => {
      memory.save('port', 'off');
      memory.get('port');
      disk.open().save('port', 'on');
      memory.save('port', 'off');
      assert.deepEqual(disk.values, { port: 'off' });
    });

    it('keeps to an off that is waiting for its retry, even if it is set again', () => {
      fillDisk();
      memory.save('port', 'off');
      memory.set('port', 'off');
      disk.repair();
      disk.open().save('port', 'dim');
      clock.advance(3000);
      assert.deepEqual(disk.values, { port: 'off' });
    });

    for (const call of ['unlinkSync', 'writeFileSync', 'fsyncSync', 'renameSync'])
      it(`does not undo an off that is saved just before its ${call}`, () => {
        fs.writeFileSync(`${disk.file}.new`, '');
        memory.set('port', 'dim');
        disk.before[call] = () => {
          disk.repair();
          disk.open().save('port', 'off');
        };
        memory.save('menu', 1);
        assert.deepEqual([disk.values, disk.reports], [{ port: 'off', menu: 1 }, []]);
      });

    it('carries on if the other has just removed a leftover draft', () => {
      fs.writeFileSync(`${disk.file}.new`, '');
      disk.fail('unlinkSync', 'ENOENT');
      memory.save('port', 'off');
      assert.deepEqual([disk.values, disk.reports], [{ port: 'off' }, []]);
    });

    it('leaves no file open', () => {
      const synced = [];
      disk.before.fsyncSync = (fd) => synced.push(fd);
      memory.save('port', 'off');
      assert.equal(synced.length, 2);
      for (const fd of synced) assert.throws(() => fs.fstatSync(fd), { code: 'EBADF' });
    });

    it('waits for nobody, and tries three times while flows run and longer at a stop', () => {
      const waits = mock.method(Atomics, 'wait');
      let tries = 0;
      disk.before.renameSync = (draft) => ++tries < 10 && fs.unlinkSync(draft);
      assert.deepEqual([memory.save('port', 'off').code, tries], ['MEMORY_FAILED', 3]);
      memory.flush();
      assert.deepEqual([disk.values, waits.mock.callCount()], [{ port: 'off' }, 0]);
    });

    it('leaves the draft of the other alone once it has lost its own', () => {
      const theirs = `${disk.file}.new`;
      fs.writeFileSync(theirs, '');
      disk.before.fsyncSync = () => {
        const mine = fs.readdirSync(disk.folder).find((name) => name.includes('.new-'));
        fs.unlinkSync(path.join(disk.folder, mine));
      };
      memory.save('port', 'off');
      assert.equal(fs.existsSync(theirs), true);
    });

    it('keeps a change by one that had deleted the drafts before this one began', () => {
      disk.before.fsyncSync = () => {
        disk.repair();
        disk.values = { port: 'off' };
      };
      memory.save('menu', 1);
      assert.deepEqual(disk.values, { port: 'off', menu: 1 });
    });

    it('keeps a change that has left the size and the time of the file as they were', () => {
      fs.utimesSync(disk.file, 1e9, 1e9);
      memory.get('port');
      disk.values = { port: 'no' };
      fs.utimesSync(disk.file, 1e9, 1e9);
      memory.save('menu', 1);
      assert.deepEqual(disk.values, { port: 'no', menu: 1 });
    });

    it('tries later if it is overtaken every time', () => {
      disk.before.renameSync = (draft) => fs.unlinkSync(draft);
      memory.save('port', 'off');
      assert.match(disk.reports[0].message, /another process keeps writing it/);
      disk.repair();
      assertWrittenAfter(3000);
    });

    it('loses no key when child processes race', async function () {
      this.timeout(60000);
      const race = (name) =>
        runProcess(
          `for (let count = 0; count < 40; count++) memory.save('${name}' + count, 1); memory.flush();`,
        );
      await Promise.all(['a', 'b', 'c'].map(race));
      assert.equal(Object.keys(disk.values).length, 121);
    });
  });
});
