const { Rig } = require('../../test/support/rig');
const { BOARD_PARTS } = require('../support/boards');
const { report } = require('../support/report');

// Every place of the main field goes from every digit to every other. The least traffic is worked
// out from the segments that change and the datasheets' own layouts.

const DIGITS = [...'0123456789'];
const spanOf = (addresses) => Math.max(...addresses) - Math.min(...addresses) + 1;
const pinsOf = (crossings) => crossings.map(([pin]) => pin);

/** After the I²C address: the pointer, then a byte for every two pins. */
const leastI2cBytes = (crossings) => 1 + Math.ceil(spanOf(pinsOf(crossings)) / 2);

/** Three bits of mode and six of address, then four for each pin, in whole bytes. */
const leastHt1621Bytes = (crossings) => Math.ceil((9 + 4 * spanOf(pinsOf(crossings))) / 8);

/** The mode, which a key read has changed. Then one address and a run, or an address for each byte. */
function leastTm1638Bytes(crossings) {
  const addresses = new Set(crossings.map(([pin, grid]) => 2 * (grid - 1) + Number(pin > 8)));
  return 1 + Math.min(1 + spanOf([...addresses]), 2 * addresses.size);
}

const LEAST_BY_FAMILY = { HT1621: leastHt1621Bytes, TM1638: leastTm1638Bytes };

function leastBytesOn({ family, i2cAddresses }) {
  return LEAST_BY_FAMILY[family] ?? (i2cAddresses && leastI2cBytes);
}

function measureChange(rig, from, to) {
  rig.show(from);
  const before = rig.lit;
  const sent = rig.writesOf(() => rig.show(to)).join('').length / 2;
  const after = rig.lit;
  const crossings = [...before, ...after]
    .filter((address) => before.includes(address) !== after.includes(address))
    .map((address) => address.match(/\d+/g).map(Number));
  return { sent, least: leastBytesOn(rig.panel.chip.settings.model)(crossings) };
}

for (const [name, chip] of Object.entries(BOARD_PARTS)) {
  const rig = new Rig(chip);
  const { cells } = rig.panel.screen.glass.layout.fields.main;
  // A cell with no top stroke is a sign.
  const eights = cells.filter((cell) => cell.a).map(() => '8');
  const changes = eights.flatMap((_, place) => {
    const texts = DIGITS.map((digit) => eights.with(place, digit).join(''));
    return texts.flatMap((from) =>
      texts.filter((to) => to !== from).map((to) => measureChange(rig, from, to)),
    );
  });
  const summary = (column) => {
    const counts = changes.map((change) => change[column]);
    const mean = counts.reduce((sum, count) => sum + count) / counts.length;
    return `${mean.toFixed(2)} on average, ${Math.max(...counts)} at most`;
  };
  report(
    `Bytes for one changed digit, ${name}`,
    summary('sent'),
    summary('least'),
    'The least',
    changes.every(({ sent, least }) => sent === least),
  );
}
