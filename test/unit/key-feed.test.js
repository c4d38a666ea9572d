const assert = require('node:assert/strict');
const { readGestureOptions } = require('../../dist/lib/keys/gesture-options');
const { KeyFeed } = require('../../dist/lib/keys/key-feed');
const { FakeBoard } = require('../support/fake-board');

for (const sdoPin of ['', 6]) {
  describe(`gestures on a real chip, SDO ${sdoPin ? 'watched' : 'polled'}`, () => {
    let board, rig, feed, heard;
    const listen = (events) => {
      const options = readGestureOptions({ events }, rig.panel.settings.keys);
      feed = new KeyFeed(rig.panel.keys, options, board.clock, ({ event, name }) =>
        heard.push(`${event} ${name}`),
      );
    };
    beforeEach(() => {
      board = new FakeBoard();
      rig = board.add({ keyRows: 1, enablePin: 5, sdoPin, keyNames: { 26: 'run' } });
      heard = [];
    });
    afterEach(() => board.remove());

    const ALL = ['press', 'release', 'click', 'hold'];
    const finger = (isDown, thenMs) => {
      rig.chip.keys.set(26, isDown);
      board.clock.advance(thenMs);
    };

    it('a short tap stays a click when the event loop is blocked for 700 ms', () => {
      listen([...ALL, 'repeat']);
      finger(true, 80);
      board.clock.block(40);
      rig.chip.keys.set(26, false);
      board.clock.block(660);
      board.clock.advance(200);
      assert.deepEqual(heard, ['press run', 'release run', 'click run']);
    });

    it('a key that is still down after the block is a hold', () => {
      listen(ALL);
      finger(true, 80);
      board.clock.block(700);
      board.clock.advance(60);
      finger(false, 200);
      assert.deepEqual(heard, ['press run', 'hold run', 'release run']);
    });

    it('two taps a second apart are no double, although the first release was noticed late', () => {
      listen(['click', 'double']);
      finger(true, 80);
      rig.chip.keys.set(26, false);
      board.clock.block(900);
      board.clock.advance(100);
      rig.tap(26, 80, 1000);
      assert.deepEqual(heard, ['click run', 'click run']);
    });

    it('a key let go in a long deploy gives its release, and no stale click', () => {
      listen(ALL);
      finger(true, 100);
      feed.pause();
      finger(false, 15000);
      feed.resume();
      assert.deepEqual(heard, ['press run', 'release run']);
    });

    it('a key held through an edit of its name and its SDO pin is one press, with its hold', () => {
      listen(ALL);
      finger(true, 100);
      feed.pause();
      board.clock.advance(700);
      board.chips[0].sdoPin = 4;
      rig.edit({ keyNames: { 26: 'go' }, sdoPin: 4 });
      feed.resume();
      board.clock.advance(100);
      finger(false, 200);
      assert.deepEqual(heard, ['press run', 'hold run', 'release run']);
    });

    for (const [ageMs, expected] of [
      [1800, ['press run', 'release run', 'click run']],
      [2200, []],
    ]) {
      it(`a tap ${ageMs} ms before the end of a deploy gives ${expected.length} events`, () => {
        listen(ALL);
        feed.pause();
        rig.tap(26, 100, ageMs);
        feed.resume();
        assert.deepEqual(heard, expected);
      });
    }

    it('repeats do not pile up in a deploy', () => {
      listen(['repeat']);
      feed.pause();
      finger(true, 5000);
      feed.resume();
      assert.deepEqual(heard, ['repeat run']);
    });

    it('a key held through a fault is released once, and not pressed again', () => {
      listen(ALL);
      finger(true, 100);
      rig.panel.connection.driver.fail(new Error('gone'));
      board.clock.advance(2000);
      finger(false, 200);
      rig.tap(26);
      assert.deepEqual(heard, [
        'press run',
        'release run',
        'press run',
        'release run',
        'click run',
      ]);
    });
  });
}
