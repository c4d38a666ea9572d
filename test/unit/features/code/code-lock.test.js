const assert = require('node:assert/strict');
const { CodeLock, hasHadCodes } = require('../../../../dist/lib/features/code/lock');
const { volatileMemory } = require('../../../../dist/lib/memory/memory');
const { ManualClock } = require('../../../support/manual-clock');

const KEY = 'code door';
const YEAR_MS = 365 * 86_400_000;

describe("a keypad's lock", () => {
  let disk, memory, clock, lock;
  /** A power cut: only what was saved at once is still there. */
  function boot(dateShiftMs = 0) {
    const cache = volatileMemory();
    cache.set(KEY, disk);
    memory = { ...cache, save: (key, value) => cache.set(key, (disk = value)) };
    clock = new ManualClock();
    clock.nowMs = 500;
    clock.epochAtStartMs += dateShiftMs;
    lock = new CodeLock(clock, memory, 'door');
  }
  function fail(times, attempts = 3) {
    for (let count = 0; count < times; count++) lock.noteWrong({ attempts, lockSeconds: 35 });
  }
  beforeEach(() => {
    disk = undefined;
    boot();
  });

  it('counts afresh after a right code, and after a lock', () => {
    fail(2);
    lock.noteRight();
    boot();
    fail(2);
    assert.equal(lock.leftMs, 0);
    fail(1);
    assert.equal(lock.leftMs, 35000);
    clock.advance(35000);
    fail(2);
    assert.equal(lock.leftMs, 0);
  });

  it('never locks with no limit on attempts', () => {
    fail(5, 0);
    assert.deepEqual([lock.leftMs, clock.timers.size], [0, 0]);
  });

  for (const shiftMs of [YEAR_MS, -YEAR_MS]) {
    it(`holds, and then stays lifted, when the date jumps ${shiftMs > 0 ? 'on' : 'back'}`, () => {
      fail(3);
      boot(shiftMs);
      clock.epochAtStartMs += shiftMs;
      clock.advance(34999);
      assert.equal(lock.leftMs, 1);
      clock.advance(1);
      assert.deepEqual([disk, clock.timers.size], [{ failures: 0 }, 0]);
      boot(-shiftMs);
      assert.equal(lock.leftMs, 0);
    });
  }

  it('notes its progress without hurrying to the disk, until it is stopped', () => {
    fail(3);
    clock.advance(22000);
    assert.deepEqual([memory.get(KEY), disk], [{ lockLeftMs: 15000 }, { lockLeftMs: 35000 }]);
    lock.stop();
    assert.equal(clock.timers.size, 0);
    boot();
    assert.equal(lock.leftMs, 13000);
  });

  it('takes over a lock of 0.2, and clears one that was served', () => {
    const leftAfter = (agoMs) => {
      disk = { lockedAtMs: clock.epochMs() - agoMs, lockMs: 30000 };
      boot();
      return disk;
    };
    assert.deepEqual([10000, -YEAR_MS, 30000].map(leftAfter), [
      { lockLeftMs: 20000 },
      { lockLeftMs: 30000 },
      { failures: 0 },
    ]);
  });

  it('remembers that there have been codes, also after a right one', () => {
    lock.stop();
    assert.equal(hasHadCodes(memory, 'door'), false);
    lock.noteHasCodes();
    boot();
    assert.equal(hasHadCodes(memory, 'door'), true);
    lock.noteRight();
    boot();
    assert.deepEqual([hasHadCodes(memory, 'door'), hasHadCodes(memory, 'gate')], [true, false]);
  });
});
