const assert = require('node:assert/strict');
const fc = require('fast-check');
const { modelsWith } = require('../../support/models');
const { Rig } = require('../../support/rig');

const REFRESH_MS = 5000;
/** Longer than any pause that a part asks for between two transactions. */
const PAUSE_MS = 250;

const payloadOf = (addresses) => Object.fromEntries(addresses.map((address) => [address, true]));

function segmentsOf(rig) {
  const { addresses } = rig.chip.circuit.space;
  return addresses.indexesOf(addresses.pins).map((index) => addresses.format(index));
}

for (const model of modelsWith(({ protocol }) => protocol.ram)) {
  describe(`the ${model}, like every chip with a display RAM,`, () => {
    function lighting(config) {
      const rig = new Rig({ model, ...config });
      rig.show(payloadOf([segmentsOf(rig)[5]]));
      return rig;
    }

    it('shows any picture in any mode, and breaks no rule', () => {
      const all = segmentsOf(new Rig({ model })).sort();
      const play = fc.record({
        changes: fc.array(fc.tuple(fc.constantFrom(...all), fc.boolean()), { maxLength: 8 }),
        action: fc.constantFrom('on', 'on', 'on', 'on', 'off', 'test', 'standby'),
      });
      const survives = (plays) => {
        const rig = new Rig({ model });
        const wanted = {};
        for (const { changes, action } of plays) {
          rig.act(action);
          rig.show(Object.assign(wanted, Object.fromEntries(changes)));
          rig.clock.advance(PAUSE_MS);
          const picture = all.filter((address) => wanted[address]);
          assert.deepEqual(
            rig.lit.sort(),
            { on: picture, test: all, off: [], standby: [] }[action],
          );
        }
        assert.deepEqual(rig.chip.violations, []);
      };
      fc.assert(fc.property(fc.array(play, { maxLength: 8 }), survives), { seed: 3, numRuns: 20 });
    });

    it('takes a write to each pin in turn, from the last to the first', () => {
      const rig = new Rig({ model });
      const all = segmentsOf(rig);
      for (const address of all.toReversed()) rig.show(payloadOf([address]));
      assert.deepEqual([rig.lit.sort(), rig.chip.violations], [all.sort(), []]);
    });

    it('is sent nothing for a picture that it has, with partial writes or without', () => {
      for (const partialWrites of [true, false]) {
        const rig = lighting({ partialWrites });
        const writes = rig.writesOf(() => rig.show(payloadOf(rig.lit)));
        assert.deepEqual(writes, []);
      }
    });

    it('refreshes with no flicker', () => {
      const rig = lighting();
      const seen = rig.watch(() => rig.lit);
      assert.notDeepEqual(
        rig.writesOf(() => rig.clock.advance(REFRESH_MS)),
        [],
      );
      assert.equal(seen.length, 1);
    });

    it('comes back from a loss of power with a refresh, and never shows its noise', () => {
      const rig = lighting();
      const picture = rig.lit;
      rig.chip.brownOut();
      const seen = rig.watch(() => rig.lit);
      rig.clock.advance(REFRESH_MS);
      assert.deepEqual([seen, rig.chip.violations], [[[], picture], []]);
    });

    it('has noise in any register mended by a refresh', () => {
      for (const noise of [0, 0.3, 0.6, 0.99]) {
        const rig = lighting();
        const healthy = rig.chip.outputs();
        rig.chip.scramble(() => noise);
        assert.notDeepEqual(rig.chip.outputs(), healthy);
        rig.clock.advance(REFRESH_MS);
        assert.deepEqual(rig.chip.outputs(), healthy);
      }
    });

    it('is dark after a stop', () => {
      const rig = lighting();
      rig.panel.close('blank');
      assert.deepEqual([rig.lit, rig.chip.violations], [[], []]);
    });
  });
}
