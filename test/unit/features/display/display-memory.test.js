const assert = require('node:assert/strict');
const { volatileMemory } = require('../../../../dist/lib/memory/memory');
const { WallPanel } = require('../../../support/wall-panel');

const KEY = 'display display 0';
const NOON_MS = Date.parse('2026-01-01T12:00:00Z');
const COUNTDOWN = { format: 'countdown', remember: true };
const STAYING = { layer: 'notice', noticeSeconds: 0, remember: true };

describe('a display that remembers', () => {
  let memory, writes, wall, node, heard;

  /** Closes the panel, and starts another this many seconds after noon. */
  function start(seconds, properties) {
    wall?.panel.close('keep');
    wall = new WallPanel({ memory, now: new Date(NOON_MS + seconds * 1000).toISOString() });
    const events = (heard = []);
    node = wall.display(properties, (event, message) => events.push({ ...message, event }));
  }

  beforeEach(() => {
    const values = volatileMemory();
    const writer = (how) => (key, value) => {
      if (key === KEY) writes.push(how);
      values.set(key, value && JSON.parse(JSON.stringify(value)));
    };
    memory = { ...values, set: writer('set'), save: writer('save') };
    writes = [];
    wall = undefined;
  });

  for (const layer of ['value', 'page', 'notice']) {
    it(`runs a countdown on after a restart, as a ${layer}`, () => {
      start(0, { ...COUNTDOWN, layer });
      node.send(100, { topic: 'egg' });
      start(40, { ...COUNTDOWN, layer });
      assert.deepEqual(wall.textsAfter(0, 59_000), ['1:00', '0:01']);
      wall.clock.advance(1000);
      assert.deepEqual(heard[0], { topic: 'egg', event: 'finished' });
      assert.equal(memory.get(KEY), undefined);
    });

    it(`finishes once, and says how late, as a ${layer}`, () => {
      start(0, { ...COUNTDOWN, layer });
      node.send(100, { topic: 'egg' });
      start(130, { ...COUNTDOWN, layer });
      node.edit({});
      assert.deepEqual(heard, [{ topic: 'egg', lateSeconds: 30, event: 'finished' }]);
      start(200, { ...COUNTDOWN, layer });
      assert.deepEqual(heard, []);
    });
  }

  it('leaves the end to the next start once its panel has closed', () => {
    start(0, COUNTDOWN);
    node.send(10);
    wall.panel.close('keep');
    wall.clock.advance(20_000);
    node.stop();
    assert.deepEqual(heard, []);
    start(20, COUNTDOWN);
    assert.equal(heard[0].lateSeconds, 10);
  });

  it('does not pass on the lateness of the message that began it', () => {
    start(0, COUNTDOWN);
    node.send(1, { topic: 'egg', lateSeconds: 5 });
    wall.clock.advance(1000);
    assert.deepEqual(heard, [{ topic: 'egg', event: 'finished' }]);
  });

  it('keeps a paused countdown standing', () => {
    start(0, COUNTDOWN);
    node.send(100);
    wall.clock.advance(10_000);
    node.act('pause');
    start(500, COUNTDOWN);
    assert.deepEqual(wall.textsAfter(5000), ['1:30']);
    node.act('resume');
    assert.deepEqual([wall.textsAfter(5000), heard], [['1:25'], []]);
  });

  it('writes nothing while it counts, and each pause and ending at once', () => {
    start(0, COUNTDOWN);
    node.send(100);
    wall.clock.advance(50_000);
    node.edit({});
    for (const action of ['pause', 'resume', 'pause', 'cancel']) node.act(action);
    assert.deepEqual(writes, ['set', 'save', 'set', 'save', 'save']);
  });

  it('drops a countdown if the memory may have missed its cancelling', () => {
    start(0, COUNTDOWN);
    node.send(100);
    memory.isUpToDate = () => false;
    start(130, COUNTDOWN);
    assert.deepEqual([wall.text, heard, memory.get(KEY)], ['', [], undefined]);
  });

  for (const [what, forget] of [
    ['it is deleted', () => node.stop()],
    ['Remember is unticked', () => node.edit({ remember: false })],
    ['it starts without Remember', () => start(1, { format: 'countdown' })],
    ['it starts with another format', () => start(1, { remember: true })],
  ]) {
    it(`forgets when ${what}`, () => {
      start(0, COUNTDOWN);
      node.send(100);
      forget();
      assert.equal(memory.get(KEY), undefined);
    });
  }

  it('brings back the notices that stay, in order and with their messages', () => {
    start(0, STAYING);
    const picture = 'x'.repeat(5000);
    node.send(1, { picture, topic: 'door', pulse: 3, _msgid: 'old', count: 1n });
    node.send(Buffer.from('2'), { topic: 'gate' });
    node.send(3, { topic: 'bell', showFor: 5 });
    node.send(4n);
    start(60, STAYING);
    const texts = [1, 2, 3].map(() => [wall.text, wall.press('ok')][0]);
    assert.deepEqual(texts, ['1', '2', '4']);
    assert.deepEqual(heard, [
      { topic: 'door', pulse: 3, event: 'ok' },
      { topic: 'gate', event: 'ok' },
      { event: 'ok' },
    ]);
    assert.equal(memory.get(KEY), undefined);
  });

  it('knows a notice that has come back by its topic, though its message was too long to keep that', () => {
    const topic = 't'.repeat(4090);
    start(0, STAYING);
    node.send(1, { topic });
    start(60, STAYING);
    wall.press('ok');
    assert.deepEqual(heard, [{ topic, event: 'ok' }]);
  });

  it('has no late end to report unless a countdown ran out during the stop', () => {
    start(0, COUNTDOWN);
    assert.equal(node.display.restorer.hasLateFinish, false);
    node.display.reportLateFinish();
    assert.deepEqual(heard, []);
  });

  it('brings back a Date as a time', () => {
    start(0, { ...STAYING, timeZone: 'UTC' });
    node.send(new Date(NOON_MS));
    start(60, { ...STAYING, timeZone: 'UTC' });
    assert.equal(wall.text, '12:00');
  });

  it('hurries a write only for a notice that has ended', () => {
    start(0, STAYING);
    for (const value of [1, 1, 2]) node.send(value);
    node.send(3, { topic: 'passing', showFor: 1 });
    node.act('withdraw');
    wall.clock.advance(2000);
    assert.deepEqual(writes, ['set', 'set', 'save']);
  });

  it('does not remember a notice that was refused', () => {
    start(0, STAYING);
    for (let topic = 0; topic < 17; topic++) node.send(1, { topic });
    assert.throws(() => node.send(1, { topic: 17 }), { code: 'TOO_MANY_NOTICES' });
    node.act('withdraw', { topic: 0 });
    assert.equal(memory.get(KEY).notices.length, 16);
  });

  it('starts empty from a damaged entry', () => {
    const gone = { topic: '', fields: [{ field: 'gone', value: 1 }], message: {} };
    const entries = [7, { notices: [null, {}, gone] }, { countdown: { endMs: 'x', message: {} } }];
    for (const entry of entries) {
      for (const properties of [STAYING, COUNTDOWN]) {
        memory.set(KEY, entry);
        start(0, properties);
        assert.deepEqual([wall.text, heard], ['', []]);
      }
    }
  });
});
