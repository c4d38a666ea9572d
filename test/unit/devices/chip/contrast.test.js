const assert = require('node:assert/strict');
const { Rig } = require('../../../support/rig');

describe('contrast', () => {
  for (const [config, steps] of [
    [{ vdd: 5 }, [0, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]],
    [{ vdd: 3.3 }, [0, 8, 9]],
    [{ vdd: 2.7 }, [0]],
    [{ vdd: 6 }, [0, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]],
    [{ model: 'BU9798KV', vdd: 5.5 }, [0, 1, 2, 3, 4, 5, 6, 7]],
    [{ model: 'BU9798KV', vdd: 5 }, [0, 3, 4, 5, 6, 7]],
    [{ model: 'BU9798KV', vdd: 3.3 }, [0]],
  ]) {
    it(`spreads 100 to 0 over the steps ${steps} with ${JSON.stringify(config)}`, () => {
      const { panel } = new Rig(config);
      assert.deepEqual(
        [
          ...new Set(
            Array.from({ length: 101 }, (_, index) => panel.contrast.set(100 - index).step),
          ),
        ],
        steps,
      );
    });
  }

  it('steps up and down, and stops at the ends', () => {
    const { panel } = new Rig({ vdd: 3.3 });
    assert.deepEqual(
      ['up', 'DOWN', 'down', 'down', 'up'].map((word) => panel.contrast.set(word).percent),
      [100, 50, 0, 0, 50],
    );
  });

  it("takes the chip's own code, also as JSON text", () => {
    const rig = new Rig();
    assert.deepEqual(rig.panel.contrast.set('{"step": 8}'), { step: 8, volts: 4, percent: 64 });
    rig.clock.settle();
    assert.equal(rig.chip.fields.CT, 8);
  });

  it('refuses what is unsafe or meaningless, and changes nothing', () => {
    const rig = new Rig({ vdd: 3.3 });
    assert.deepEqual(
      rig.writesOf(() => {
        assert.throws(() => rig.panel.contrast.set({ step: 7 }), {
          code: 'UNSAFE_CONTRAST',
          message: /7. Allowed: 0, 8, 9.*3.3 V/,
        });
        for (const payload of [101, -1, NaN, null, '', true, 'dark', {}, [50]])
          assert.throws(() => rig.panel.contrast.set(payload), { code: 'BAD_PAYLOAD' });
      }),
      [],
    );
  });
});
