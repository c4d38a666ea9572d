const { LAYOUTS } = require('../support/glass');

/** The lines of board.c. */
const PINS = {
  spiClock: 0,
  mosi: 1,
  chipSelect: 3,
  scl: 4,
  sdi: 5,
  enable: 6,
  sdo: 7,
  inhibit: 8,
  spare: 9,
  clk: 10,
  dio: 11,
  stb: 12,
};

function caseOf({ chip, pwm, key }, transport, gpioDriver, { clockIdle = 'low', ...wiring } = {}) {
  return {
    name: `${chip.model} on ${transport} and ${gpioDriver}${Object.keys(wiring).map((pin) => `, no ${pin}`)}, clock idling ${clockIdle}`,
    pwm,
    key,
    bus: { transport, gpioDriver, clockIdle, sclPin: PINS.scl, sdiPin: PINS.sdi },
    chip: {
      ...chip,
      refreshSeconds: 0,
      enablePin: PINS.enable,
      sdoPin: key ? PINS.sdo : '',
      inhibitPin: chip.model.startsWith('BU97530') ? '' : PINS.inhibit,
      ...wiring,
    },
  };
}

const CASES = [
  ...LAYOUTS.flatMap((layout) =>
    ['spi', 'gpio'].flatMap((transport) =>
      ['sysfs', 'cdev'].map((driver) => caseOf(layout, transport, driver)),
    ),
  ),
  caseOf(LAYOUTS[0], 'spi', 'auto', { sdoPin: '' }),
  caseOf(LAYOUTS[1], 'spi', 'auto', { sdoPin: '', clockIdle: 'high' }),
  caseOf(LAYOUTS[0], 'gpio', 'cdev', { clockIdle: 'high' }),
  caseOf(LAYOUTS[2], 'spi', 'auto', { enablePin: '' }),
];

/** An unplugged board reads as all ones only if the host pulls DIO up, which sysfs cannot ask for. */
const LED_KEY_CASES = [
  { gpioDriver: 'cdev', hasPullUp: false, seesUnplugging: true },
  { gpioDriver: 'auto', hasPullUp: false, seesUnplugging: true },
  { gpioDriver: 'auto', hasPullUp: true, seesUnplugging: true, lacksCdev: true },
  { gpioDriver: 'sysfs', hasPullUp: true, seesUnplugging: true },
  { gpioDriver: 'sysfs', hasPullUp: false, seesUnplugging: false },
].map((each) => ({
  ...each,
  name: `LED&KEY on ${each.gpioDriver}${each.lacksCdev ? ' without cdev' : ''}, with a pin that starts pulled ${each.hasPullUp ? 'up' : 'down'}`,
}));

const HT1621_BUSES = [
  ['spi', 'auto', { clock: PINS.spiClock, data: PINS.mosi }],
  ['gpio', 'sysfs', { clock: PINS.scl, data: PINS.sdi }],
  ['gpio', 'cdev', { clock: PINS.scl, data: PINS.sdi }],
].map(([transport, gpioDriver, lines]) => ({
  name: `HT1621 on ${transport} and ${gpioDriver}`,
  bus: { transport, gpioDriver, sclPin: PINS.scl, sdiPin: PINS.sdi },
  lines: { ...lines, select: PINS.enable },
}));

module.exports = { CASES, HT1621_BUSES, LED_KEY_CASES, PINS };
