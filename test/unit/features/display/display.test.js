const assert = require('node:assert/strict');
const { withMessageWording } = require('../../../../dist/nodes/runtime/features');
const { Display } = require('../../../../dist/lib/features/display/display');
const {
  DISPLAY_EVENTS,
  readDisplaySettings,
} = require('../../../../dist/lib/features/display/options');
const { FOUR_DIGITS, testGlass } = require('../../../support/glass');
const { WallPanel } = require('../../../support/wall-panel');

const NOTICE = { layer: 'notice', noticeSeconds: 0 };
const COUNTDOWN = { format: 'countdown' };
const CLOCK = { format: 'clock', timeZone: 'UTC', blinkColon: false };

let wall;

function startWall() {
  wall = new WallPanel({ now: '2026-01-01T12:00:00Z' });
}

/** Like `rig.display`, with `statuses`: what its node would read after each change that it is told of. */
function add(properties, id = 'node') {
  const [events, statuses] = [[], []];
  const settingsOf = (change) =>
    readDisplaySettings(
      { events: DISPLAY_EVENTS, ...properties, ...change },
      wall.panel.screen.glass,
    );
  const listener = (event, { topic }) => events.push([topic, event].join(' ').trim());
  const display = new Display(id, wall.layers, settingsOf(), listener);
  const status = () => display.contents.map(({ rendering }) => rendering.text.trim()).join();
  display.changed.listen(() => statuses.push(status()));
  wall.clock.settle();
  return Object.assign(display, {
    events,
    statuses,
    status,
    send(payload, msg = {}) {
      withMessageWording(() => display.show(msg.field, payload, msg))();
      wall.clock.settle();
    },
    edit(change) {
      display.reconfigure(settingsOf(change), listener);
      wall.clock.settle();
    },
  });
}

const textNow = () => wall.textsAfter(0)[0];

/** How many more timers fire in this time than on an idle panel. */
function extraTimersWithin(ms) {
  const [busy, idle] = [wall, new WallPanel()].map(({ clock }) => {
    clock.advance(1000);
    const before = clock.timersFired;
    clock.advance(ms);
    return clock.timersFired - before;
  });
  return busy - idle;
}

describe('a display', () => {
  beforeEach(startWall);

  it('has the actions of its layer, and those of a countdown', () => {
    assert.deepEqual(
      [add({}).actions, add({ ...NOTICE, ...COUNTDOWN }).actions],
      [[], ['withdraw', 'pause', 'resume', 'cancel']],
    );
  });

  it('takes its value away when it moves to another layer, and uses the new one', () => {
    const node = add({});
    node.send(1);
    node.edit(NOTICE);
    const afterEdit = wall.text;
    node.send(2);
    wall.press('ok');
    assert.deepEqual([afterEdit, node.events], ['', ['ok']]);
  });

  it('keeps an ordinary value through an edit of its format', () => {
    const node = add({});
    node.send(1);
    node.edit({ format: 'number' });
    assert.deepEqual([wall.text, node.status()], ['1', '1']);
  });

  it('reports a passing value until its time is up, and then the one below', () => {
    const node = add({});
    node.send(1);
    node.send(2, { showFor: 2 });
    assert.deepEqual([node.status(), wall.textsAfter(2000), node.statuses], ['2', ['1'], ['1']]);
  });

  it('reports its latest message, also under a passing value', () => {
    const node = add({});
    node.send(2, { showFor: 2 });
    node.send(3);
    assert.deepEqual([wall.text, node.status()], ['2', '3']);
  });

  it('reports a passing value that outlasts the stale one below it', () => {
    const node = add({ staleSeconds: 1 });
    node.send(1);
    node.send(2, { showFor: 5 });
    wall.clock.advance(5000);
    assert.deepEqual(node.statuses, ['2', '----']);
  });

  it("is told of the end of each of its own fields, and of no other node's", () => {
    const [node, other] = [add({}), add({}, 'other')];
    node.send({ main: 1, heat: true }, { showFor: 9 });
    other.send(50, { field: 'level', showFor: 1 });
    wall.clock.advance(1000);
    const afterOther = [...node.statuses];
    other.send(5, { showFor: 1 });
    wall.clock.advance(1000);
    assert.deepEqual([afterOther, node.statuses.length, node.contents.length], [[], 1, 2]);
  });

  it('takes only its own passing values with it, and hears no more, when it is stopped', () => {
    const [node, other] = [add({}), add({}, 'other')];
    node.send(1, { showFor: 9 });
    other.send(true, { field: 'heat', showFor: 9 });
    node.stop();
    assert.deepEqual([textNow(), wall.read('heat')], ['', true]);
    other.send(2, { showFor: 1 });
    wall.clock.advance(2000);
    assert.deepEqual(node.statuses, []);
  });

  for (const [what, properties, msg] of [
    ['a value', {}, {}],
    ['a passing value', {}, { showFor: 9 }],
    ['a notice', NOTICE, {}],
  ]) {
    it(`blinks one field of ${what} on a message with no payload`, () => {
      const node = add(properties);
      node.send({ main: 1, heat: true }, msg);
      const icon = wall.watch(() => wall.read('heat'));
      node.send(undefined, { blink: true });
      assert.deepEqual([wall.textsAfter(250, 250), icon], [['', '1'], [true]]);
    });
  }

  it('shows a payload that comes with msg.blink', () => {
    add({}).send(1, { blink: true });
    assert.deepEqual(wall.textsAfter(0, 250), ['1', '']);
  });
});

describe('a clock', () => {
  beforeEach(startWall);

  it("notices within a second that the host's clock was set", () => {
    add(CLOCK);
    wall.clock.epochAtStartMs += 3600000;
    assert.deepEqual(wall.textsAfter(1000), ['13:00']);
  });

  it('changes on the minute as a page, and wakes for nothing else', () => {
    wall.clock.advance(20000 - wall.clock.nowMs);
    const node = add({ ...CLOCK, layer: 'page' });
    assert.deepEqual(wall.textsAfter(39999, 1), ['12:00', '12:01']);
    assert.deepEqual([extraTimersWithin(120000), node.statuses], [2, []]);
  });

  it('wakes each second as a page that shows seconds', () => {
    add({ ...CLOCK, layer: 'page', showSeconds: true });
    assert.equal(extraTimersWithin(10000), 10);
  });

  it('comes back at once after clear', () => {
    add(CLOCK);
    wall.act('clear');
    assert.equal(wall.text, '12:00');
  });

  it('runs on through an edit, and goes with its format', () => {
    const node = add(CLOCK);
    node.edit({ timeZone: 'Asia/Tokyo' });
    assert.deepEqual(wall.textsAfter(0, 60000), ['21:00', '21:01']);
    node.edit({ format: 'number' });
    assert.deepEqual([wall.text, extraTimersWithin(5000)], ['', 0]);
  });

  it('leaves its old field when it is moved to another', () => {
    const glass = testGlass([...FOUR_DIGITS, ...FOUR_DIGITS]);
    glass.fields.top = { type: 'text', cells: glass.fields.main.cells.splice(4) };
    wall.edit({ glass });
    add({ ...CLOCK, field: 'main' }).edit({ field: 'top' });
    assert.deepEqual([wall.text, wall.read('top')], ['', '12:00']);
  });

  it('takes no value as a page', () => {
    assert.throws(() => add({ ...CLOCK, layer: 'page' }).send(1), { code: 'BAD_PAYLOAD' });
  });

  it('keeps values off its field, but not notices', () => {
    wall.layers.values.reserveForClock(wall.panel.screen.glass.target('main'));
    assert.throws(() => add({}).send(1), { code: 'BAD_PAYLOAD' });
    add(NOTICE).send(2);
    assert.equal(wall.text, '2');
  });

  it('runs as a notice only from a message to its answer', () => {
    const node = add({ ...CLOCK, ...NOTICE });
    assert.deepEqual([wall.text, extraTimersWithin(60000)], ['', 0]);
    node.send('anything');
    assert.deepEqual(wall.textsAfter(0, 60000), ['12:01', '12:02']);
    node.edit({});
    assert.deepEqual(wall.textsAfter(60000), ['12:03']);
    wall.press('ok');
    assert.deepEqual([wall.text, extraTimersWithin(60000)], ['', 0]);
  });
});

describe('a countdown', () => {
  beforeEach(startWall);

  it('takes its actions as a payload too, and no reading cancels it', () => {
    const node = add(COUNTDOWN);
    const texts = [60, ' Pause', 'resume', 'unavailable'].flatMap((payload) => {
      node.send(payload);
      return wall.textsAfter(10000);
    });
    assert.deepEqual([texts, node.events], [['0:50', '0:50', '0:40', ''], []]);
  });

  it('ignores a pause or a resume that does not apply', () => {
    const node = add(COUNTDOWN);
    for (const action of ['pause', 'resume']) node.send(action);
    assert.deepEqual(wall.textsAfter(1000), ['']);
    node.send(60);
    node.send('resume');
    assert.deepEqual(wall.textsAfter(10000), ['0:50']);
    for (const action of ['pause', 'pause']) node.send(action);
    assert.deepEqual([wall.textsAfter(60000), node.events], [['0:50'], []]);
    assert.equal(extraTimersWithin(10000), 0);
  });

  it('finishes on a 0 only while it runs, and not on an end time in the past', () => {
    const node = add(COUNTDOWN);
    for (const payload of [0, 60, '2026-01-01T11:00:00Z']) node.send(payload);
    assert.deepEqual([wall.textsAfter(1000), node.events], [['0:00'], []]);
    node.send(60, { topic: 'egg' });
    node.send(0);
    assert.deepEqual(node.events, ['egg finished']);
  });

  it('finishes at its end time, and not before', () => {
    const node = add(COUNTDOWN);
    node.send('2026-01-01T12:00:20Z');
    assert.deepEqual([wall.textsAfter(19999), node.events], [['0:01'], []]);
    assert.deepEqual([wall.textsAfter(1), node.events], [['0:00'], ['finished']]);
  });

  it('ends on 0:00 after a pause', () => {
    const node = add(COUNTDOWN);
    for (const payload of [5, 'pause', 'resume']) node.send(payload);
    assert.deepEqual(wall.textsAfter(5000), ['0:00']);
  });

  it('runs on after a bad payload', () => {
    const node = add(COUNTDOWN);
    node.send(60);
    assert.throws(() => node.send(1e8), { code: 'BAD_PAYLOAD', message: /countdown's seconds/ });
    assert.deepEqual(wall.textsAfter(1000), ['0:59']);
  });

  it('stays paused when its end time is sent again, and takes that again after a cancel', () => {
    const node = add(COUNTDOWN);
    const end = '2026-01-01T12:01:00Z';
    for (const payload of [end, 'pause', end]) node.send(payload);
    assert.deepEqual(wall.textsAfter(10000), ['1:00']);
    for (const payload of ['cancel', end]) node.send(payload);
    assert.equal(wall.text, '0:50');
  });

  it("finishes within a second when the host's clock is set past its end time", () => {
    const node = add(COUNTDOWN);
    node.send('2026-01-01T12:30:00Z');
    wall.clock.epochAtStartMs += 3600000;
    assert.deepEqual([wall.textsAfter(1000), node.events], [['0:00'], ['finished']]);
  });

  it('wakes once a second for a time span, and not at all when it is over', () => {
    const node = add(COUNTDOWN);
    node.send(20);
    assert.equal(extraTimersWithin(10000), 10);
    wall.clock.advance(10000);
    assert.equal(extraTimersWithin(10000), 0);
  });

  it('changes on the whole seconds before its end, and tells its node', () => {
    const node = add({ ...COUNTDOWN, staleSeconds: 0.2 });
    node.send(2.5);
    assert.deepEqual(wall.textsAfter(499, 1, 1000, 6000), ['0:03', '0:02', '0:01', '0:00']);
    assert.deepEqual([...new Set(node.statuses)], ['0:03', '0:02', '0:01', '0:00']);
    node.send('cancel');
    assert.equal(node.statuses.at(-1), '');
  });

  for (const [what, end] of [
    ['is stopped', (node) => node.stop()],
    ['gets another format', (node) => node.edit({ format: 'number' })],
  ]) {
    it(`leaves no picture and no timer when its node ${what}`, () => {
      const node = add(COUNTDOWN);
      node.send(5);
      end(node);
      assert.deepEqual([textNow(), extraTimersWithin(10000), node.events], ['', 0, []]);
    });
  }

  it('is hidden as a page while it is paused', () => {
    const node = add({ ...COUNTDOWN, layer: 'page' });
    node.send(60);
    node.send('pause');
    assert.equal(wall.text, '');
  });

  it('stays as a notice to its end, whatever its Show for and its topic', () => {
    const node = add({ ...COUNTDOWN, layer: 'notice', noticeSeconds: 1 });
    node.send(30, { topic: 'a' });
    node.send(10, { topic: 'b' });
    node.send('pause');
    assert.deepEqual(wall.textsAfter(20000), ['0:10']);
    node.send('resume');
    assert.deepEqual(wall.textsAfter(9000, 1000), ['0:01', '']);
    assert.deepEqual(node.events, ['a withdrawn', 'b finished', 'b expired']);
  });

  for (const [event, end] of [
    ['ok', () => wall.press('ok')],
    ['withdrawn', (node) => node.send('cancel')],
    ['withdrawn', (node) => node.act('withdraw', {})],
    ['withdrawn', (node) => node.edit({ format: 'number' })],
  ]) {
    it(`never finishes once its notice has ended as ${event}`, () => {
      const node = add({ ...COUNTDOWN, ...NOTICE });
      node.send(5);
      end(node);
      assert.deepEqual([wall.textsAfter(10000), node.events], [[''], [event]]);
    });
  }

  it('posts no notice for a 0', () => {
    const node = add({ ...COUNTDOWN, ...NOTICE });
    node.send(0);
    assert.deepEqual([wall.text, node.events], ['', []]);
  });

  it('does not run unseen when its notice is refused', () => {
    const [crowd, node] = [add(NOTICE, 'crowd'), add({ ...COUNTDOWN, ...NOTICE })];
    for (let topic = 0; topic <= 16; topic++) crowd.send(topic, { topic });
    assert.throws(() => node.send(5), { code: 'TOO_MANY_NOTICES', message: /^16 notices/ });
    wall.clock.advance(10000);
    assert.deepEqual(node.events, []);
  });
});

describe("a display's notices", () => {
  beforeEach(startWall);

  it('are reported until the latest has ended', () => {
    const node = add(NOTICE);
    node.send(1, { topic: 'a' });
    node.send(2, { topic: 'b' });
    wall.press('ok', 'ok');
    assert.deepEqual(node.statuses, ['2', '']);
  });

  it('are counted by their node, and a refused one changes nothing', () => {
    const [node, other] = [add(NOTICE), add(NOTICE, 'other')];
    other.send(99);
    for (let topic = 1; topic <= 16; topic++) node.send(topic, { topic });
    assert.throws(() => node.send(17, { topic: 17 }), { code: 'TOO_MANY_NOTICES' });
    assert.deepEqual([wall.layers.notices.countOf('node'), node.status()], [16, '16']);
  });

  it('never push out an urgent one', () => {
    const node = add({ ...NOTICE, priority: 'urgent' });
    for (let topic = 0; topic <= 16; topic++) node.send(topic, { topic });
    assert.throws(() => node.send(17, { topic: 17 }), { code: 'TOO_MANY_NOTICES' });
  });

  it('lose the oldest for good when an urgent one needs its place', () => {
    const [node, alarm] = [add(NOTICE), add({ ...NOTICE, priority: 'urgent' }, 'alarm')];
    for (let topic = 0; topic <= 16; topic++) node.send(topic, { topic });
    alarm.send(99);
    wall.press('ok');
    assert.deepEqual([wall.text, node.events], ['1', ['0 withdrawn']]);
  });

  it('give ok back when the last has ended', () => {
    add(NOTICE).send(1);
    wall.press('ok', 'ok');
    assert.deepEqual(wall.keys, ['down ok', 'up ok']);
  });

  it('do not scroll for longer because something below them changes', () => {
    const node = add({ layer: 'notice', noticeSeconds: 1 });
    node.send('H12345');
    for (let count = 0; count < 10; count++) {
      add({}, 'other').send(count, { showFor: 1 });
      wall.clock.advance(500);
    }
    assert.deepEqual(node.events, ['expired']);
  });

  it('go with their own node only', () => {
    const [node, other] = [add(NOTICE), add(NOTICE, 'other')];
    node.send(1);
    other.send(2);
    node.stop();
    assert.deepEqual([textNow(), other.events], ['2', []]);
  });

  it('refuse a topic that is no text', () => {
    assert.throws(() => add(NOTICE).send(1, { topic: [] }), {
      message: /^msg\.topic .*a short text or a number/,
    });
  });

  it('are listed for the sidebar, with the time that each has left', () => {
    const [node, alarm] = [add(NOTICE), add({ ...NOTICE, priority: 'urgent' }, 'alarm')];
    node.send(1, { topic: 'a', showFor: 5 });
    node.send(2, { topic: 'b' });
    wall.clock.advance(2000);
    alarm.send(3, { showFor: 9 });
    const endsAtMs = wall.clock.monotonicMs() + 9000;
    assert.deepEqual(wall.layers.entries(), [
      { kind: 'urgent', owner: 'alarm', text: '3', isShowing: true, endsAtMs },
      { kind: 'notice', owner: 'node', text: '1', isShowing: false, leftMs: 3000 },
      { kind: 'notice', owner: 'node', text: '2', isShowing: false },
    ]);
  });

  it('own ok and back while they can be seen, and no other key', () => {
    const owners = () => ['ok', 'back', 'up'].map((key) => wall.layers.ownerOfKey(key));
    const own = { kind: 'notice', owner: 'node' };
    const node = add(NOTICE);
    node.send(1);
    assert.deepEqual(owners(), [own, own, undefined]);
    wall.act('off');
    wall.press('ok');
    assert.deepEqual([owners(), node.events], [[undefined, undefined, undefined], []]);
  });

  it('take ok from an open menu if they are urgent', () => {
    const menu = wall.menu({ items: [{ topic: 'door', type: 'action' }, { topic: 'b' }] });
    const alarm = add({ ...NOTICE, priority: 'urgent' });
    wall.press('ok');
    alarm.send(1);
    wall.press('ok');
    assert.deepEqual([alarm.events, menu.sent], [['ok'], []]);
  });

  it('wake the glass when the next one comes up, and for no other end', () => {
    const node = add(NOTICE);
    for (const topic of [1, 2, 3]) node.send(topic, { topic });
    wall.show(0);
    const texts = [3, 1, 2].map((topic) => {
      wall.act('standby');
      node.act('withdraw', { topic });
      return textNow();
    });
    assert.deepEqual(texts, ['', '2', '']);
  });

  it('lose a field that the glass has lost, and end with their last', () => {
    const node = add({ ...NOTICE, icons: ['heat'] });
    node.send({ main: 1, level: 50 });
    const dropField = (name) => {
      const fields = { ...wall.config.glass.fields };
      delete fields[name];
      wall.edit({ glass: { version: 1, fields } });
    };
    dropField('level');
    assert.deepEqual([wall.text, wall.read('heat'), node.events], ['1', true, []]);
    dropField('main');
    assert.deepEqual([wall.read('heat'), node.events], [false, ['withdrawn']]);
  });

  it('end once, and leave no timer, when the panel is closed', () => {
    const node = add({ layer: 'notice' });
    node.send(1);
    wall.panel.close('hold');
    assert.deepEqual([node.events, wall.clock.timers.size], [['withdrawn'], 0]);
  });
});
