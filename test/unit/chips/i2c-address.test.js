const assert = require('node:assert/strict');
const { hostWiresOf } = require('../../../dist/lib/bus/host-wires');
const { readBusSettings } = require('../../../dist/lib/bus/settings');
const { writePath } = require('../../../dist/lib/bus/wiring-rules');
const { modelNamed } = require('../../../dist/lib/chips/models');
const { readChipSettings } = require('../../../dist/lib/chips/settings');
const { hasAddressChoice } = require('../../../dist/lib/model/facts');
const { modelsWith } = require('../../support/models');
const { Rig, litOn, makeBus } = require('../../support/rig');

describe("a chip's I²C address", () => {
  it('is taken in decimal and in either kind of hexadecimal', () => {
    for (const i2cAddress of ['', 62, '62', '0x3e', '0X3E', '3Eh', ' 3eH '])
      assert.equal(readChipSettings({ model: 'BU9796AFS', i2cAddress }).i2cAddress, 0x3e);
  });

  for (const [model, i2cAddress, message] of [
    ['HT1621', 62, /is not on I²C/],
    ['BU9796AFS', '3Fh', /"3Fh". Allowed: 3Eh/],
    ['BU9796AFS', '3E', /"3E". Allowed: 3Eh/],
  ]) {
    it(`cannot be ${i2cAddress} on a ${model}`, () => {
      const refusal = { code: 'BAD_SETTING', message };
      assert.throws(() => readChipSettings({ model, i2cAddress }), refusal);
    });
  }

  it('may be shared on the simulator by parts that have no choice', () => {
    const bus = makeBus();
    const rigs = [1, 2].map(() => new Rig({ board: 'lcd-featherwing' }, bus));
    assert.deepEqual(
      rigs.map((rig, index) => rig.show(index).trim()),
      ['0', '1'],
    );
  });

  for (const model of modelsWith(hasAddressChoice)) {
    const {
      i2cAddresses: [lowest, next],
      addressPins = [],
    } = modelNamed(model);
    const settingsAt = (i2cAddress) => readChipSettings({ model, i2cAddress });

    it(`is the lowest by default on a ${model}`, () => {
      assert.deepEqual([settingsAt('').i2cAddress, settingsAt(next).i2cAddress], [lowest, next]);
    });

    it(`makes a ${model} another chip, under which other levels are remembered`, () => {
      for (const transport of ['simulator', 'i2c']) {
        const pathAt = (address) => writePath(readBusSettings({ transport }), settingsAt(address));
        assert.equal(pathAt(''), pathAt(lowest));
        assert.notEqual(pathAt(next), pathAt(lowest));
      }
    });

    it(`moves the picture to the other ${model} when it is edited, and blanks the first`, () => {
      const rig = new Rig({ model });
      const first = rig.chip;
      const segment = first.circuit.space.addresses.format(0);
      rig.show({ [segment]: true });
      rig.edit({ i2cAddress: next });
      assert.deepEqual([litOn(first), rig.lit, rig.chip.violations], [[], [segment], []]);
    });

    for (const pin of addressPins.slice(0, 1)) {
      it(`decides what the wiring sheet ties ${pin} of a ${model} to`, () => {
        const roleAt = (address) =>
          hostWiresOf(settingsAt(address), { transport: 'i2c', i2cBus: 1 }).find(
            ({ chipPin }) => chipPin === pin,
          ).role;
        assert.deepEqual([lowest, next].map(roleAt), ['ground', 'supply']);
      });
    }
  }
});
