const assert = require('node:assert/strict');
const { readChipSettings } = require('../../../dist/lib/chips/settings');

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
});
