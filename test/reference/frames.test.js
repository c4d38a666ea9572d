const assert = require('node:assert/strict');
const path = require('node:path');
const { setBit, toHex } = require('../../dist/lib/base/bits');
const {
  decodeFrame,
  encodeControls,
  fieldSlots,
  writeDisplayBits,
} = require('../../dist/lib/protocols/ccb/codec');
const { modelNamed } = require('../../dist/lib/chips/models');
const { modelsOfFamily } = require('../support/models');
const { Rig } = require('../support/rig');

const vectors = require(path.join(process.env.REFERENCE_FOLDER, 'frames.json'));

function fieldsOf({ D, PG, EP = [], W, ...plain }) {
  const picture = new Uint8Array(60);
  for (const bit of D) setBit(picture, bit - 1, true);
  const named = [
    ...PG.map((port) => [`PG${port}`, 1]),
    ...EP.map((port) => [`EP${port}`, 1]),
    ...W.map((width, index) => [`W${index + 1}`, width]),
  ];
  return { picture, fields: { ...plain, ...Object.fromEntries(named) } };
}

describe('frames.json', () => {
  it('has no family that is left out here', () => {
    assert.deepEqual(Object.keys(vectors).sort(), ['BU97530', 'BU9760x', 'BU9798', 'about']);
  });

  for (const family of Object.keys(vectors).filter((name) => vectors[name][0].frames)) {
    const models = modelsOfFamily(family);
    vectors[family].forEach(({ note, state, frames }, index) =>
      it(`${family} vector ${index + 1}: ${note}`, () => {
        const { picture, fields } = fieldsOf(state);
        for (const model of models.map((name) => modelNamed(name).protocol.layout)) {
          const allZero = Object.fromEntries(fieldSlots(model).map(({ name }) => [name, 0]));
          const encoded = frames.map((_, dd) => {
            const frame = encodeControls(model, dd, { ...allZero, ...fields });
            writeDisplayBits(model, dd, frame, picture, new Uint8Array(60));
            return toHex(frame);
          });
          assert.deepEqual(encoded, frames);

          const decoded = frames.map((hex) => decodeFrame(model, Buffer.from(hex, 'hex')));
          assert.deepEqual(
            decoded.flatMap(({ display, firstIndex }) =>
              display.flatMap((isOn, offset) => (isOn ? [firstIndex + offset + 1] : [])),
            ),
            state.D,
          );
          for (const [name, value] of decoded.flatMap((frame) => Object.entries(frame.fields)))
            assert.equal(value, fields[name] ?? 0, name);
        }
      }),
    );
  }

  // These vectors are commands, so each is looked for in what a whole panel sends in that state.
  const ARRANGEMENTS = {
    'whole display RAM from address 0': ({ on }) => [
      {},
      Object.fromEntries(on.map((address) => [address, true])),
    ],
    'GPO levels': ({ high }) => [{ ports: high.map((port) => ({ port, initial: 100 })) }],
    'PWM1, 12 bits': ({ width }) => [
      { pwmBits: 12, ports: [{ port: 'LED1', initial: (100 * width) / 4095 }] },
    ],
    'PWM2, 8 bits': ({ width }) => [
      { pwmBits: 8, ports: [{ port: 'PWMOUT', initial: (100 * width) / 255 }] },
    ],
    'display on, line inversion, normal current': () => [
      { inversion: 'line', driveCurrent: 'normal' },
    ],
    'three commons, 65 Hz': () => [{ commons: 3, frameRateHz: 65 }],
    'regulator at 4.4 V': () => [{ vdd: 5 }, {}, 60],
  };
  vectors.BU9798.forEach(({ note, state, bytes }, index) =>
    it(`BU9798 vector ${index + 1}: ${note}`, () => {
      const [config, payload = {}, contrast = 100] = ARRANGEMENTS[note](state);
      for (const model of modelsOfFamily('BU9798')) {
        const rig = new Rig({ model, ...config });
        rig.show(payload);
        assert.equal(rig.panel.contrast.set(contrast).volts, contrast === 100 ? 5 : 4.4);
        rig.clock.advance(45);
        const windows = rig.writesOf(() => rig.panel.act('refresh'));
        assert.ok(
          windows.some((window) => new RegExp(`^(..)*${bytes}`).test(window)),
          `${bytes} is not in ${windows}`,
        );
      }
    }),
  );
});
