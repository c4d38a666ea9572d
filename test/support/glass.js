// Reads a glass as a person would. The table is this file's own, apart from the fonts under test.
const READINGS = {
  '': ' ',
  abcdef: '0',
  bc: '1',
  abdeg: '2',
  abcdg: '3',
  bcfg: '4',
  acdfg: '5',
  acdefg: '6',
  abc: '7',
  abcdefg: '8',
  abcdfg: '9',
  g: '-',
  bcg: '-1',
  abcefg: 'A',
  cdefg: 'b',
  adef: 'C',
  bcdeg: 'd',
  adefg: 'E',
  aefg: 'F',
  bcefg: 'H',
  cefg: 'h',
  def: 'L',
  ceg: 'n',
  cdeg: 'o',
  abefg: 'P',
  eg: 'r',
  defg: 't',
  bcdef: 'U',
  cde: 'u',
  abfg: '°',
};
const MARKS = { dp: '.', colon: ':', apostrophe: "'" };

/** `lit` lists addresses, written as the glass writes them. */
function litStrokes(cell, lit) {
  return Object.keys(cell)
    .filter((stroke) => lit.includes(cell[stroke]))
    .sort();
}

/** Text for a text field ("?" for an unknown shape), a boolean for an icon, and a count for a bar. */
function readField(field, lit) {
  if (field.type === 'icon') return field.segments.every((address) => lit.includes(address));
  if (field.type === 'bar') return field.segments.filter((address) => lit.includes(address)).length;
  return field.cells
    .map((cell) => {
      const strokes = litStrokes(cell, lit);
      const shape = strokes
        .filter((stroke) => !MARKS[stroke])
        .join('')
        .replace(/([adg])1\1?2/g, '$1');
      return (READINGS[shape] ?? '?') + strokes.map((stroke) => MARKS[stroke] ?? '').join('');
    })
    .join('');
}

/** Hands out addresses in order, from a pin upward. */
function addressSource({ firstPin = 10, prefix = 'S', commons = 4 } = {}) {
  let count = 0;
  return () =>
    `${prefix}${firstPin + Math.floor(count / commons)}/COM${(count++ % commons) + (prefix === 'S' ? 1 : 0)}`;
}

const SEVEN = 'a b c d e f g';
const FOURTEEN = 'a b c d e f g1 g2 h j k l m n';
const SIXTEEN = 'a1 a2 b c d1 d2 e f g1 g2 h j k l m n';
/** Four digits, each with a dot, and a colon after the second. */
const FOUR_DIGITS = [`${SEVEN} dp`, `${SEVEN} dp colon`, `${SEVEN} dp`, `${SEVEN} dp`];

/** A text field "main" with these strokes in its cells, an icon "heat" and a bar "level" of four. */
function testGlass(cells = FOUR_DIGITS, wiring = {}) {
  const next = addressSource(wiring);
  return {
    version: 1,
    fields: {
      main: {
        type: 'text',
        cells: cells.map((strokes) =>
          Object.fromEntries(strokes.split(' ').map((stroke) => [stroke, next()])),
        ),
      },
      heat: { type: 'icon', segments: [next()] },
      level: { type: 'bar', segments: [next(), next(), next(), next()] },
    },
  };
}

/** One chip of each layout, with a glass that leaves its first ports and its keys free. */
const LAYOUTS = [
  { model: 'BU97530KVT-M', glass: testGlass(), pwm: 'P1', gpo: 'P2', key: 26 },
  { model: 'BU97601FV-M', glass: testGlass(), pwm: 'P1', gpo: 'P2', key: 17 },
  {
    model: 'BU9798KV',
    glass: testGlass(FOUR_DIGITS, { prefix: 'SEG', firstPin: 0 }),
    pwm: 'LED1',
    gpo: 'GPO1',
  },
].map(({ model, glass, pwm, gpo, key }) => ({
  pwm,
  gpo,
  key,
  chip: {
    model,
    glass,
    keyRows: key ? 1 : 0,
    ports: [
      { port: pwm, mode: 'pwm', name: 'backlight' },
      { port: gpo, mode: 'gpo', name: 'relay' },
    ],
  },
}));

module.exports = {
  FOUR_DIGITS,
  FOURTEEN,
  LAYOUTS,
  SEVEN,
  SIXTEEN,
  litStrokes,
  readField,
  testGlass,
};
