const assert = require('node:assert/strict');
const { LAYOUTS } = require('../../support/glass');
const { Rig } = require('../../support/rig');

const pick = (object, names) =>
  Object.fromEntries(Object.keys(names).map((name) => [name, object[name]]));
const latches = (rig, fields) => assert.deepEqual(pick(rig.chip.fields, fields), fields);
const ddOf = (hex) => parseInt(hex.slice(-1), 16) & 3;

describe('the frame chips', () => {
  it('start with all four frames, "display on" last', () => {
    // By hand from the datasheet: KM 111, P 0, DT 10, FC 0011 (78 Hz); PF 1100 (586 Hz).
    assert.deepEqual(new Rig().startUp, [
      `a2${'00'.repeat(18)}03`,
      `a2${'00'.repeat(18)}02`,
      `a2${'00'.repeat(17)}0301`,
      `a2${'00'.repeat(16)}381180`,
    ]);
    // KM 111, DT 11, FC 0000110 (80 Hz).
    assert.deepEqual(new Rig({ model: 'BU97601FV-M' }).startUp, [
      '62000000000000000003',
      '62000000000000000002',
      '62000000000000000301',
      '6200000000000380c300',
    ]);
  });

  for (const [config, fields] of [
    [{ commons: 1 }, { DT: 0 }],
    [{ commons: 3 }, { DT: 1 }],
    [{ commons: '5' }, { DT: 3 }],
    [{ model: 'BU97600FUV-M', commons: 2 }, { DT: 1 }],
    [{ model: 'BU97600FV-M', commons: 3 }, { DT: 2 }],
    [
      { bias: 2, inversion: 'frame' },
      { DR: 1, FL: 1 },
    ],
    [
      { frameRateHz: 1, pwmRateHz: 1 },
      { FC: 0, PF: 0 },
    ],
    [
      { frameRateHz: 390, pwmRateHz: 2400 },
      { FC: 15, PF: 15 },
    ],
    [{ model: 'BU97601FV-M', frameRateHz: 260 }, { FC: 42 }],
    [{ model: 'BU97601FV-M', frameRateHz: 685 }, { FC: 127 }],
    [
      { externalClock: true, externalClockHz: 307200, frameRateHz: 100 },
      { OC: 1, FC: 7 },
    ],
    [{ keyRows: 6 }, { KM: 0 }],
    [{ keyRows: 1 }, { KM: 5 }],
    [{ model: 'BU97601FV-M', keyRows: 2 }, { KM: 3 }],
    [
      { ports: [{ port: 'P3', mode: 'pwm', initial: 50 }] },
      { P: 3, PG1: 1, PG2: 1, PG3: 0, W3: 128 },
    ],
    [{ ports: [{ port: 'P9', mode: 'pwm', initial: 100 }] }, { P: 9, W9: 255 }],
    [
      { model: 'BU97601FV-M', ports: [{ port: 'P6', mode: 'pwm', initial: 100 }] },
      { P: 6, W6: 256 },
    ],
    [
      {
        model: 'BU97601FV-M',
        ports: [
          { port: 'P2', mode: 'external-pwm' },
          { port: 'P16', mode: 'external-pwm' },
        ],
      },
      { P: 16, EP1: 0, EP2: 1, PG2: 0, EP16: 1 },
    ],
  ]) {
    it(`latch ${JSON.stringify(fields)} for ${JSON.stringify(config)}`, () =>
      latches(new Rig(config), fields));
  }

  for (const [config, address, bit] of [
    [{ commons: 4 }, 'S10/COM1', 37],
    [{ commons: 3 }, 'S29/COM2', 86],
    [{ commons: 1 }, 's90 / com1', 90],
    [{ commons: 5 }, 'S77/COM5', 385],
    [{ commons: 5 }, 'S79/COM1', 386],
    [{ commons: 5 }, 'S90/COM5', 445],
    [{}, 'D360', 360],
    [{ model: 'BU97601FV-M' }, 'S32/COM1', 125],
    [{ model: 'BU97600FUV-M', commons: 2 }, 'S37/COM2', 74],
  ]) {
    it(`put ${address} on D${bit} with ${JSON.stringify(config)}`, () => {
      const rig = new Rig(config);
      rig.show({ [address]: true });
      assert.deepEqual(
        rig.chip.display.flatMap((isOn, index) => (isOn ? [index + 1] : [])),
        [bit],
      );
    });
  }

  it('hold a GPO on the COM1 bit of its pin', () => {
    assert.equal(
      new Rig({
        commons: 1,
        ports: [{ port: 'P5', mode: 'gpo', initial: 100 }],
      }).chip.display.indexOf(true) + 1,
      5,
    );
    assert.equal(
      new Rig({
        model: 'BU97601FV-M',
        ports: [{ port: 'P16', initial: 100 }],
      }).chip.display.indexOf(true) + 1,
      77,
    );
  });

  it('send only the frames that differ, and nothing for a repeat', () => {
    const rig = new Rig();
    assert.deepEqual(rig.writesOf(() => rig.show({ D1: true, D241: true })).map(ddOf), [2, 0]);
    assert.deepEqual(
      rig.writesOf(() => rig.show({ D1: true })),
      [],
    );
    assert.deepEqual(rig.writesOf(() => rig.panel.contrast.set(0)).map(ddOf), [1]);
    assert.deepEqual(
      rig.writesOf(() => rig.panel.contrast.set(0)),
      [],
    );
  });

  it('send everything on each change without partial writes', () => {
    const rig = new Rig({ partialWrites: false });
    assert.deepEqual(rig.writesOf(() => rig.show({ D1: true })).map(ddOf), [3, 2, 1, 0]);
    assert.deepEqual(
      rig.writesOf(() => rig.show({ D1: true })),
      [],
    );
  });

  it('blank with SC, and save power with BU and the wake rows', () => {
    const rig = new Rig({ ...LAYOUTS[0].chip, keyRows: 3, wakeRows: 2 });
    rig.setPort('relay', true);
    rig.setPort('backlight', 50);
    rig.act('off');
    latches(rig, { SC: 1, BU: 0 });
    assert.deepEqual(rig.ports, { P1: 0.5, P2: 1 });
    rig.act('standby');
    latches(rig, { BU: 2 });
    assert.deepEqual(rig.ports, { P1: 0, P2: 1 });
    rig.act('on');
    latches(rig, { SC: 0, BU: 0 });
  });

  it('test only the pins that drive segments', () => {
    const rig = new Rig({ model: 'BU97600FV-M' });
    rig.act('test');
    assert.equal(rig.lit.length, 116);
    assert.equal(rig.chip.display.filter(Boolean).length, 116);
  });
});
