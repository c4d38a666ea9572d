const assert = require('node:assert/strict');
const { readChipSettings } = require('../../dist/lib/chips/settings');
const { readField } = require('../support/glass');
const { ManualClock } = require('../support/manual-clock');
const { litOn, simulate } = require('../support/rig');
const { bootAndRun } = require('./boot');
const { CASES, PINS } = require('./cases');
const { MARKS, replayEdges } = require('./edges');

/** A simulated chip, and the function that plays it the edges that the kernel recorded. */
function wiredUp(bus, config) {
  const clock = new ManualClock();
  const chip = simulate(readChipSettings(config), clock);
  const pins = {
    [bus.transport === 'spi' ? PINS.spiClock : PINS.scl]: 'clock',
    [bus.transport === 'spi' ? PINS.mosi : PINS.sdi]: 'data',
    [config.enablePin === '' ? PINS.chipSelect : PINS.enable]: 'enablePin',
    ...(config.inhibitPin && { [PINS.inhibit]: 'inhibitPin' }),
  };
  const replay = (record) => replayEdges(record, chip, pins);
  return { chip, clock, replay };
}

describe('on a real kernel', () => {
  let resultOf;
  before(function () {
    // The first run builds the kernel.
    this.timeout(3600000);
    resultOf = bootAndRun('guest.js');
  });

  function judge({ bus, chip: config, pwm, key }, { error, written, read, keys, left }) {
    assert.deepEqual(error, {});
    const { chip, clock, replay } = wiredUp(bus, config);
    replay(written);
    assert.equal(readField(config.glass.fields.main, litOn(chip)), ' 87.9');
    assert.ok(chip.outputs().ports[pwm] > 0.99);
    if (key) {
      assert.deepEqual(keys, [`press ${key}`, `release ${key}`]);
      chip.keys.set(key, true);
      clock.advance(20);
      replay(read);
      assert.equal(chip.keys.request, undefined);
    }
    assert.deepEqual([chip.violations, left], [[], []]);
  }

  it('times the edges with a fine clock', () => {
    assert.match(resultOf('clock').source, /^tsc/);
  });

  for (const each of CASES) {
    it(`drives a ${each.name}`, () => {
      const result = resultOf(each.name);
      judge(each, result);
      const isCdev = each.bus.gpioDriver === 'cdev';
      assert.deepEqual(
        [result.held.exported > 0, result.held.files.some((file) => /gpio-line/.test(file))],
        [!isCdev, isCdev],
      );
      if (!each.chip.sdoPin) return;
      assert.equal(result.written.includes(` ${MARKS.pullUp} ${PINS.sdo}\n`), isCdev);
      assert.match(result.keyStack, /gpio\/(sysfs|cdev|pins)\.js/);
    });
  }

  for (const name of ['auto without sysfs', 'auto without a compiler']) {
    it(`falls back to the character device for ${name}`, () => {
      judge(
        CASES.find(({ bus }) => bus.transport === 'gpio'),
        resultOf(name),
      );
      assert.equal(resultOf(name).held.exported, 0);
      assert.deepEqual(resultOf(`devices, ${name}`), {
        spi: [{ spiBus: 0, spiDevice: 0 }],
        i2c: [{ i2cBus: 1 }, { i2cBus: 2 }],
        controllers: [{ label: 'lcd-board', lineCount: 16 }],
        problem: '',
      });
    });
  }

  for (const [name, code, text] of [
    ['no SPI device', 'NO_SPI', /\/dev\/spidev7\.0 does not exist\. Enable SPI/],
    ['busy line on sysfs', 'LINE_BUSY', /GPIO 0 of lcd-board is held/],
    ['busy line on cdev', 'LINE_BUSY', /GPIO 0 of lcd-board is held by "sck"/],
    ['no controller on sysfs', 'NO_CONTROLLER', /"pinctrl-rp1".*"lcd-board"/],
    ['no controller on cdev', 'NO_CONTROLLER', /"pinctrl-rp1".*"lcd-board"/],
    [
      'no permission for spi',
      'NO_PERMISSION',
      /usermod -aG spi.*--device \/dev\/spidev0\.0 --group-add/,
    ],
    [
      'no permission for cdev',
      'NO_PERMISSION',
      /usermod -aG pins.*--device \/dev\/gpiochip0 --group-add 997/,
    ],
    [
      'spi, auto without a compiler',
      'NO_NATIVE_MODULE',
      /spi-device is not built.*npm rebuild spi-device/,
    ],
  ]) {
    it(`explains ${name}`, () => {
      assert.equal(resultOf(name).code, code, resultOf(name).message);
      assert.match(resultOf(name).message, text);
    });
  }

  for (const name of [
    'late permissions',
    'SDO pin with no interrupt on sysfs',
    'SDO pin with no interrupt on cdev',
  ]) {
    it(`copes with ${name}`, () => assert.deepEqual(resultOf(name), {}));
  }

  it('shows the latest state by itself when the SPI device comes back', () => {
    const { error, written } = resultOf('SPI device gone and back');
    const { chip, replay } = wiredUp({ transport: 'spi' }, {});
    replay(written);
    assert.deepEqual(
      [error.code, litOn(chip), chip.violations],
      ['WRITE_FAILED', ['S1/COM1', 'S1/COM2'], []],
    );
  });
});
