const assert = require('node:assert/strict');
const { readGestureSettings } = require('../../../../dist/lib/features/keys/options');
const { KeyFeed } = require('../../../../dist/lib/features/keys/key-feed');
const { FakeBoard } = require('../../../support/fake-board');
const { WallPanel } = require('../../../support/wall-panel');

for (const sdoPin of ['', 6]) {
  describe(`gestures on a real chip, SDO ${sdoPin ? 'watched' : 'polled'}`, () => {
    let board, rig, feed, heard;
    const listen = (events) => {
      const options = readGestureSettings({ events }, rig.panel.keys.list);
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
      rig.panel.chip.connection.driver.fail(new Error('gone'));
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

describe('a key feed', () => {
  let wall, feed, heard;
  const optionsOf = (stored) =>
    readGestureSettings({ events: ['press', 'release'], ...stored }, wall.panel.keys.list);
  const note = ({ event, name }) => heard.push(`${event} ${name}`);
  const listen = (stored) => {
    feed = new KeyFeed(wall.panel.keys, optionsOf(stored), wall.clock, note);
  };
  const [ONE, TWO] = [17, 18];
  const finger = (key, isDown, thenMs = 200) => {
    wall.chip.keys.set(key, isDown);
    wall.clock.advance(thenMs);
  };
  beforeEach(() => {
    wall = new WallPanel();
    heard = [];
  });

  it("hears a menu's keys only once it is set to hear all", () => {
    wall.menu();
    listen();
    wall.press('up');
    const whileFree = [...heard];
    feed.reconfigure(optionsOf({ hears: 'all' }), note);
    wall.press('up');
    assert.deepEqual([whileFree, heard], [[], ['press up', 'release up']]);
  });

  it("gives the release of a menu's key after it is set to hear only free keys", () => {
    wall.menu();
    listen({ hears: 'all' });
    wall.clock.after(500, () => feed.reconfigure(optionsOf(), note));
    wall.hold('up', 1000);
    assert.deepEqual(heard, ['press up', 'release up']);
  });

  it('keeps its events through a second pause, and gives them once', () => {
    listen();
    feed.pause();
    wall.press('1');
    feed.pause();
    feed.resume();
    feed.resume();
    assert.deepEqual(heard, ['press 1', 'release 1']);
  });

  it('drops a key that the deploy has taken away, unless its press was heard', () => {
    listen({ events: ['press', 'hold', 'release'] });
    finger(ONE, true);
    feed.pause();
    wall.clock.advance(1000);
    finger(ONE, false);
    wall.press('2');
    feed.reconfigure(optionsOf({ keys: '3' }), note);
    feed.resume();
    assert.deepEqual(heard, ['press 1', 'hold 1', 'release 1']);
  });

  it('keeps a chord through a deploy', () => {
    listen({ events: ['chord'], keys: '1+2' });
    feed.pause();
    finger(ONE, true, 0);
    finger(TWO, true);
    feed.resume();
    assert.deepEqual(heard, ['chord 1+2']);
  });

  it('keeps the last repeat of each press, between its press and its release', () => {
    listen({ events: ['press', 'repeat', 'release'] });
    feed.pause();
    wall.hold('1', 1000);
    wall.hold('2', 1000);
    feed.resume();
    assert.deepEqual(heard, [
      'press 1',
      'repeat 1',
      'release 1',
      'press 2',
      'repeat 2',
      'release 2',
    ]);
  });

  it('gives nothing once it is stopped, not even a click that waited for a double', () => {
    listen({ events: ['click', 'double'] });
    wall.press('1');
    feed.stop();
    wall.press('2');
    wall.clock.advance(1000);
    assert.deepEqual(heard, []);
  });
});
