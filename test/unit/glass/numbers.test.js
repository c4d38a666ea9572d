const assert = require('node:assert/strict');
const { render, renderWhenNeeded } = require('../../../dist/lib/glass/render');
const { readFormatSettings } = require('../../../dist/lib/glass/options');
const fc = require('fast-check');
const { presetGlass } = require('../../..');
const { PRESET_NAMES } = require('../../../dist/lib/glass/presets');
const { FOUR_DIGITS, LAYOUTS, SEVEN, testGlass } = require('../../support/glass');
const { Rig } = require('../../support/rig');

const DOTTED = `${SEVEN} dp`;
const GLASSES = {
  'four digits': FOUR_DIGITS,
  'no dots': [SEVEN, `${SEVEN} colon`, SEVEN, SEVEN],
  'one dot': [SEVEN, DOTTED, SEVEN, SEVEN],
  'a half digit': ['b c dp', DOTTED, DOTTED, SEVEN],
  'a half digit with a minus': ['b c g dp', DOTTED, DOTTED, SEVEN],
};
const NUMBER = { format: 'number' };

describe('numbers', () => {
  for (const [glass, cases] of Object.entries({
    'four digits': [
      [-7, '-007', { zeroPad: true }],
      [9.9996, '10.00'],
      [-5, '  -5'],
      [21.5, ' 21.5'],
      [0, '   0'],
      [-0, '   0'],
      [Math.PI, '3.142'],
      [0.1 + 0.2, '0.300'],
      [9999.4, '9999'],
      [9999.5, '----'],
      [-999.5, '----'],
      [1e21, '----'],
      [Infinity, '----'],
      [1e-9, '0.000'],
      [12n, '  12'],
      [-0.04, '  0.0', { decimals: 1 }],
      [1.005, ' 1.01', { decimals: 2 }],
      [21, '21.00', { decimals: 3 }],
      [-2.5, '  -3', { decimals: 0 }],
      [21.5, '22°C', { unit: '°C' }],
      [1234, '1234', { unit: '°C' }],
      [1.5, '1.5  ', { align: 'left' }],
      [1.5, '001.5', { zeroPad: true }],
      ['12345', '----'],
      ['3.14159', '3.142'],
      ['0000012', '  12'],
      ['123456', '1234', { format: 'text' }],
      [123456, '----', { format: 'text' }],
      ['21,5', ' 21.5', NUMBER],
      [' 007\n', '   7', NUMBER],
      ['−1,25', '-1.25', NUMBER],
      ['1.234,5', '1235', NUMBER],
      ['1,234.4', '1234', NUMBER],
      ['1e3', '1000', NUMBER],
      ['1e999999999', '----', NUMBER],
      [Buffer.from('+4'), '   4', NUMBER],
    ],
    'no dots': [
      [12.34, '  12'],
      ['12.5', '  13'],
    ],
    'one dot': [
      [21.5, '21.5 '],
      [1.239, ' 1.24'],
      [123.4, ' 123'],
      ['1.5', ' 1.5 '],
    ],
    'a half digit': [
      [1999, '1999'],
      [2000, '----'],
      [199.96, ' 200'],
      [19.99, '19.99'],
      [2.345, ' 2.35'],
      [-123, '----'],
      ['888', '888'],
      [7, ' 007', { zeroPad: true }],
    ],
    'a half digit with a minus': [
      [-1999, '-1999'],
      [-999, '-999'],
      [-2000, '----'],
    ],
  })) {
    for (const [payload, expected, options] of cases) {
      // A half digit has no middle stroke for a dash, and nothing but a 1.
      const reading =
        glass === 'a half digit'
          ? expected.replace('----', ' ---').replace(/^888$/, ' 888')
          : expected;
      it(`${typeof payload} ${String(payload).trim()} reads "${reading}" on ${glass} ${JSON.stringify(options) ?? ''}`, () => {
        assert.equal(new Rig({ glass: testGlass(GLASSES[glass]) }).show(payload, options), reading);
      });
    }
  }

  it('refuses text that is no number, with the number format', () => {
    const rig = new Rig({ glass: testGlass() });
    for (const text of ['warm', '1,2,3', '0x10', '12 34', '-', '21 cats'])
      assert.throws(() => rig.show(text, NUMBER), { code: 'BAD_PAYLOAD' });
  });

  it('never lets strokes on one address turn a digit into another', () => {
    const glass = testGlass([SEVEN, SEVEN]);
    const [tens] = glass.fields.main.cells;
    tens.d = tens.a;
    assert.deepEqual(
      [25, 45, 75].map((value) => new Rig({ glass }).show(value)),
      ['25', '45', '--'],
    );
  });

  const values = fc.oneof(
    fc.double({ noNaN: true }),
    fc
      .tuple(fc.integer({ min: -1e9, max: 1e9 }), fc.integer({ min: 0, max: 10 }))
      .map(([whole, places]) => whole / 10 ** places),
    fc
      .tuple(fc.integer({ min: 0, max: 8 }), fc.integer({ min: 1, max: 8 }), fc.constantFrom(1, -1))
      .map(([power, nines, sign]) => sign * (10 ** power - 4 / 10 ** nines)),
  );
  const settings = fc.record({
    decimals: fc.constantFrom('', 0, 1, 3),
    zeroPad: fc.boolean(),
    align: fc.constantFrom('auto', 'left', 'center'),
    format: fc.constantFrom('auto', 'number'),
  });

  for (const [name, glass] of [
    ...PRESET_NAMES.map((preset) => [preset, presetGlass(preset)]),
    ...Object.entries(GLASSES).map(([kind, cells]) => [kind, testGlass(cells)]),
  ]) {
    it(`any number on ${name} reads back as itself rounded, or as dashes`, () => {
      const rig = new Rig({ glass });
      const fullCells = glass.fields.main.cells.filter((cell) => cell.a).length;
      fc.assert(
        fc.property(values, settings, (value, options) => {
          const reading = rig
            .show(options.format === 'number' ? String(value) : value, options)
            .trim();
          if (/^-+$/.test(reading))
            return assert.ok(
              Math.abs(value) >= 10 ** (fullCells - Number(value < 0)) - 0.5,
              `dashes for ${value}`,
            );
          assert.match(reading, /^-?\d+(\.\d+)?$/);
          const halfStep = 0.5 / 10 ** (reading.split('.')[1]?.length ?? 0);
          assert.ok(
            Math.abs(Number(reading) - value) <= halfStep + Math.abs(value) * 1e-14,
            `${reading} for ${value}`,
          );
          assert.doesNotMatch(reading, /^-[0.]+$/);
        }),
        { seed: 7, numRuns: 400 },
      );
    });
  }
});

describe('a number that is laid out only when it is looked at', () => {
  it('gives what it would have given at once', () => {
    const field = new Rig(LAYOUTS[0].chip).panel.screen.glass.target('main');
    const partsOf = ({ masks, text, missing, scroll, remark }) => [
      masks,
      text,
      missing,
      scroll,
      remark,
    ];
    for (const value of [21.5, -3, 1e9, NaN]) {
      const options = readFormatSettings({ unit: '€' });
      assert.deepEqual(
        partsOf(renderWhenNeeded(field, value, options)),
        partsOf(render(field, value, options)),
      );
    }
    assert.throws(() => renderWhenNeeded(field, -1, readFormatSettings({ format: 'duration' })), {
      code: 'BAD_PAYLOAD',
    });
  });
});
