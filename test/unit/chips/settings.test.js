const assert = require('node:assert/strict');
const { readChipSettings } = require('../../../dist/lib/chips/settings');
const { starterGlass } = require('../../../dist/lib/glass/starter');
const { planPanel } = require('../../../dist/lib/assembly/plan');
const { Rig, makeBus } = require('../../support/rig');

const iconAt = (address) => ({
  version: 1,
  fields: { bell: { type: 'icon', segments: [address] } },
});
const SMALL = 'BU97601FV-M';

describe('settings', () => {
  for (const [config, code, text] of [
    [{ model: 'HT1622' }, 'BAD_SETTING', /Model cannot be "HT1622".*"BU9798GUW"/],
    [{ commons: 2 }, 'BAD_SETTING', /Duty cannot be 2. Allowed: 1, 3, 4, 5/],
    [{ model: 'BU9798KV', bias: 2 }, 'BAD_SETTING', /Bias cannot be 2/],
    [{ model: 'BU9798KV', keyRows: 1 }, 'BAD_SETTING', /Key rows cannot be 1/],
    [{ vdd: '12' }, 'BAD_SETTING', /"12".*2.7 to 6/],
    [{ enablePin: '${PIN}' }, 'BAD_SETTING', /Enable pin cannot be "\$\{PIN}"/],
    [{ inhibitPin: 4 }, 'BAD_SETTING', /has no INHb/],
    [{ standbySeconds: 5 }, 'BAD_SETTING', /no key to wake/],
    [
      { keyRows: 1, keyNames: { 26: 'up', 27: 'up' } },
      'BAD_SETTING',
      /26 and 27 are both named "up"/,
    ],
    [{ keyNames: { up: 26 } }, 'BAD_SETTING', /"up".*key number/],
    [{ ports: [{ port: 'P10' }] }, 'UNKNOWN_PORT', /"P10".*"P9"/],
    [
      { model: SMALL, ports: [{ port: 'P7', mode: 'pwm' }] },
      'BAD_SETTING',
      /"pwm". Allowed: "gpo", "external-pwm"/,
    ],
    [
      {
        ports: [
          { port: 'P1', name: 'a' },
          { port: 'P1', name: 'b' },
        ],
      },
      'PIN_CONFLICT',
      /S1.*"a".*"b"/,
    ],
    [{ ports: [{ port: 'P1', name: 'P2' }, { port: 'P2' }] }, 'BAD_SETTING', /same name/],
    [
      {
        model: 'BU9798KV',
        ports: [
          { port: 'LED2', initial: 10 },
          { port: 'LED3', initial: 20 },
        ],
      },
      'BAD_SETTING',
      /share one PWM generator/,
    ],
    [
      { model: SMALL, glass: iconAt('S28/COM1') },
      'BAD_ADDRESS',
      /"S28\/COM1". Allowed: S5–S27, S32–S37 with COM1–COM4/,
    ],
    [{ model: SMALL, glass: iconAt('D1') }, 'BAD_ADDRESS', /"D1"/],
    [{ commons: 5, glass: iconAt('S78/COM1') }, 'BAD_ADDRESS', /S1–S77, S79–S90/],
    [{ commons: 3, glass: iconAt('D271') }, 'BAD_ADDRESS', /"D271"/],
    [{ model: 'BU9798KV', glass: iconAt('S1/COM1') }, 'BAD_ADDRESS', /SEG0–SEG48 with COM0–COM3/],
    [
      { ports: [{ port: 'P3' }], glass: iconAt('S2/COM4') },
      'PIN_CONFLICT',
      /S2 is claimed by both port P2 \(.*P3\) and .*"bell"/,
    ],
    [{ keyRows: 1, glass: iconAt('S84/COM1') }, 'PIN_CONFLICT', /S84.*KS6.*"bell"/],
    [{ keyRows: 1, glass: iconAt('S85/COM1') }, 'PIN_CONFLICT', /S85.*KI1/],
    [{ externalClock: true, glass: iconAt('S90/COM1') }, 'PIN_CONFLICT', /S90.*external clock/],
    [
      { model: SMALL, ports: [{ port: 'P1', mode: 'external-pwm' }], glass: iconAt('S36/COM1') },
      'PIN_CONFLICT',
      /S36.*external PWM/,
    ],
    [
      { model: 'BU9798KV', ports: [{ port: 'GPO2' }], glass: iconAt('SEG44/COM0') },
      'PIN_CONFLICT',
      /SEG44.*GPO2/,
    ],
    [{ glass: '{' }, 'BAD_GLASS', /valid JSON/],
    [
      { glass: { version: 1, fields: { t: { type: 'text', cells: [{ z: 'D1' }] } } } },
      'BAD_GLASS',
      /stroke of field "t" cannot be "z"/,
    ],
    [{ glass: { version: 2, panes: [] } }, 'GLASS_TOO_NEW', /version 2.*up to version 1/],
  ]) {
    it(`refuses ${JSON.stringify(config)}`, () =>
      assert.throws(() => planPanel(config), { code, message: text }));
  }

  const SPI = { transport: 'spi' };
  const GPIO = { transport: 'gpio', sclPin: 1, sdiPin: 2 };
  for (const [bus, chips, text] of [
    [{ transport: 'i2c' }, [{}], /cannot be driven through i2c.*spi or gpio/],
    [SPI, [{}], /Enable pin.*SCE/],
    [GPIO, [{ model: 'BU9798KV' }], /Enable pin.*CSB/],
    [GPIO, [{ enablePin: 3, keyRows: 1 }], /SDO pin/],
    [GPIO, [{ enablePin: 2 }], /GPIO 2 is claimed by both SDI and SCE/],
    [
      SPI,
      [
        { name: 'hall', enablePin: 3 },
        { name: 'porch', enablePin: 4, sdoPin: '3' },
      ],
      /GPIO 3 is claimed by both SCE of hall and SDO of porch/,
    ],
    [SPI, [{ model: 'BU9798KV' }, { enablePin: 4 }], /Wire CSB of BU9798KV to a GPIO/],
    [
      SPI,
      [
        { enablePin: 3, keyRows: 1 },
        { enablePin: 4, keyRows: 1 },
      ],
      /MISO is claimed/,
    ],
  ]) {
    it(`refuses the wiring ${JSON.stringify([bus, chips])}`, () => {
      const shared = makeBus(bus);
      for (const chip of chips.slice(0, -1)) shared.attach(planPanel(chip));
      assert.throws(() => shared.attach(planPanel(chips.at(-1))), { message: text });
    });
  }

  it('has a starter glass that shows a number on every model at every duty', () => {
    for (const [model, duties] of [
      ['BU97530KVT', [1, 3, 4, 5]],
      ['BU97600FUV-M', [1, 2, 3, 4]],
      [SMALL, [1, 2, 3, 4]],
      ['BU9798GUW', [1, 3, 4]],
    ]) {
      for (const commons of duties) {
        const glass = starterGlass(readChipSettings({ model, commons }).space);
        assert.equal(new Rig({ model, commons, glass }).show(21.5).trim(), '21.5');
      }
    }
  });
});
