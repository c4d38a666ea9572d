const assert = require('node:assert/strict');
const { hostWiresOf } = require('../../../dist/lib/bus/host-wires');
const { readBusSettings } = require('../../../dist/lib/bus/settings');
const { readChipSettings } = require('../../../dist/lib/chips/settings');
const { readPinTable } = require('../../../dist/lib/glass/import');
const {
  moveToFreePins,
  movesInOrder,
  rewired,
  wiresOf,
} = require('../../../dist/lib/glass/rewire');
const { CSV } = require('../../support/pasted-tables');

const wires = (chip, bus) =>
  hostWiresOf(readChipSettings(chip), readBusSettings(bus).wiring)
    .map(({ chipPin, role, headerPin }) => `${chipPin} ${headerPin ?? role}`)
    .join(', ');

describe("the host's wires", () => {
  // The header pins are those of the Raspberry Pi's own documentation.
  for (const [title, chip, bus, expected] of [
    [
      'with keys on SPI',
      { model: 'BU97601FV-M', keyRows: 1, enablePin: 25, sdoPin: 24, inhibitPin: 23 },
      { transport: 'spi' },
      'VDD 2, VSS 6, SCL 23, SDI 19, SCE 22, SDO 21, SDO 18, INHb 16',
    ],
    [
      'with no keys and no enable pin yet',
      { vdd: 3.3 },
      { transport: 'spi', spiBus: 1 },
      'VDD 1, VSS 6, SCL 40, SDI 38, SCE unchosen',
    ],
    [
      'of a BU9798 on CE1',
      { model: 'BU9798KV' },
      { transport: 'spi', spiDevice: 1 },
      'VDD 1, VLCD 2, VSS1 6, VSS2 6, TEST1 6, SCL 23, SD 19, CSB 26, INHb 1',
    ],
    [
      'bit-banged',
      { vdd: 4, keyRows: 1, enablePin: 4, sdoPin: 26 },
      { transport: 'gpio', sclPin: 17, sdiPin: 27 },
      'VDD supply, VSS 6, SCL 11, SDI 13, SCE 7, SDO 37',
    ],
    [
      'on another board',
      { enablePin: 4 },
      { transport: 'spi', gpioChip: 'gpio0' },
      'VDD supply, VSS ground, SCL sclk, SDI mosi, SCE gpio',
    ],
  ]) {
    it(title, () => assert.equal(wires(chip, bus), expected));
  }
});

describe("a glass's wires", () => {
  const { glass: bare, pinNames, space } = readPinTable(`${CSV}\n9,COM1,,,`, {});
  const { addresses } = space;
  const glass = { ...bare, pins: pinNames };
  const listed = (each, map = addresses) =>
    wiresOf(each, map)
      .pins.map(({ name, target }) => `${name} ${target}`)
      .join(', ');

  it('keep their names when they start elsewhere, run backwards, and move to another model', () => {
    const targets = ['S7', 'S8', 'S20', 'S21', 'S22'];
    const moved = rewired(
      glass,
      addresses,
      movesInOrder(wiresOf(glass, addresses).pins, targets, 'S8', true),
    );
    assert.deepEqual(
      [listed(moved), moved.fields.BELL.segments],
      ['1 S22, 2 S21, 3 S20, 4 S8', ['S20/COM4']],
    );
    const other = readChipSettings({ model: 'BU9798KV' }).space;
    const carried = moveToFreePins(moved, other);
    assert.deepEqual(
      [listed(carried, other.addresses), carried.pins.COM0],
      ['1 SEG3, 2 SEG2, 3 SEG1, 4 SEG0', 'COM1 (pin 9)'],
    );
    assert.throws(
      () => movesInOrder(wiresOf(glass, addresses).pins, targets, 'S20', false),
      /needs 4 pins.*3 free/,
    );
  });

  it('have no names in a glass of 0.1, whatever it keeps under "pins"', () => {
    for (const pins of [undefined, 12, { S1: {} }])
      assert.equal(listed({ ...bare, pins }), ' S1,  S2,  S3,  S4');
  });
});
