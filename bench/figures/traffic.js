const { presetGlass } = require('../..');
const { modelNamed } = require('../../dist/lib/chips/models');
const { familiesWith } = require('../../test/support/models');
const { Rig } = require('../../test/support/rig');
const { report } = require('../support/report');

// The least traffic is worked out from the segments that change and the datasheets' own layouts.

const pinAndCommon = (address) => address.match(/\d+/g).map(Number);

/** Each frame with a changed display bit goes out whole, after its one byte of device code. */
const leastFrameBytes = (lastBitOfFrames, bodyBits) => (addresses) => {
  const frameOf = ([pin, common]) =>
    lastBitOfFrames.findIndex((lastBit) => 4 * (pin - 1) + common <= lastBit);
  return new Set(addresses.map(pinAndCommon).map(frameOf)).size * (1 + bodyBits / 8);
};

/** ADSET, an address and RAMWR, then a byte for every two pins. One digit is one run. */
function leastCommandBytes(addresses) {
  const pins = addresses.map((address) => pinAndCommon(address)[0]);
  return pins.length === 0 ? 0 : 3 + Math.ceil((Math.max(...pins) - Math.min(...pins) + 1) / 2);
}

const LEAST_BY_FAMILY = {
  BU97530: leastFrameBytes([120, 240, 340, 445], 152),
  BU9760x: leastFrameBytes([37, 74, 111, 148], 72),
  BU9798: leastCommandBytes,
};

for (const model of familiesWith(({ contrast }) => contrast)) {
  const leastBytesFor = LEAST_BY_FAMILY[modelNamed(model).family];
  const rig = new Rig({ model, glass: presetGlass('plain-4', { model }) });
  rig.show(1234);
  const steps = [1235, 1235].map((value) => {
    const before = rig.lit;
    const sent = rig.writesOf(() => rig.show(value)).join('').length / 2;
    const changed = [...before, ...rig.lit].filter(
      (address) => before.includes(address) !== rig.lit.includes(address),
    );
    return { sent, least: leastBytesFor(changed) };
  });
  const column = (name) => steps.map((step) => step[name]).join(', ');
  report(
    `Bytes for one digit, and for a repeat, ${model}`,
    column('sent'),
    column('least'),
    'The least',
    column('sent') === column('least'),
  );
}
