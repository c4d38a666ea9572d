const assert = require('node:assert/strict');
const vm = require('node:vm');
const { FOURTEEN, SEVEN, SIXTEEN, litStrokes, testGlass } = require('../../support/glass');
const { Rig } = require('../../support/rig');

const rigWith = (cells, extra) => new Rig({ glass: { ...testGlass(cells), ...extra } });

describe('text', () => {
  for (const [payload, reading, options] of [
    ['007', '007 '],
    ['-5', '-5  '],
    ['', '    '],
    ['0...9', '0. . .9'],
    ['1,5', '1.5  '],
    ['12:34', '12:34'],
    ['1.2.3.4.', '1.2.3.4.'],
    ['.5', '  0.5'],
    [Buffer.from('21°C'), '21°C'],
    ['21℃', '21°C'],
    ['21ºC', '21°C'],
    ['−3–', '-3- '],
    ['CAFÉ', 'CAFE'],
    ['CAFE\u0301', 'CAFE'],
    ['5µA', '5uA '],
    ['On\r\n', '0n  '],
    ['Err', ' Err', { align: 'right' }],
    ['1.5', '  1.5', { align: 'right' }],
    ['Lo', ' Lo ', { align: 'center' }],
    [42, '42  ', { format: 'text' }],
    [null, '----'],
    [NaN, '----'],
    ['unavailable', '----'],
    ['Unknown', '----'],
    ['unknown', '----', { format: 'number' }],
    [null, '----', { format: 'time' }],
  ]) {
    it(`${JSON.stringify(String(payload))} reads "${reading}" ${JSON.stringify(options) ?? ''}`, () => {
      const rig = rigWith();
      rig.show(8888);
      assert.equal(rig.show(payload, options), reading);
      assert.equal(rig.shown[0].rendering.missing, '');
    });
  }

  it('leaves a blank for what it cannot show, and says what', () => {
    const rig = rigWith();
    assert.deepEqual([rig.show('1😀2'), rig.shown[0].rendering.missing], ['1 2 ', '😀']);
    assert.deepEqual([rig.show('10²'), rig.shown[0].rendering.missing], ['10  ', '²']);
  });

  it('skips a half digit that cannot show the first letter', () => {
    assert.equal(rigWith(['b c', SEVEN, SEVEN, SEVEN]).show('Err'), ' Err');
  });

  it('writes nothing for a repeated 12:34', () => {
    const rig = rigWith();
    rig.show('12:34');
    assert.deepEqual(
      rig.writesOf(() => rig.show('12:34')),
      [],
    );
  });

  it('refuses over 4,096 characters', () => {
    const rig = rigWith();
    assert.equal(rig.show('A'.repeat(4096)), 'AAAA');
    assert.throws(() => rig.show('b'.repeat(4097)), {
      code: 'BAD_PAYLOAD',
      message: /at most 4096/,
    });
  });

  it('puts custom glyphs ahead of the font and of folding', () => {
    assert.equal(
      rigWith(undefined, { glyphs: { '☃': 'abfg', é: 'def', A: 'g' } }).show('☃éA'),
      '°L- ',
    );
  });

  it("takes objects and dates from a function node's sandbox", () => {
    const rig = rigWith();
    assert.equal(
      rig.show(vm.runInNewContext('({ main: new Date(0) })'), { timeZone: 'Asia/Kolkata' }),
      '05:30',
    );
  });

  it('treats __proto__ as a name like any other', () => {
    const rig = new Rig({ glass: JSON.stringify(testGlass()).replace('"heat"', '"__proto__"') });
    rig.show(JSON.parse('{"__proto__": true}'));
    assert.equal(rig.read('__proto__'), true);
    for (const name of ['constructor', 'toString'])
      assert.throws(() => rig.show({ [name]: true }), { code: 'UNKNOWN_FIELD' });
  });

  it('fills a bar in proportion, over any range, and stops at its ends', () => {
    const rig = rigWith();
    assert.deepEqual(
      [0, 12, 13, '50', 100, 250, -5, null].map((level) => rig.show(level, { field: 'level' })),
      [0, 0, 1, 2, 4, 4, 0, 0],
    );
    assert.equal(rig.show('-60', { field: 'level', barMin: -90, barMax: -50 }), 3);
    assert.throws(() => rig.show(true, { field: 'level' }), { code: 'BAD_PAYLOAD' });
  });
});

describe('the fonts', () => {
  const PRINTABLE = [
    ...Array.from({ length: 94 }, (_, index) => String.fromCharCode(33 + index)),
    '°',
  ];
  const shapesOn = (strokes, characters) => {
    const rig = rigWith([`${strokes} dp`]);
    return [...characters].map((character) => {
      rig.show(character, { format: 'text' });
      assert.equal(rig.shown[0].rendering.missing, '', character);
      return litStrokes(rig.config.glass.fields.main.cells[0], rig.lit).join(' ');
    });
  };

  for (const strokes of [SEVEN, FOURTEEN, SIXTEEN]) {
    it(`have a shape for every printable character on ${strokes.split(' ').length} segments`, () => {
      assert.deepEqual(
        shapesOn(strokes, PRINTABLE).filter((shape) => shape === ''),
        [],
      );
      assert.deepEqual(shapesOn(strokes, ' '), ['']);
    });
  }

  for (const strokes of [FOURTEEN, SIXTEEN]) {
    it(`tell all capitals apart, and all small letters, on ${strokes.split(' ').length} segments`, () => {
      const capitals = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
      for (const letters of [`${capitals}123456789`, capitals.toLowerCase()])
        assert.equal(new Set(shapesOn(strokes, letters)).size, letters.length);
    });
  }

  it('put the diagonals where the format says', () => {
    assert.deepEqual(shapesOn(FOURTEEN, '/\\+X'), ['k l', 'h n', 'g1 g2 j m', 'h k l n']);
  });
});
