const assert = require('node:assert/strict');
const { planPanel } = require('../../../dist/lib/assembly/plan');
const { FakeBoard } = require('../../support/fake-board');
const { Rig } = require('../../support/rig');

describe('the Sanyo parts', () => {
  for (const [config, action, fields] of [
    [{ model: 'LC75823' }, 'on', { DR: 1, SC: 0, BU: 0 }],
    [{ model: 'LC75823' }, 'off', { SC: 1, BU: 0 }],
    [{ model: 'SC75823' }, 'standby', { BU: 1 }],
    [
      { model: 'PT6524', driveCurrent: 'save1', ports: [{ port: 'P12' }] },
      'on',
      { CU: 1, P: 12, DR: 0 },
    ],
    [{ model: 'LC75854', ports: [{ port: 'P1' }] }, 'on', { P: 1, K: 2, S: 0 }],
    [{ model: 'LC75854', ports: [{ port: 'P4' }], keyRows: 6 }, 'standby', { P: 3, K: 0, S: 3 }],
    [{ model: 'LC75854', keyRows: 4, wakeRows: 2 }, 'standby', { K: 2, S: 2 }],
  ]) {
    it(`latch ${JSON.stringify(fields)} for ${JSON.stringify(config)} when ${action}`, () => {
      const rig = new Rig(config);
      rig.act(action);
      assert.deepEqual(rig.chip.fields, { ...rig.chip.fields, ...fields });
    });
  }

  for (const [model, address, bit] of [
    ['LC75823', 'S1/COM1', 3],
    ['LC75823', 'S52/COM3', 154],
    ['LC75824', 'S51/COM4', 204],
    ['LC75854', 'S41/COM2', 162],
  ]) {
    it(`put ${address} of a ${model} on D${bit}`, () => {
      const rig = new Rig({ model });
      rig.show({ [address]: true });
      assert.deepEqual([rig.chip.display.indexOf(true) + 1, rig.lit], [bit, [address]]);
    });
  }

  const iconAt = (address) => ({
    version: 1,
    fields: { bell: { type: 'icon', segments: [address] } },
  });
  for (const [config, text] of [
    [{ model: 'LC75823', ports: [{ port: 'P1' }] }, /Allowed: none/],
    [{ model: 'LC75823', commons: 4 }, /Duty cannot be 4. Allowed: 3/],
    [{ model: 'LC75824', ports: [{ port: 'P1', mode: 'pwm' }] }, /"pwm". Allowed: "gpo"/],
    [{ model: 'LC75824', keyRows: 1 }, /Key rows/],
    [{ model: 'LC75824', externalClock: true }, /External clock/],
    [{ model: 'LC75854', keyRows: 3 }, /Allowed: 0, 4, 5, 6/],
    [{ model: 'LC75854', vdd: 3.3 }, /4.5 to 6/],
    [{ model: 'LC75854', keyRows: 5, glass: iconAt('S41/COM1') }, /S41.*KS2/],
    [
      { model: 'LC75854', ports: [{ port: 'P1' }], glass: iconAt('S2/COM1') },
      /port P2 \(which the chip takes along with P1\)/,
    ],
  ]) {
    it(`refuse ${JSON.stringify(config)}`, () =>
      assert.throws(() => planPanel(config), { message: text }));
  }

  it('get every frame for each change, 00 first, in one turn of the event loop', () => {
    const rig = new Rig({ model: 'LC75824' });
    rig.panel.act('test');
    rig.clock.turn();
    assert.deepEqual(
      rig.writes.map((hex) => parseInt(hex.slice(-1), 16) & 3),
      [0, 1, 2, 3],
    );
  });

  it('have INH held low until they are written', () => {
    const board = new FakeBoard();
    const rig = board.add({
      model: 'LC75824',
      enablePin: 5,
      inhibitPin: 7,
      ports: [{ port: 'P1', initial: 100 }],
    });
    assert.deepEqual(
      [board.edges[1], board.edges.at(-1), rig.ports.P1, rig.chip.violations],
      [[7, 0], [7, 1], 1, []],
    );
    board.remove();
  });
});
