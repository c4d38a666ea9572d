const assert = require('node:assert/strict');
const fc = require('fast-check');
const { presetGlass } = require('../../..');
const { readDuration } = require('../../../dist/lib/values/span');
const { readFormatSettings } = require('../../../dist/lib/glass/options');
const { readMoment } = require('../../../dist/lib/values/time');
const { SEVEN, testGlass } = require('../../support/glass');
const { Rig } = require('../../support/rig');

const digits = (count, cell = `${SEVEN} dp`) => testGlass(Array(count).fill(cell));
const SIX = digits(6);
const EIGHT = digits(8);

/** Each case is a payload, options, what the status says, and a glass if not the four digits. */
function itShows(common, cases) {
  for (const [payload, options, text, glass = testGlass()] of cases) {
    it(`shows ${String(payload)} with ${JSON.stringify(options)} as ${text}`, () => {
      const rig = new Rig({ glass });
      rig.show(payload, { ...common, ...options });
      const { rendering } = rig.shown[0];
      assert.equal([rendering.text, rendering.remark].join(' ').trim(), text);
    });
  }
}

function itRefuses(options, payloads) {
  it(`refuses ${payloads.map(String).join(', ')}`, () => {
    for (const payload of payloads)
      assert.throws(() => new Rig({ glass: testGlass() }).show(payload, options), {
        code: 'BAD_PAYLOAD',
      });
  });
}

describe('a unit', () => {
  itShows({}, [
    [-1.234, { unit: 'kW' }, '-1.234 unitLeftOff', SIX],
    [-1.234, { unit: 'kW' }, '-1.234 kW', EIGHT],
    [12, { unit: 'W' }, '12 W'],
    [1.25, { unit: 'A' }, '1.25 unitLeftOff'],
    [230, { unit: 'V' }, '230V'],
    [21.5, { unit: '°C' }, '22°C'],
    [1234, { unit: '°C' }, '1234 unitLeftOff'],
    ['12kW', {}, '12 unitLeftOff'],
    ['1,234.5W', {}, '1234.5 W', EIGHT],
    ['12A', { unit: 'A' }, '12 A'],
    ['12A', {}, '12A'],
    ['2,033', { unit: 'kW' }, '2.033 ambiguous'],
  ]);

  it('never touches the number with a letter that is within a stroke of a digit', () => {
    const rig = new Rig({ glass: testGlass() });
    for (const unit of 'ABEGHIKNOQSUWXYZabegklqsxyz') {
      rig.show(12, { unit });
      assert.equal(rig.shown[0].rendering.text, `12 ${unit}`);
    }
  });

  it('touches the number on fourteen segments, where letters look like letters', () => {
    const rig = new Rig({ glass: digits(4, 'a b c d e f g1 g2 h j k l m n dp') });
    rig.show(1.25, { unit: 'A' });
    assert.equal(rig.shown[0].rendering.text, '1.25A');
  });
});

describe('scale and offset', () => {
  itShows({}, [
    [12470, { scale: 0.001 }, '12.47', EIGHT],
    ['12470', { scale: '0.001' }, '12.47', EIGHT],
    [12470n, { scale: 0.001, format: 'text' }, '12.47', EIGHT],
    [3, { scale: 0.1 }, '0.3', EIGHT],
    [1005, { scale: 0.001, decimals: 2 }, '1.01'],
    [100, { scale: 1.8, offset: 32 }, '212'],
    [273.1, { offset: -273.15 }, '-0.05', EIGHT],
    [5e7, { scale: -1e-7 }, '-5'],
    ['12470 W', { scale: 0.001, unit: 'kW' }, '12.47 kW', EIGHT],
    ['12470 W', { scale: 0.001 }, '12.47', EIGHT],
    ['21.5 °C', { offset: -1 }, '20.5°C', EIGHT],
    [null, { offset: 5 }, '---- noValue'],
    ['None', { offset: 5 }, '---- noValue'],
    [Infinity, { scale: 0.5 }, '---- tooBig'],
    ['OPEn', { scale: 2 }, 'OPEn'],
    [298000, { scale: 0.001, format: 'duration' }, '4:58'],
    ['4:58', { scale: 0.001, format: 'duration' }, '4:58'],
  ]);

  it('fills a bar by the scaled level', () => {
    const rig = new Rig({ glass: testGlass() });
    assert.equal(rig.show(0.75, { field: 'level', scale: 100 }), 3);
    assert.equal(rig.show(Infinity, { field: 'level', scale: -1 }), 0);
  });

  it('refuses settings that make no sense', () => {
    for (const stored of [
      { scale: 'x' },
      { offset: Infinity },
      { dateOrder: 'ymd' },
      { spanUnit: 'days' },
    ])
      assert.throws(() => readFormatSettings(stored), { code: 'BAD_SETTING' });
  });
});

describe('a time span', () => {
  itShows({ format: 'duration' }, [
    [100, {}, '1:40'],
    [6000, {}, '1h40'],
    [100, { spanUnit: 'minutes' }, '1h40'],
    ['2:05', { spanUnit: 'hours' }, '2h05'],
    [45000, {}, '12h'],
    [1500, {}, '25m', digits(3)],
    [30, {}, '---- tooBig', digits(2)],
    ['0T00:04:58', {}, '4:58'],
    ['2T03:04:58', {}, '51h04', digits(5)],
  ]);
  itRefuses({ format: 'duration' }, ['1T04:58', '1:60', -1, '5 kg']);
  itRefuses({ format: 'duration' }, ['P', 'PT', 'P1DT', 'P1M', 'P1Y', 'PT1.2.3S', 'PT5']);
  itShows({ format: 'duration' }, [
    [5999, {}, '99:59'],
    [3599, {}, '59:59', EIGHT],
    [3600, {}, '1:00:00', EIGHT],
    ['99:59:59', {}, '99:59:59', EIGHT],
    ['100:05:00', {}, '100h05', EIGHT],
    [1000, { spanUnit: 'hours' }, '41d', EIGHT],
    [100, { spanUnit: 'hours' }, '4d', digits(3)],
    [9900, {}, '2h45', digits(8, SEVEN)],
  ]);

  for (const [payload, format, reading] of [
    ['54:37:15', 'duration', '54.37.15'],
    [9900, 'duration', '2.45.00'],
    ['PT10M', 'duration', '10.00'],
    [124 * 86400, 'duration', '124d'],
    ['12:34', 'auto', '12.34'],
    ['12:34:56', 'text', '12.34.56'],
  ]) {
    it(`${payload} reads ${reading} on an LED&KEY`, () =>
      assert.equal(new Rig({ board: 'tm1638-led-key' }).show(payload, { format }).trim(), reading));
  }

  it('is read in ISO 8601', () => {
    assert.deepEqual(
      ['P1W', 'P1DT2H3M4.5S', ' pt1,5h ', 'PT0S'].map((text) => readDuration(text, 'minutes')),
      [604800, 93784.5, 5400, 0],
    );
  });

  it('counts only a bare number, or two parts, in the span unit', () => {
    assert.equal(readDuration(1.13, 'hours'), 4068);
    assert.equal(readDuration('1.5', 'minutes'), 90);
    assert.equal(readDuration('1:25', 'minutes'), 5100);
    assert.equal(readDuration('1:25'), 85);
    assert.equal(readDuration('90 s', 'hours'), 90);
    assert.equal(readDuration('0:01:25', 'hours'), 85);
    assert.equal(readDuration('1 day, 0:00:05'), 86405);
  });
});

describe('a time', () => {
  itShows({ format: 'time', timeZone: 'Asia/Tokyo' }, [
    [30600, {}, '08:30'],
    ['30600', {}, '08:30'],
    [0, {}, '00:00'],
    [86399.9, { showSeconds: true }, '23:59:59', SIX],
    [86400, {}, '09:01'],
  ]);
});

describe('a date', () => {
  const DAY = '2026-12-21T20:00:00Z';
  itShows({ format: 'date', timeZone: 'UTC' }, [
    [DAY, {}, '21.12'],
    [DAY, { dateOrder: 'mdy' }, '12.21'],
    [DAY, {}, '21.12.26', SIX],
    [DAY, {}, '21.12.2026', EIGHT],
    [DAY, { showWeekday: true }, 'Mon 21.12', EIGHT],
    [DAY, { showWeekday: true }, 'Mo 21.12', digits(7)],
    [DAY, { showWeekday: true }, '21.12'],
    [DAY, { timeZone: 'Asia/Tokyo' }, '22.12'],
    [new Date(DAY), {}, '21.12', presetGlass('lumex-lcd-s401m16kr')],
    [1797883200, {}, '21.12'],
    ['2027-01-05', { timeZone: 'America/Los_Angeles' }, '05.01'],
    [DAY, {}, '21-12', digits(5, SEVEN)],
    [DAY, {}, '2112', digits(4, SEVEN)],
    [DAY, {}, '---- tooBig', digits(3)],
  ]);
  itRefuses({ format: 'date' }, ['08:30', 30600, '2027-02-30', 1e17, true]);
});

describe('a moment', () => {
  for (const [value, timeZone, utc] of [
    ['2027-01-05 10:10', 'Europe/Berlin', '2027-01-05T09:10Z'],
    ['2027-07-05 9:10:05.5', 'Europe/Berlin', '2027-07-05T07:10:05.5Z'],
    ['2027-03-28 01:59', 'Europe/Berlin', '2027-03-28T00:59Z'],
    ['2027-03-28 02:30', 'Europe/Berlin', '2027-03-28T01:30Z'],
    ['2027-03-28 03:00', 'Europe/Berlin', '2027-03-28T01:00Z'],
    ['2027-10-31 02:30', 'Europe/Berlin', '2027-10-31T00:30Z'],
    ['2027-10-31 03:00', 'Europe/Berlin', '2027-10-31T02:00Z'],
    ['2027-01-05T10:10', 'America/St_Johns', '2027-01-05T13:40Z'],
    ['2027-01-05T10:10:00+0200', 'Asia/Tokyo', '2027-01-05T08:10Z'],
    ['1797883200', 'Asia/Tokyo', '2026-12-21T20:00Z'],
    [1797883200000, '', '2026-12-21T20:00Z'],
  ])
    it(`reads ${value} in ${timeZone || "the host's zone"}`, () =>
      assert.equal(readMoment(value, timeZone), Date.parse(utc)));

  it("takes text in the host's zone when none is set", () =>
    assert.equal(readMoment('2027-07-05 10:10', ''), new Date(2027, 6, 5, 10, 10).getTime()));

  it('is not a time span, or a day that does not exist', () => {
    for (const value of [300, '4:59', '', null, {}, '2027-13-01 10:00', Infinity, new Date(NaN)])
      assert.equal(readMoment(value, 'Europe/Berlin'), undefined);
  });

  it('is one at which the clocks of the zone show the text', () => {
    const zones = fc.constantFrom('America/New_York', 'Australia/Lord_Howe', 'Pacific/Chatham');
    fc.assert(
      fc.property(fc.integer({ min: 1e9, max: 2e9 }), zones, (seconds, timeZone) => {
        const onClocks = (epochMs) => new Date(epochMs).toLocaleString('sv-SE', { timeZone });
        const text = onClocks(1000 * seconds);
        assert.equal(onClocks(readMoment(text, timeZone)), text);
      }),
      { seed: 1 },
    );
  });
});

describe('an icon', () => {
  itShows({ field: 'heat' }, [
    ...[100, 0.5, '100', '40%', 2n, 'open', 'Home', 'heating'].map((state) => [state, {}, 'on']),
    ...[0, -3, '0.0', 'closed', 'not_home', 'idle'].map((state) => [state, {}, 'off']),
    ['None', {}, 'off noValue'],
    [1, { offset: -40 }, 'on'],
  ]);
  itRefuses({ field: 'heat' }, ['ajar']);
});
