const assert = require('node:assert/strict');
const { presetGlass } = require('../../../..');
const { readFormatSettings } = require('../../../../dist/lib/glass/options');
const { LAYOUTS, SEVEN, testGlass } = require('../../../support/glass');
const { Rig, litOn } = require('../../../support/rig');

const quietRig = (glass = testGlass()) => new Rig({ glass, refreshSeconds: 0 });
/** The reading after each of these waits. */
const readings = (rig, ...waitsMs) => waitsMs.map((ms) => rig.clock.advance(ms) ?? rig.read());

describe('scrolling', () => {
  it('moves whole cells with their dots, pauses at the start, and comes round again', () => {
    const rig = quietRig();
    assert.equal(rig.show('1.2.34.5A'), '1.2.34.');
    assert.deepEqual(readings(rig, 999, 1, ...new Array(9).fill(300)), [
      '1.2.34.',
      '2.34.5',
      '34.5A',
      '4.5A ',
      '5A  ',
      'A   ',
      '    ',
      '   1.',
      '  1.2.',
      ' 1.2.3',
      '1.2.34.',
    ]);
  });

  it('carries on when the same text comes again, and stops for a short one', () => {
    const rig = quietRig();
    rig.show('HELLO');
    rig.clock.advance(1000);
    assert.equal(rig.show('HELLO'), 'ELL0');
    rig.show('OFF');
    assert.equal(rig.clock.timers.size, 0);
  });

  it('can stop after one round', () => {
    const rig = quietRig();
    rig.show('HELLO', { scroll: 'once', scrollStepMs: 100, scrollPauseMs: 0 });
    assert.deepEqual([readings(rig, 100, 5000), rig.clock.timers.size], [['ELL0', 'HELL'], 0]);
  });
});

describe('blinking', () => {
  it('is by field and in software on a frame chip, until a message without it', () => {
    const rig = quietRig();
    rig.show(true, { field: 'heat' });
    rig.show(12, { blink: true });
    assert.deepEqual(
      [readings(rig, 249, 1, 250, 250), rig.read('heat')],
      [['  12', '    ', '  12', '    '], true],
    );
    assert.deepEqual([rig.show(13), rig.clock.timers.size], ['  13', 0]);
  });

  it('can be switched on what is already shown', () => {
    const rig = quietRig();
    rig.show(12);
    rig.show(undefined, { blink: true });
    assert.deepEqual(readings(rig, 250, 250), ['    ', '  12']);
  });

  it('is in hardware on the BU9798, with no traffic and no timer', () => {
    const rig = new Rig({ ...LAYOUTS[2].chip, refreshSeconds: 0 });
    rig.show(8);
    rig.show(true, { field: 'heat', blink: true });
    assert.deepEqual(
      [litOn(rig.chip, 'blinking'), rig.clock.timers.size],
      [LAYOUTS[2].chip.glass.fields.heat.segments, 0],
    );
    rig.show(true, { field: 'heat' });
    assert.deepEqual(litOn(rig.chip, 'blinking'), []);
  });
});

describe('showFor and staleSeconds', () => {
  it('go back to the latest ordinary value', () => {
    const rig = quietRig();
    rig.show(1);
    rig.show('HELP', { showFor: 2 });
    rig.show(2);
    assert.deepEqual(readings(rig, 1999, 1), ['HELP', '   2']);
  });

  it('show dashes once values stop, and not before', () => {
    const rig = quietRig();
    rig.show({ main: 1, heat: true }, { staleSeconds: 10 });
    rig.clock.advance(9000);
    rig.show(2, { staleSeconds: 10 });
    assert.deepEqual(
      [readings(rig, 9999, 1), rig.read('heat'), rig.show(3)],
      [['   2', '----'], false, '   3'],
    );
  });

  it('do not count a passing value as a sign of life, and end with clear', () => {
    const rig = quietRig();
    rig.show(1, { staleSeconds: 2 });
    rig.show('HELP', { showFor: 3, staleSeconds: 2 });
    assert.deepEqual(readings(rig, 2500, 500), ['HELP', '----']);
    rig.show(1, { staleSeconds: 2 });
    rig.show(2, { showFor: 1 });
    rig.act('clear');
    assert.deepEqual(readings(rig, 5000), ['    ']);
  });
});

describe('time', () => {
  const SUMMER = Date.UTC(2026, 6, 1, 7, 5, 9);
  const UTC = { format: 'time', timeZone: 'UTC' };
  for (const [payload, options, reading, glass] of [
    [SUMMER, UTC, '07:05'],
    [String(SUMMER), UTC, '07:05'],
    [new Date(SUMMER), { timeZone: 'Europe/Berlin' }, '09:05'],
    ['2026-01-01T07:05:00Z', { ...UTC, timeZone: 'Europe/Berlin' }, '08:05'],
    ['2026-01-01T23:30:00+02:00', UTC, '21:30'],
    ['2026-01-01 23:30', { ...UTC, timeZone: 'Asia/Tokyo' }, '23:30'],
    ['2026-01-01T00:10:00Z', UTC, '00:10'],
    ['00:10', { ...UTC, hour12: true }, '12:10'],
    ['13:10', { ...UTC, hour12: true }, ' 1:10'],
    [SUMMER, { ...UTC, showSeconds: true }, '07:05'],
    [SUMMER, { ...UTC, showSeconds: true }, '07:05:09', presetGlass('stc-demo-6digit')],
    [SUMMER, UTC, ' 07.05 ', presetGlass('ht1621-6digit-battery')],
    [SUMMER, UTC, ' 7:05', testGlass(['b c', `${SEVEN} colon`, SEVEN, SEVEN])],
    ['21:00', UTC, ' ---', testGlass(['b c', `${SEVEN} colon`, SEVEN, SEVEN])],
  ]) {
    it(`${JSON.stringify(payload)} reads "${reading}" with ${JSON.stringify(options)}`, () =>
      assert.equal(quietRig(glass).show(payload, options), reading));
  }

  it('refuses what is no time, and an unknown zone', () => {
    for (const payload of ['noon', '25:00', true, new Date(NaN), 1e20, '2026-13-45T10:00Z'])
      assert.throws(() => quietRig().show(payload, UTC), { code: 'BAD_PAYLOAD' });
    assert.throws(() => readFormatSettings({ timeZone: 'Mars/Olympus' }), {
      code: 'BAD_SETTING',
      message: /Mars\/Olympus/,
    });
  });

  it('runs by itself as a clock, with a blinking colon, and gives way to showFor', () => {
    const rig = quietRig();
    const clock = rig.display({ format: 'clock', timeZone: 'America/New_York' });
    assert.deepEqual(readings(rig, 0, 500, 500, 59000), ['07:00', '0700', '07:00', '07:01']);
    assert.throws(() => rig.show(5), { code: 'BAD_PAYLOAD', message: /showFor/ });
    rig.show(5, { showFor: 60 });
    assert.deepEqual(readings(rig, 59999, 1), ['   5', '07:02']);
    clock.stop();
    assert.deepEqual([readings(rig, 1000, 5000), rig.clock.timers.size], [['    ', '    '], 0]);
  });
});
