const assert = require('node:assert/strict');
const { attachContrast } = require('../../../../dist/lib/features/contrast/attach');
const { Attachment } = require('../../../../dist/lib/panel/feature-host');
const { readPortCommand } = require('../../../../dist/lib/panel/ports/command');
const { WallPanel } = require('../../../support/wall-panel');

const MINUTE_MS = 60000;
const NIGHT = { nightFrom: '22:00', nightTo: '07:00', timeZone: 'Europe/Berlin', nightLevel: 30 };

describe('a light', () => {
  let wall, light;
  function start(now, properties, memory) {
    wall = new WallPanel({ now, memory, chip: { sdoPin: 5 } });
    light = wall.light(properties);
  }
  const dutiesAfter = (...waitsMs) =>
    waitsMs.map((waitMs) => {
      wall.clock.advance(waitMs);
      return wall.duty;
    });

  it('has a true level, which is the lower of what was asked for and what idleness allows', () => {
    start(undefined, { idleSeconds: 10, idleLevel: 20, gamma: 2 });
    const level = () => wall.panel.ports.outputNamed('backlight').truePercent;
    light.send(33.33);
    assert.equal(level(), 33.3);
    wall.clock.advance(10000);
    assert.equal(level(), 20);
    const straight = { ...light.settings, gamma: 1 };
    wall.panel.ports.set('backlight', readPortCommand(50, {}, straight), () => undefined);
    assert.equal(level(), 50);
  });

  it('dims when idle, and wakes on a key, a notice, a wake and a level', () => {
    start(undefined, { idleSeconds: 10 });
    light.send(80);
    const wakers = [
      () => wall.press('5'),
      () => wall.display({ layer: 'notice' }).send(1),
      () => light.wake(),
      () => light.send(80),
    ];
    for (const wake of wakers) {
      assert.deepEqual(dutiesAfter(9000, 1000), [80, 20]);
      wake();
    }
  });

  it('is not turned on by idleness, by a key or by the night', () => {
    start('2026-01-01T20:59:00Z', { ...NIGHT, idleSeconds: 10, nightIdleLevel: 5 });
    light.send('off');
    const seen = wall.watch(() => wall.duty);
    wall.clock.advance(2 * MINUTE_MS);
    wall.press('5');
    assert.deepEqual(seen, [0]);
  });

  it('wakes dim at night, from a start at 02:00, and passes on the level asked for', () => {
    start('2026-01-01T01:00:00Z', { ...NIGHT, idleSeconds: 10 });
    const seen = wall.watch(() => wall.duty);
    light.send(90);
    wall.clock.advance(10000);
    wall.press('5');
    assert.deepEqual([seen, light.answers], [[0, 30, 0, 30], [90]]);
  });

  it('stays dim over midnight, and needs no key in the morning', () => {
    start('2026-01-01T20:59:00Z', NIGHT);
    light.send(90);
    assert.deepEqual(
      dutiesAfter(MINUTE_MS - 1, 1, 120 * MINUTE_MS, 420 * MINUTE_MS - 1, 1),
      [90, 30, 30, 30, 90],
    );
  });

  for (const [eve, hours] of [
    ['2026-03-28T21:00:00Z', 8],
    ['2026-10-24T20:00:00Z', 10],
  ]) {
    it(`has a night of ${hours} hours when the clocks change`, () => {
      start(eve, NIGHT);
      light.send(90);
      assert.deepEqual(dutiesAfter(0, hours * 60 * MINUTE_MS - 1, 1), [30, 30, 90]);
    });
  }

  it('ends a night once if its end comes twice', () => {
    start('2026-10-24T23:00:00Z', { ...NIGHT, nightTo: '02:30' });
    light.send(90);
    const seen = wall.watch(() => wall.duty);
    wall.clock.advance(240 * MINUTE_MS);
    assert.deepEqual(seen, [30, 90]);
  });

  it('lets a message decide the night until the next of its times', () => {
    start('2026-01-01T20:00:00Z', NIGHT);
    light.send(90);
    light.night.decide(true);
    assert.deepEqual(dutiesAfter(0, 599 * MINUTE_MS, MINUTE_MS), [30, 30, 90]);
  });

  it('gives the lowest level its least duty, and 0 none', () => {
    start(undefined, { minLevel: 10, gamma: 2 });
    const duties = [0.1, 50, 0].map((level) => {
      light.send(level);
      return wall.duty;
    });
    // Half way is a quarter of the 90% above the least: 32.5%, on the chip's step 83 of 256.
    assert.deepEqual(duties, [10, 32, 0]);
  });

  it('beeps a pattern', () => {
    start(undefined, { pulseSeconds: 0.2, pulseCount: 3, pulseGapSeconds: 0.1 });
    light.send(50);
    assert.deepEqual(dutiesAfter(199, 1, 100, 200, 100, 200, 5000), [50, 0, 50, 0, 50, 0, 0]);
  });

  it('remembers its level, but never a pulse', () => {
    start(undefined, { remember: true });
    light.send(40);
    light.send(90, { pulse: 60 });
    start(undefined, { remember: true }, wall.memory);
    assert.equal(wall.duty, 40);
  });

  it('has a contrast that is remembered likewise', () => {
    start();
    const steps = ['down', 'down'].map((change) => {
      start(undefined, {}, wall.memory);
      attachContrast(new Attachment('chip', wall.panel), { remember: true });
      return wall.panel.contrast.set(change).step;
    });
    // At 5 V the datasheet forbids the steps 1 to 4.
    assert.deepEqual(steps, [5, 6]);
  });
});
