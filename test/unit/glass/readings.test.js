const assert = require('node:assert/strict');
const fc = require('fast-check');
const { presetGlass } = require('../../..');
const { PRESET_NAMES } = require('../../../dist/lib/glass/presets');
const { LAYOUTS, testGlass } = require('../../support/glass');
const { Rig } = require('../../support/rig');

const BATTERY = presetGlass('ht1621-6digit-battery');
const LUMEX = presetGlass('lumex-lcd-s401m16kr');
const NUMBER = { format: 'number' };

describe('the glass reads as what was sent', () => {
  for (const [payload, reading, options = {}, glass = testGlass()] of [
    ['21.5 °C', ' 21.5°C', {}, BATTERY],
    ['21.5°C', ' 21.5°C', {}, BATTERY],
    ['21.5°C', ' 21.5°C', { format: 'text' }, BATTERY],
    ['4:59', ' 4:59', {}, LUMEX],
    ['21.5 °C', '22°C'],
    [12, '12 5', { unit: 's' }],
    [12, '12 9', { unit: 'g' }],
    [123, ' 123', { unit: 's' }],
    [2.25, ' 2.25', { unit: 's' }],
    ['12s', '12 5'],
    ['21.4', '21°C', { decimals: 0, unit: '°C' }],
    ['21,4 °C', ' 21°', { decimals: 0, unit: '°' }],
    ['70°F', '70°F', { unit: '°C' }],
    [1638969632, '13:20', { format: 'time', timeZone: 'UTC' }],
    ['1638969632.5', '13:20', { format: 'time', timeZone: 'UTC' }],
    [1638969632000, ' 13.20 ', { format: 'time', timeZone: 'UTC', showSeconds: true }, BATTERY],
    ['2,033', '2.033', NUMBER],
    ['2,033', '2033', { ...NUMBER, decimalMark: 'point' }],
    ['2,033', '2.033', { decimalMark: 'comma' }],
    ['2.033', '2033', { ...NUMBER, decimalMark: 'comma' }],
    ['21,5', ' 21.5', { ...NUMBER, decimalMark: 'point' }],
    ['21.5 °C', ' 21.5', NUMBER],
    ['87%', '  87', NUMBER],
    ['87%', 3, { field: 'level' }],
    ['21.5 °C', 1, { field: 'level' }],
    ['nan', '----', NUMBER],
    ['None', '----', NUMBER],
    ['None', 0, { field: 'level' }],
    ['none', 'non?'],
    [Buffer.from('On\0\0\0\0\0\0'), '0n  '],
    ['On      ', '0n  '],
    ['00E123', '00E1'],
    ['1234F', '1234'],
    ['1\n2', '1 2 '],
    ['10.100.200.250', '10.10'],
    ['{"main": 42}', '  42'],
    [Buffer.from('{"heat": true, "main": "Lo"}'), 'Lo  '],
  ]) {
    it(`${JSON.stringify(String(payload))} reads "${reading}" with ${JSON.stringify(options)}`, () => {
      assert.equal(new Rig({ glass }).show(payload, options), reading);
    });
  }

  it('does not scroll a short text away for its padding', () => {
    const rig = new Rig({ glass: testGlass() });
    for (const padded of [Buffer.from('On\0\0\0\0\0\0'), 'On\0\0\0\0\0\0', 'On      ']) {
      rig.show(padded);
      rig.clock.advance(2000);
      assert.equal(rig.read(), '0n  ');
    }
  });

  it('scrolls JSON text that names no field', () => {
    const rig = new Rig({ glass: testGlass() });
    rig.show('{"A": 1}');
    assert.equal(rig.shown[0].rendering.text, '{"A": 1}');
  });

  it('says why it shows dashes, and when a comma is ambiguous', () => {
    const rig = new Rig({ glass: testGlass() });
    const remarkOn = (payload, options) =>
      [rig.show(payload, options), rig.shown[0].rendering.remark][1];
    assert.deepEqual(
      [
        remarkOn(12345),
        remarkOn('unknown'),
        remarkOn('2,033', NUMBER),
        remarkOn('0,033', NUMBER),
        remarkOn('2,033', { decimalMark: 'comma' }),
      ],
      ['tooBig', 'noValue', 'ambiguous', undefined, undefined],
    );
  });

  it('takes a level with a unit, and brightness_pct', () => {
    const rig = new Rig(LAYOUTS[0].chip);
    assert.deepEqual(
      ['87%', '12,5 %', { state: 'ON', brightness_pct: 80 }].flatMap((level) =>
        rig.setPort('backlight', level),
      ),
      [87, 12.5, 80],
    );
    assert.deepEqual(rig.setPort('backlight', { state: 'ON', brightness_step_pct: 10 }), [90]);
  });

  it('starts a new blinking value in the lit phase, but lets a repeated one blink on', () => {
    const rig = new Rig({ glass: testGlass() });
    rig.show(1, { blink: true });
    rig.clock.advance(300);
    assert.deepEqual(
      [rig.show(1, { blink: true }), rig.show(2, { blink: true })],
      ['    ', '   2'],
    );
    rig.clock.advance(249);
    assert.equal(rig.read(), '   2');
  });

  // No digit comes twice in a text, so two digits side by side on the glass can be looked up in it.
  const partedDigits = fc
    .tuple(
      fc.shuffledSubarray([...'0123456789'], { minLength: 2 }),
      fc.infiniteStream(fc.constantFrom('', '', '.', ':', ',', "'", '\n', '. ')),
      fc.constantFrom('', ' °C', ' HELP'),
    )
    .map(
      ([digits, marks, tail]) =>
        digits.reduce((text, digit) => text + marks.next().value + digit) + tail,
    );

  for (const preset of PRESET_NAMES) {
    it(`no frame on ${preset} joins digits that a mark parts, and every digit passes by`, () => {
      const rig = new Rig({ glass: presetGlass(preset), refreshSeconds: 0 });
      fc.assert(
        fc.property(partedDigits, fc.constantFrom('auto', 'right', 'center'), (text, align) => {
          rig.show('');
          const frames = [
            rig.show(text, { format: 'text', align, scroll: 'once', scrollPauseMs: 0 }),
          ];
          while (rig.clock.timers.size > 0) frames.push(rig.clock.advance(300) ?? rig.read());
          for (const frame of frames) {
            for (const run of frame.match(/\d{2,}/g) ?? [])
              assert.ok(text.includes(run), `${JSON.stringify(text)} shows "${frame}"`);
          }
          for (const digit of text.match(/\d/g))
            assert.ok(frames.join().includes(digit), `${JSON.stringify(text)} lost ${digit}`);
        }),
        { seed: 3, numRuns: 60 },
      );
    });
  }
});

describe('a huge payload', () => {
  const untouchable = (target) =>
    new Proxy(target, {
      ownKeys: () => assert.fail('looked inside'),
      get: (object, name) =>
        /^\d|toJSON/.test(String(name)) ? assert.fail('looked inside') : object[name],
    });
  const HUGE = [Buffer.alloc(20e6, 49), '1'.repeat(20e6), 2n ** 1000000n, untouchable([1, 2, 3])];

  it('is refused unread, with a short text', () => {
    const rig = new Rig(LAYOUTS[0].chip);
    const uses = [
      (value) => rig.show(value, { field: 'level' }),
      (value) => rig.show({ main: { inner: value } }),
      (value) => rig.show({ heat: value }),
      (value) => rig.show(1, { field: value }),
      (value) => rig.show(1, { blink: value }),
      (value) => rig.show(1, { showFor: value }),
      (value) => rig.act(value),
      (value) => rig.setPort('relay', value),
      (value) => rig.setPort('relay', { state: value }),
      (value) => rig.setPort(value, 1),
      (value) => rig.setPort('relay', 1, { pulse: value }),
      (value) => rig.panel.contrast.set(value),
      (value) => rig.panel.contrast.set({ step: value }),
    ];
    for (const use of uses)
      for (const value of HUGE)
        assert.throws(
          () => use(value),
          ({ name, message }) => name === 'LcdError' && message.length < 300,
          String(use),
        );
  });
});
