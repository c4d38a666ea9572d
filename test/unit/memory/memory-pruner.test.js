const assert = require('node:assert/strict');
const { backgroundClock } = require('../../../dist/lib/base/background-clock');
const { volatileMemory } = require('../../../dist/lib/memory/memory');
const { MemoryPruner } = require('../../../dist/lib/memory/pruner');
const { closeMemory, flushMemory, memoryOf } = require('../../../dist/nodes/runtime/deploy/memory');
const { kept } = require('../../../dist/nodes/runtime/deploy/kept');
const { ManualClock } = require('../../support/manual-clock');
const { MemoryFolder } = require('../../support/memory-folder');

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

describe('an entry of the memory whose owner is gone', () => {
  let memory, clock, pruner, owned;
  function boot() {
    clock = new ManualClock();
    pruner = new MemoryPruner(memory, clock, (keys) => keys.filter((key) => !owned.includes(key)));
    pruner.review();
  }
  beforeEach(() => {
    memory = volatileMemory();
    memory.set('here', 1);
    memory.set('gone', 2);
    owned = ['here'];
    boot();
  });

  it('is dropped after 90 days, and leaves nothing behind', () => {
    assert.deepEqual(memory.keys(), ['here', 'gone']);
    clock.advance(90 * DAY_MS - 1);
    assert.deepEqual([memory.get('gone'), memory.get('hours-unused')], [2, { gone: 89 * 24 }]);
    clock.advance(1);
    assert.deepEqual(memory.keys(), ['here']);
  });

  it('ages across deploys and restarts, whatever the date says', () => {
    for (const year of [1970, 2090, 2026]) {
      for (let deploy = 0; deploy < 4; deploy++) {
        clock.advance(HOUR_MS * 0.75);
        clock.epochAtStartMs = Date.UTC(year + deploy, 0);
        pruner.review();
      }
      boot();
    }
    assert.deepEqual(memory.get('hours-unused'), { gone: 9 });
  });

  it('starts from nothing if its owner was back in between', () => {
    clock.advance(89 * DAY_MS);
    owned = ['here', 'gone'];
    clock.advance(DAY_MS);
    owned = ['here'];
    clock.advance(2 * DAY_MS);
    assert.deepEqual(memory.get('hours-unused'), { gone: 24 });
  });

  it('is kept if its count is not a number', () => {
    memory.set('hours-unused', { gone: '9999' });
    pruner.review();
    assert.deepEqual(memory.keys(), ['here', 'gone']);
  });
});

describe("the runtime's memory", () => {
  const NODES = [
    { id: 'm1', type: 'rohm-lcd-menu', d: true },
    { id: 'wall chip', type: 'rohm-lcd-chip' },
    { id: 'room-1', type: 'subflow:room' },
    { id: 'ha', type: 'rohm-lcd-home-assistant' },
  ];
  const TOPIC_KEY = 'home-assistant homeassistant/device/hall/config';
  const KEPT = ['menu m1', 'port wall chip P1', 'code room-1-inner', 'unknown'];
  const GONE = ['menu m12', 'port other P1', 'code room-2-inner'];
  const realAfter = backgroundClock.after;
  let disk, warnings;
  beforeEach(() => {
    closeMemory();
    disk = new MemoryFolder();
    warnings = [];
    backgroundClock.after = (delayMs, action) => disk.clock.after(delayMs, action);
  });
  afterEach(() => {
    closeMemory();
    backgroundClock.after = realAfter;
    disk.remove();
  });
  const runtime = (nodes, userDir) => ({
    settings: { userDir },
    log: { warn: (text) => warnings.push(text) },
    nodes: { eachNode: (visit) => nodes.forEach(visit) },
  });

  function keysAfterDeploy(nodes, keys = [...KEPT, TOPIC_KEY, ...GONE]) {
    const each = (value) => Object.fromEntries(keys.map((key) => [key, value]));
    disk.values = { ...each(1), 'hours-unused': each(90 * 24) };
    memoryOf(runtime(nodes, disk.folder));
    kept.deployed.emit();
    flushMemory();
    return Object.keys(disk.values);
  }

  it('keeps the entries of all that is in the flows, running or not', () => {
    assert.deepEqual(keysAfterDeploy(NODES), [...KEPT, TOPIC_KEY]);
  });

  it("keeps what belongs to a chip's ports and topics for as long as the chip, whoever stored it", () => {
    const keysOf = (chip) => [
      `menu-values ${chip} of cut`,
      `thermostats-disabled ${chip} of cut`,
      `port-disabled ${chip} P2`,
      `holder ${chip} key up`,
    ];
    const chipKeys = [...keysOf('wall chip'), 'home-assistant holder broker a/hall/config hall'];
    assert.deepEqual(keysAfterDeploy(NODES, [...chipKeys, ...keysOf('other')]), chipKeys);
  });

  it("drops a topic's entry once no node of its kind is left", () => {
    assert.deepEqual(keysAfterDeploy(NODES.slice(0, -1)), KEPT);
  });

  it('is written when it is closed, and does nothing after that', () => {
    memoryOf(runtime(NODES, disk.folder)).set('menu m1', 1);
    kept.deployed.emit();
    closeMemory();
    kept.deployed.emit();
    flushMemory();
    assert.deepEqual([disk.values, disk.clock.timers.size], [{ 'menu m1': 1 }, 0]);
  });

  it('logs its trouble', () => {
    disk.fail('writeFileSync', 'ENOSPC');
    memoryOf(runtime(NODES, disk.folder)).save('menu m1', 1);
    assert.match(warnings.join(), /^MEMORY_FAILED: .*ENOSPC/);
  });

  it('lasts as long as the process if there is no user folder', () => {
    memoryOf(runtime(NODES)).save('menu m1', 1);
    assert.equal(memoryOf(runtime(NODES)).get('menu m1'), 1);
  });
});
