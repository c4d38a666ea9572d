const assert = require('node:assert/strict');
const fc = require('fast-check');
const { readGestureSettings } = require('../../../../dist/lib/features/keys/options');
const { Gestures } = require('../../../../dist/lib/features/keys/gestures');
const { LAYOUTS } = require('../../../support/glass');
const { Rig } = require('../../../support/rig');

const ALL = ['click', 'double', 'hold', 'repeat', 'chord'];

/** A keypad with one listener. `heard` has "event name" for each event. */
function keypad(options, chip = {}) {
  const rig = new Rig({
    keyRows: 2,
    sdoPin: 25,
    keyNames: { 26: 'up', 27: 'down', 28: 'ok' },
    ...chip,
  });
  Object.assign(rig, { heard: [], events: [] });
  const gestures = new Gestures(
    readGestureSettings(options, rig.panel.keys.list),
    rig.clock,
    (event) => {
      rig.heard.push(`${event.event} ${event.name}`);
      rig.events.push({ ...event, atMs: rig.clock.nowMs });
    },
  );
  rig.panel.keys.free.listen((change) => gestures.take(change));
  rig.set = (isDown, numbers, thenMs) => {
    for (const number of numbers) rig.chip.keys.set(number, isDown);
    rig.clock.advance(thenMs);
  };
  return rig;
}

describe('gestures', () => {
  it('a click comes with the release, unless the node asks for doubles', () => {
    const [plain, patient] = [keypad({ events: ['click'] }), keypad({ events: ALL })];
    for (const rig of [plain, patient]) rig.tap(26, 100, 70);
    assert.deepEqual([plain.heard, patient.heard], [['click up'], []]);
    patient.clock.advance(1000);
    assert.deepEqual(
      [patient.heard, patient.events[0].atMs - plain.events[0].atMs],
      [['click up'], 350],
    );
  });

  for (const [options, gapMs, heard] of [
    [{ events: ALL }, 300, ['double up']],
    [{ events: ALL }, 450, ['click up', 'click up']],
    [{ events: ALL, doubleMs: 600 }, 450, ['double up']],
    [{ events: ['click'] }, 300, ['click up', 'click up']],
  ]) {
    it(`two presses ${gapMs} ms apart are ${heard} with ${JSON.stringify(options)}`, () => {
      const rig = keypad(options);
      rig.tap(26, 80, gapMs);
      rig.tap(26, 80, 1000);
      assert.deepEqual(rig.heard, heard);
    });
  }

  it('presses of two keys are no double', () => {
    const rig = keypad({ events: ALL });
    rig.tap(26);
    rig.tap(27, 100, 1000);
    assert.deepEqual(rig.heard, ['click up', 'click down']);
  });

  it('a hold comes once after 600 ms, repeats follow, and it is no click', () => {
    const rig = keypad({ events: [...ALL, 'release'] });
    rig.tap(26, 1000, 1000);
    assert.deepEqual(rig.heard, ['hold up', 'repeat up', 'repeat up', 'repeat up', 'release up']);
    // Each is seen at the first scan after it is due, and a scan takes 16.4 ms.
    [600, 600, 750, 900, 967].forEach((dueMs, index) =>
      assert.ok(rig.events[index].heldMs >= dueMs && rig.events[index].heldMs <= dueMs + 17),
    );
  });

  it('a press just short of a hold stays a click, although its release is noticed late', () => {
    const rig = keypad({ events: ['click', 'hold'] });
    rig.tap(26, 590, 1000);
    assert.deepEqual(rig.heard, ['click up']);
  });

  it('a long press is no click even on a node that does not ask for holds, and the times can be set', () => {
    const rig = keypad({ events: ['click', 'repeat'], holdMs: '200', repeatMs: '50' });
    rig.tap(26, 380, 1000);
    assert.deepEqual(rig.heard, new Array(4).fill('repeat up'));
  });

  it('a chord is sent once, in key order, and its keys neither click nor hold', () => {
    const rig = keypad({ events: ALL });
    rig.set(true, [28], 40);
    rig.set(true, [26], 40);
    rig.set(true, [27], 1000);
    rig.set(false, [26, 27, 28], 1000);
    assert.deepEqual(
      [rig.heard, rig.events[0].keys.map(({ number }) => number)],
      [['chord up+down+ok'], [26, 27, 28]],
    );
  });

  it('a brief chord counts too, and a filter can name one', () => {
    const rig = keypad({ events: ['chord', 'press'], keys: 'down+up' });
    for (const numbers of [
      [26, 28],
      [26, 27],
    ]) {
      rig.set(true, numbers, 40);
      rig.set(false, numbers, 500);
    }
    assert.deepEqual(rig.heard, ['chord up+down']);
  });

  it('a key lost to a fault is released, and is no click', () => {
    const rig = keypad({ events: ['release', 'click'] });
    rig.set(true, [26], 100);
    rig.panel.chip.connection.driver.fail(new Error('gone'));
    assert.deepEqual(rig.heard, ['release up']);
  });

  it('ambiguous keys are held back, and keys already down stay down', () => {
    const rig = keypad({ events: ['press', 'release'] });
    rig.set(true, [26, 27], 100);
    rig.set(true, [21], 100);
    assert.deepEqual(rig.heard.splice(0), ['press up', 'press down']);
    rig.set(false, [27], 100);
    assert.deepEqual(rig.heard, ['release down', 'press KD21']);
  });

  it('with diodes, all four corners count', () => {
    const rig = keypad({}, { keyDiodes: true });
    rig.set(true, [21, 22, 26, 27], 100);
    assert.equal(rig.heard.length, 4);
  });

  it('a few milliseconds of bounce give one press and one release', () => {
    const rig = keypad({ events: ['press', 'release'] });
    for (const isDown of [true, false])
      for (const ms of [1, 2, 1, 3, 1, 1, 300])
        rig.set(ms === 2 || ms === 3 ? !isDown : isDown, [26], ms);
    assert.deepEqual(rig.heard, ['press up', 'release up']);
  });

  it('no bounce leaves a key stuck', () => {
    const changes = fc.array(
      fc.tuple(
        fc.constantFrom(21, 22, 26, 27),
        fc.boolean(),
        fc.constantFrom(0.3, 2, 9, 17, 40, 70),
      ),
      { maxLength: 60 },
    );
    fc.assert(
      fc.property(changes, fc.constantFrom('', 25), (bounces, sdoPin) => {
        const rig = keypad({ events: ['press', 'release'] }, { sdoPin });
        for (const [number, isDown, ms] of bounces) rig.set(isDown, [number], ms);
        rig.set(false, [21, 22, 26, 27], 150);
        for (const number of [21, 22, 26, 27])
          assert.match(
            rig.events
              .filter(({ key }) => key.number === number)
              .map(({ event }) => event[0])
              .join(''),
            /^(pr)*$/,
          );
      }),
      { seed: 26, numRuns: 150 },
    );
  });

  it('an unknown event or key is refused', () => {
    assert.throws(() => keypad({ events: ['tap'] }), {
      code: 'BAD_SETTING',
      message: /"tap". Allowed: "press"/,
    });
    assert.throws(() => keypad({ keys: 'up+left' }), { code: 'UNKNOWN_KEY', message: /"left"/ });
  });
});

describe('standby after idle time', () => {
  const idler = (chip) =>
    keypad({ events: ['press', 'click'] }, { ...LAYOUTS[0].chip, standbySeconds: 10, ...chip });

  it('counts from the last key and not from messages, and a key wakes the panel', () => {
    const rig = idler();
    rig.clock.advance(9000);
    rig.tap(26);
    rig.clock.advance(9000);
    assert.equal(rig.show(1), '   1');
    rig.clock.advance(1100);
    assert.deepEqual([rig.show(2), rig.chip.fields.BU], ['    ', 7]);
    rig.tap(27);
    assert.deepEqual(
      [rig.read(), rig.heard.slice(2), rig.events[2].standby],
      ['   2', ['press down', 'click down'], true],
    );
  });

  it('can swallow the whole press that wakes it, and only that one', () => {
    const rig = idler({ swallowWakeKey: true });
    rig.clock.advance(10000);
    rig.tap(26);
    assert.deepEqual([rig.heard, rig.chip.fields.BU], [[], 0]);
    rig.tap(26);
    assert.deepEqual(rig.heard, ['press up', 'click up']);
  });
});
