// Bytes that real panels accept, in wire order with the device code first. `lit` lists the display
// bits that are 1. The first three were printed from the public drivers in kbiva/stm32f103_projects.
const PANELS = [
  {
    source: 'the driver for a Roadstar CD-354MP',
    chip: { model: 'PT6523', bias: 2 },
    lit: '2 3 6 12 14 15 22 23 24 47 48 49 55 59 60 62 63 67 68 74 75 77 78 81 83 85 87 89 92 93 97 112 113 114 119 120',
    frames: ['826416070000038236306caa988001c30000000000'],
  },
  {
    source: 'the driver for a Clarion DRX7375R',
    chip: { model: 'LC75824', bias: 2 },
    lit: '25 26 27 34 37 39 46 49 52 89 91 95 99 101 103 105 107 113 116 117 119 125 126 127 133 134 135 137 141 143 152 162 165 168 169 171',
    frames: [
      '82000000e04a049010',
      '82000000000a22a001',
      '82a09a0e0e8a010002',
      '82049a000000000003',
    ],
  },
  {
    source: 'the driver for a Clarion DRX7375R',
    chip: { model: 'LC75854', bias: 2, keyRows: 5 },
    lit: '17 18 19 20 22 23 24 41 42 43 44 46 47 48 153 154 155 156 158 159 160',
    frames: ['420000f70000f044', '4270000000000001', '4200000000000002', '420000000f700003'],
  },
  {
    source: "Roger Cheng's capture of a Toyota head unit (Roger-random/Sanyo_LC75853N)",
    chip: { model: 'LC75853', keyRows: 6 },
    lit: '29 31 32 33 35 36 37 39 40 42 47 48 49 51 53 55 57 86 87 95 101 102 104',
    frames: ['420000000bbb4000', '420eaa0000000001', '426020d000000002'],
  },
];

/** The hex of the last `count` writes to a chip in real Node-RED. */
async function latestWrites(server, count) {
  const { transactions } = await server.json('rohm-lcd/chips/chip/trace', {});
  return transactions
    .filter(({ title }) => title.startsWith('Write'))
    .map(({ hex }) => hex)
    .slice(-count);
}

const payloadOf = (bits) => Object.fromEntries(bits.map((bit) => [`D${bit}`, true]));

module.exports = { PANELS, latestWrites, payloadOf };
