const assert = require('node:assert/strict');
const { Requests } = require('../../../../dist/lib/base/freshness');
const { readGestureSettings } = require('../../../../dist/lib/features/keys/options');
const { KeyFeed } = require('../../../../dist/lib/features/keys/key-feed');
const { attachMenu } = require('../../../../dist/lib/features/menu/attach');
const { Attachment } = require('../../../../dist/lib/panel/feature-host');
const { FakeBoard } = require('../../../support/fake-board');
const { testGlass } = require('../../../support/glass');
const { ManualClock } = require('../../../support/manual-clock');
const { WallPanel } = require('../../../support/wall-panel');

const QUESTION = { layer: 'notice', noticeSeconds: 0 };
const ITEMS = [
  { topic: 'door', type: 'action' },
  { topic: 'heat', initial: 20 },
];

/** `told` lists what the menu sends and raises. */
function addMenu({ panel }, stored) {
  const told = [];
  const menu = attachMenu(new Attachment('menu', panel), stored, {
    onChange: ({ topic, payload, event }) => told.push(`${event} ${topic} ${payload}`),
    onError: ({ code, message }, topic) => told.push(`${code} ${topic}: ${message}`),
  });
  return Object.assign(menu, { told });
}

const DOOR_OPENS = 'change door true';
const DOOR_TOO_LATE =
  'TOO_LATE door: The action "door" waited over 2 seconds, in a deploy or a stalled process, and was dropped.';

describe('a request', () => {
  for (const [ageMs, fate] of [
    [2000, 'delivered'],
    [2001, 'dropped'],
  ]) {
    it(`is ${fate} at the age of ${ageMs} ms`, () => {
      const [clock, waiting, fates] = [new ManualClock(), [], []];
      clock.advance(5000);
      new Requests(clock, (action) => waiting.push(action)).send({
        madeAtMs: 5000,
        deliver: () => fates.push('delivered'),
        drop: () => fates.push('dropped'),
      });
      clock.advance(ageMs);
      waiting[0]();
      assert.deepEqual(fates, [fate]);
    });
  }
});

describe("a request's time", () => {
  it('is known until its listener has heard it, even one that throws', () => {
    const heard = [];
    const requests = new Requests(new ManualClock(), undefined, (action) => heard.push(action));
    requests.send({ madeAtMs: -5, deliver: () => assert.equal(requests.madeAtMs, -5) });
    assert.throws(() => requests.send({ madeAtMs: -3, deliver: assert.fail }));
    const timesAfter = heard.map((action) => {
      action();
      return requests.madeAtMs;
    });
    assert.deepEqual(timesAfter, [-3, undefined]);
  });
});

describe('in a deploy', () => {
  let wall;
  beforeEach(() => {
    wall = new WallPanel();
    wall.clock.advance(10000);
  });

  for (const key of ['ok', 'back']) {
    for (const [waitMs, event] of [
      [1700, key],
      [2000, 'expired'],
    ]) {
      it(`a notice's ${key} ends as ${event} if the deploy goes on for ${waitMs} ms after the tap`, () => {
        const node = wall.display(QUESTION);
        node.send(1, { topic: 'door' });
        wall.duringDeploy(waitMs, () => wall.press(key));
        assert.deepEqual([node.events, wall.text], [[`door ${event}`], '']);
      });
    }
  }

  it('a notice that is withdrawn stays withdrawn, however long that takes', () => {
    const node = wall.display(QUESTION);
    node.send(1);
    wall.duringDeploy(6000, () => node.act('withdraw'));
    assert.deepEqual(node.events, ['withdrawn']);
  });

  for (const [waitMs, expected, fate] of [
    [2000, DOOR_OPENS, 'sent'],
    [2001, DOOR_TOO_LATE, 'dropped'],
  ]) {
    it(`a menu's action is ${fate} after ${waitMs} ms`, () => {
      const menu = addMenu(wall, { items: ITEMS });
      menu.act('open');
      wall.duringDeploy(waitMs, () => menu.act('ok'));
      assert.deepEqual(menu.told, [expected]);
    });

    it(`an action from afar is ${fate} after ${waitMs} ms, and a setting arrives`, () => {
      const menu = addMenu(wall, { items: ITEMS });
      const [door, heat] = menu.settings.items;
      wall.duringDeploy(waitMs, () => {
        menu.change(heat, 25);
        menu.change(door, true);
      });
      assert.deepEqual(menu.told, ['change heat 25', expected]);
    });
  }

  it('the wait before an action reached the menu counts too', () => {
    const menu = addMenu(wall, { items: ITEMS });
    const madeAtMs = wall.clock.monotonicMs() - 1500;
    wall.duringDeploy(501, () => menu.change(menu.settings.items[0], true, madeAtMs));
    assert.deepEqual(menu.told, [DOOR_TOO_LATE]);
  });
});

for (const sdoPin of ['', 6]) {
  describe(`in a frozen process, SDO ${sdoPin ? 'watched' : 'polled'}`, () => {
    const [OK, UP] = [26, 27];
    let board, rig;
    beforeEach(() => {
      board = new FakeBoard();
      const keyNames = { [OK]: 'ok', [UP]: 'up' };
      rig = board.add({ glass: testGlass(), keyRows: 1, enablePin: 5, sdoPin, keyNames });
      board.clock.advance(10000);
    });
    afterEach(() => board.remove());

    function tapWhileFrozen(key, frozenMs) {
      rig.chip.keys.set(key, true);
      board.clock.block(100);
      rig.chip.keys.set(key, false);
      board.clock.block(frozenMs - 100);
      board.clock.advance(300);
    }

    function listen() {
      const heard = [];
      const events = ['press', 'release', 'click'];
      const options = readGestureSettings({ events }, rig.panel.keys.list);
      new KeyFeed(rig.panel.keys, options, board.clock, ({ event }) => heard.push(event));
      return heard;
    }

    for (const [frozenMs, answer, action, gestures] of [
      [900, 'ok', DOOR_OPENS, ['press', 'release', 'click']],
      [2001, 'expired', DOOR_TOO_LATE, []],
    ]) {
      it(`an answer that waited ${frozenMs} ms ends its notice as ${answer}`, () => {
        const node = rig.display(QUESTION);
        node.send(1);
        tapWhileFrozen(OK, frozenMs);
        assert.deepEqual(node.events, [answer]);
      });

      it(`a menu's action that waited ${frozenMs} ms gives ${action.split(' ')[0]}`, () => {
        const menu = addMenu(rig, { items: ITEMS });
        rig.tap(OK);
        tapWhileFrozen(OK, frozenMs);
        assert.deepEqual(menu.told, [action]);
      });

      it(`a tap that waited ${frozenMs} ms gives ${gestures.length} key events, and the next tap all`, () => {
        const heard = listen();
        tapWhileFrozen(OK, frozenMs);
        rig.tap(OK);
        assert.deepEqual(heard, [...gestures, 'press', 'release', 'click']);
      });
    }

    it('a long stall is noticed, and a brief one costs no answer, whenever it begins', () => {
      const node = rig.display(QUESTION);
      for (let idleMs = 0; idleMs < 2000; idleMs += 50) {
        for (const frozenMs of [150, 2001]) {
          node.send(1);
          board.clock.advance(idleMs);
          tapWhileFrozen(OK, frozenMs);
        }
        assert.deepEqual(node.events.splice(0), ['ok', 'expired'], `after ${idleMs} ms`);
      }
    });

    it('a changed setting still arrives', () => {
      const menu = addMenu(rig, { items: [ITEMS[1]] });
      rig.tap(UP);
      tapWhileFrozen(OK, 29000);
      assert.deepEqual(menu.told, ['change heat 21']);
    });

    it('a key that is still held afterwards is pressed once', () => {
      const heard = listen();
      rig.chip.keys.set(OK, true);
      board.clock.block(29000);
      board.clock.advance(300);
      const whileHeld = [...heard];
      rig.chip.keys.set(OK, false);
      board.clock.advance(300);
      assert.deepEqual([whileHeld, heard], [['press'], ['press', 'release', 'click']]);
    });
  });
}

describe('the press that wakes the glass', () => {
  for (const swallowWakeKey of [true, false]) {
    it(`does not answer a question, with the waking key ${swallowWakeKey ? 'swallowed' : 'passed on'}`, () => {
      const wall = new WallPanel({ chip: { standbySeconds: 10, swallowWakeKey } });
      const node = wall.display(QUESTION);
      node.send(1);
      assert.deepEqual(wall.textsAfter(11000), ['']);
      wall.press('ok');
      assert.deepEqual([wall.text, node.events, wall.keys], ['1', [], []]);
      wall.press('ok');
      assert.deepEqual(node.events, ['ok']);
    });
  }

  it("does not run an open menu's action", () => {
    const wall = new WallPanel({ chip: { standbySeconds: 10 } });
    const menu = wall.menu({ items: [{ topic: 'door', type: 'action' }], timeoutSeconds: 0 });
    menu.act('open');
    wall.clock.advance(11000);
    wall.press('ok');
    assert.deepEqual(menu.sent, []);
    wall.press('ok');
    assert.equal(menu.sent.length, 1);
  });
});
