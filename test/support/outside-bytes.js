const { PANELS } = require('./sanyo');

// A simulated chip shares its part's file, so it accepts whatever that file says. These bytes come
// from elsewhere, and every model needs some. Never copy them from what this package sends.
//
//   models      The parts that the source speaks for, each by name.
//   settings    The chip's other properties.
//   i2cAddress  For a part on I²C.
//   setUp       Runs of bytes that set the chip up and switch its display on.
//   lit         The segments of a picture, and `picture` the runs of bytes that show them.

const displayBits = (numbers) => numbers.split(' ').map((number) => `D${number}`);

/** `commonsByPin` is like `{ 2: '0 1' }`. */
const crossings = (commonsByPin) =>
  Object.entries(commonsByPin).flatMap(([pin, commons]) =>
    commons.split(' ').map((common) => `SEG${pin}/COM${common}`),
  );

const OUTSIDE_BYTES = [
  {
    source: "frames worked out from the datasheet's tables, apart from this code",
    models: ['BU97530KVT', 'BU97530KVT-M'],
    settings: { commons: 5, frameRateHz: 49, pwmRateHz: 146 },
    setUp: ['a200000000000000000000000000000000381800'],
    lit: displayBits('1 120 241 340'),
    picture: [
      'a280000000000000000000000000000100381800',
      'a280000000000000000000000010000000000002',
    ],
  },
  {
    source: "frames worked out from the datasheets' tables, apart from this code",
    models: ['BU97600FUV-M', 'BU97600FV-M', 'BU97601FV-M'],
    settings: { frameRateHz: 50, pwmRateHz: 146 },
    setUp: ['6200000000000380c000'],
    lit: displayBits('37 75 148'),
    picture: ['6200000000080380c000', '62800000000000000002', '62000000000800000003'],
  },
  {
    source: "commands worked out from the datasheet's tables, apart from this code",
    models: ['BU9798KV', 'BU9798GUW'],
    settings: { commons: 4 },
    setUp: ['92', '81 0e'],
    lit: crossings({ 0: '3', 1: '0', 47: '2', 48: '1' }),
    picture: [`83 00 a0 18 ${'00'.repeat(22)} 02 40`],
  },
  {
    source: "the datasheet's start-up sequence, and ansemjo/teatime, firmware/src/lcddriver.h",
    models: ['BU9796AFS', 'BU9796AMUV'],
    settings: { frameRateHz: 53, inversion: 'frame', driveCurrent: 'high' },
    i2cAddress: 0x3e,
    setUp: ['EA C0 00', 'E8 BF F0 FC C8'],
    lit: crossings({ 0: '0 1 2 3', 1: '1 3', 2: '0', 3: '1 3' }),
    picture: ['00 F5 85'],
  },
  {
    source: "a logic analyser's log: pvvx/pvvx.github.io@8bc1e86, CGDK2/CGDK2-2/init_i2c.txt",
    models: ['BU9792AFUV'],
    settings: { frameRateHz: 53, inversion: 'frame' },
    i2cAddress: 0x3e,
    setUp: ['EA', 'BE F0 FC', 'C8'],
    lit: crossings({ 0: '0 1 3', 1: '0 1 2 3', 2: '0 2', 3: '0 1' }),
    picture: ['E8 00 DF AC'],
  },
  {
    source: 'petrkr/SegLCDLib: its start-up, and its write of pins 2 and 3',
    models: ['PCF85176'],
    i2cAddress: 0x38,
    setUp: [`E0 00 ${'00'.repeat(20)} E0 C8`],
    lit: crossings({ 2: '0 1 2', 3: '2 3' }),
    picture: ['02 E3'],
  },
  ...PANELS.map(({ source, chip, lit, frames }) => ({
    source,
    models: [chip.model],
    settings: chip,
    setUp: [frames[0]],
    lit: displayBits(lit),
    picture: [frames.join('')],
  })),
  {
    source: 'hedgehogV/HT1621-lcd@4697885, src/HT1621.cpp: its set-up, and the start of "123456"',
    models: ['HT1621'],
    settings: { vdd: 3.3 },
    setUp: ['8520', '8300', '8020', '8060'],
    lit: crossings({ 0: '1 3', 1: '0 1 2 3', 2: '1 3', 3: '0 2 3' }),
    picture: ['a0 2f ad'],
  },
  {
    source: 'the datasheet\'s commands, and gavinlyonsrepo/TM1638plus@333f69f: the RAM for "12"',
    models: ['TM1638'],
    setUp: ['40 C0', '8F'],
    lit: crossings({ 1: '2', 2: '1 2', 3: '1', 4: '2', 5: '2', 7: '2' }),
    picture: ['C0 06 00 5B 00'],
  },
];

module.exports = { OUTSIDE_BYTES };
