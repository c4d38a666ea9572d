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

module.exports = { CASES, PINS };
