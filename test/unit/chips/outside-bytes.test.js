const assert = require('node:assert/strict');
const { MODELS, modelNamed } = require('../../../dist/lib/chips/models');
const { OUTSIDE_BYTES } = require('../../support/outside-bytes');
const { Rig } = require('../../support/rig');

/** With a space before each byte, so that a run is found only on whole bytes. */
const spaced = (hex) => hex.toLowerCase().replaceAll(' ', '').replace(/../g, ' $&');
const missingFrom = (writes, runs) =>
  runs.filter((run) => !spaced(writes.join('')).includes(spaced(run)));

describe('bytes from outside this package', () => {
  for (const model of MODELS) {
    const entries = OUTSIDE_BYTES.filter(({ models }) => models.map(modelNamed).includes(model));

    it(`are stated for the ${model.name}, with their source`, () => {
      assert.ok(entries.length > 0, 'Add them to test/support/outside-bytes.js');
      for (const { source, setUp, lit, picture } of entries)
        assert.ok([source, setUp, lit, picture].every((part) => part?.length > 0));
    });

    for (const { source, settings, i2cAddress, setUp, lit, picture } of entries) {
      it(`are what a ${model.name} is sent, by ${source}`, () => {
        const rig = new Rig({ ...settings, model: model.name });
        rig.show(Object.fromEntries(lit.map((address) => [address, true])));
        rig.act('refresh');
        assert.equal(rig.chip.circuit.i2cAddress, i2cAddress);
        assert.deepEqual(missingFrom([...rig.startUp, ...rig.writes], setUp), []);
        assert.deepEqual(missingFrom(rig.writes, picture), []);
        assert.deepEqual(missingFrom(rig.startUp, picture), picture, 'A blank glass has them too');
        assert.deepEqual([rig.lit.length, rig.chip.violations], [lit.length, []]);
      });
    }

    it(`are not taken over for the ${model.name} from another maker's part`, () => {
      const isRelated = (other) =>
        other.protocol === model.protocol || other.family === model.family;
      const makers = MODELS.filter(isRelated).map(({ maker }) => maker);
      assert.deepEqual([...new Set(makers)], [model.maker]);
    });
  }
});
