const assert = require('node:assert/strict');
const { Rig } = require('../../support/rig');

const CHIP = { model: 'PCF85176' };
const BLANK_RAM = '00'.repeat(20);
const onPins = (...pins) => Object.fromEntries(pins.map((pin) => [`SEG${pin}/COM0`, true]));

describe('the PCF85176', () => {
  it("starts with a public driver's bytes and no others", () => {
    assert.deepEqual(new Rig(CHIP).startUp, [`e000${BLANK_RAM}`, 'e0c8']);
  });

  it('has 1/2 bias and display off in its mode', () => {
    const rig = new Rig({ ...CHIP, bias: 2 });
    const modeFor = (action) => rig.writesOf(() => rig.act(action)).at(-1);
    assert.deepEqual(['off', 'on', 'standby'].map(modeFor), ['e0c4', 'e0cc', 'e0c4']);
  });

  it('is never written past its last pin, and is selected again after that one', () => {
    const rig = new Rig(CHIP);
    assert.deepEqual(
      [39, 0, 38, 36, 2].flatMap((pin) => rig.writesOf(() => rig.show(onPins(pin)))),
      ['2608', 'e00080', '2688', 'e02480', '0280'],
    );
    assert.deepEqual(rig.chip.violations, []);
  });

  it('describes a transfer', () => {
    const { protocol } = new Rig(CHIP).chip.circuit.model;
    assert.deepEqual(protocol.describe(Buffer.from('e0cc02e3', 'hex')).fields, [
      ['DEVICE', 'select 0'],
      ['MODE', 'display on, 1/2 bias'],
      ['POINTER', 'SEG2'],
      ['data', 'e3'],
    ]);
  });
});

describe('a simulated PCF85176', () => {
  for (const [transfers, rule] of [
    [['ea'], /unknown command EAh/],
    [['e0c8'], /before all of the RAM/],
    [['c1'], /other than four commons/],
    [['28'], /28h is beyond the RAM/],
    [['2700'], /past the end/],
    [['e10000'], /another device/],
    [['2600', '0000'], /another device/],
  ]) {
    it(`reports ${rule.source} for ${transfers}`, () => {
      const rig = new Rig(CHIP);
      rig.chip.brownOut();
      for (const hex of transfers) rig.panel.chip.connection.channel.write(Buffer.from(hex, 'hex'));
      assert.match(rig.chip.violations.join(), rule);
    });
  }
});
