const assert = require('node:assert/strict');
const { carryKeyNames, carryPorts } = require('../../../dist/lib/chips/carry-over');
const { MODEL_NAMES, modelNamed } = require('../../../dist/lib/chips/models');
const { readChipSettings } = require('../../../dist/lib/chips/settings');
const { starterGlass } = require('../../../dist/lib/glass/starter');
const { packFields } = require('../../../dist/lib/protocols/fields');
const { frameProtocol } = require('../../../dist/lib/protocols/ccb');
const { controlField, displayBits } = require('../../../dist/lib/protocols/ccb/spec');
const { Rig, makeBus } = require('../../support/rig');

describe('every model in the list', () => {
  for (const name of MODEL_NAMES) {
    for (const clockIdle of ['low', 'high']) {
      it(`${name} shows a value, stands by, and has the port and key that it claims, clock idling ${clockIdle}`, () => {
        const { ports = [], keys, contrast } = modelNamed(name);
        const port = ports.find(({ modes }) => modes.includes('gpo'))?.name;
        const config = {
          model: name,
          keyRows: keys?.fewestRows,
          ports: port ? [{ port, mode: 'gpo' }] : undefined,
        };
        const rig = new Rig(
          { ...config, glass: starterGlass(readChipSettings(config).space) },
          makeBus({ clockIdle }),
        );
        assert.equal(rig.show(21.5), ' 21.5');
        if (port)
          assert.deepEqual(
            [rig.ports[port], rig.setPort(port, true), rig.ports[port]],
            [0, [100], 1],
          );

        const lastKey = keys && keys.rows * keys.columns;
        for (const [action, reading] of [
          ['standby', '    '],
          ['on', ' 21.5'],
        ]) {
          rig.act(action);
          assert.deepEqual([rig.read(), rig.ports[port]], [reading, port && 1]);
          if (keys) rig.tap(lastKey);
          assert.deepEqual(
            rig.keys.splice(0),
            keys ? [`down KD${lastKey}`, `up KD${lastKey}`] : [],
          );
        }
        if (!contrast)
          assert.throws(() => rig.panel.contrast.set(50), { message: /has no contrast/ });
        rig.panel.close('blank');
        assert.deepEqual(
          [rig.lit, rig.ports[port], rig.chip.violations, rig.panel.fault],
          [[], port && 0, [], undefined],
        );
      });
    }
  }
});

describe("a slip in a chip's file", () => {
  const frames = [[displayBits(1, 5), controlField('SC'), controlField('P', 2)]];

  for (const [fields, message] of [
    [{ SC: 0, P: 4 }, /P has 2 bits and cannot hold 4/],
    [{ SC: 0, P: -1 }, /cannot hold -1/],
    [{ P: 1 }, /Nothing sets the field SC/],
    [{ SC: 0, P: 1, BU: 7 }, /no field BU/],
  ]) {
    it(`throws for ${JSON.stringify(fields)}, on both protocols`, () => {
      const { settings, wanted } = new Rig().panel.chip;
      const encoder = frameProtocol({ code: 0x41, frames, fieldsFor: () => fields }).createEncoder(
        settings,
      );
      assert.throws(() => encoder.encode(wanted, 'start'), { message });
      assert.throws(() => packFields({ SC: [2, 1], P: [0, 2] }, fields), { message });
    });
  }

  it('throws for frames that are not whole bytes', () => {
    assert.throws(() => frameProtocol({ code: 0x41, frames: [[displayBits(1, 7)]] }), {
      message: /whole bytes/,
    });
  });
});

describe('a change of model', () => {
  it('carries key names by their row from the last, and their column', () => {
    const carried = carryKeyNames(
      { 1: 'top', 21: 'above', 26: 'up', 30: 'next' },
      modelNamed('BU97530KVT'),
      modelNamed('BU97601FV-M'),
    );
    assert.deepEqual(carried, { value: { 13: 'above', 17: 'up' }, lost: ['top', 'next'] });
  });

  it('carries ports in order, and never onto a shared generator', () => {
    const ports = ['pwm', 'gpo', 'pwm', 'pwm'].map((mode, index) => ({
      port: `P${index + 1}`,
      mode,
      name: `n${index}`,
    }));
    const { value, undimmed } = carryPorts(ports, modelNamed('BU9798KV'));
    assert.deepEqual(
      [value.map(({ port, mode }) => `${port} ${mode}`), undimmed],
      [['LED1 pwm', 'GPO1 gpo', 'LED2 pwm', 'GPO2 gpo'], ['n3']],
    );
  });
});
