const assert = require('node:assert/strict');
const fs = require('node:fs');
const fc = require('fast-check');
const { listDevices } = require('../../../../dist/lib/transport/devices');
const { FakeBoard, systemError } = require('../../../support/fake-board');
const { LAYOUTS } = require('../../../support/glass');
const { Rig } = require('../../../support/rig');

const WIRED = { ...LAYOUTS[1].chip, enablePin: 5, sdoPin: 6, inhibitPin: 7 };

function answersOf(rig) {
  const answers = [];
  rig.panel.whenWritten((error) => answers.push(error?.code ?? 'written'));
  rig.clock.settle();
  return answers;
}

describe('faults', () => {
  let board;
  beforeEach(() => {
    board = new FakeBoard();
  });
  afterEach(() => board.remove());

  const failedLoad = (name, text) => () => (board.faults.modules[name] = new Error(text));
  for (const [fault, arrange, code, text, bus] of [
    [
      'SPI not enabled',
      () => (board.faults.spiOpen = systemError('', 2)),
      'NO_SPI',
      /spidev0\.0 does not exist\. Enable SPI.*raspi-config/,
    ],
    [
      'no permission',
      () => (board.faults.spiOpen = systemError('', 13)),
      'NO_PERMISSION',
      /usermod -aG spi.*Docker.*--device .*spidev0\.0 --group-add/,
    ],
    [
      'a missing module',
      failedLoad('spi-device', "Cannot find module 'spi-device'"),
      'NO_NATIVE_MODULE',
      /not installed\. Run "npm install spi-device"/,
    ],
    [
      'an unbuilt module',
      failedLoad('onoff', 'Could not locate the bindings file. Tried:\n…'),
      'NO_NATIVE_MODULE',
      /not built.*npm rebuild epoll.*cdev/,
    ],
    [
      'a module for another Node',
      failedLoad('spi-device', 'compiled using NODE_MODULE_VERSION 108'),
      'NO_NATIVE_MODULE',
      /another version of Node.js.*npm rebuild/,
    ],
    [
      'no such controller',
      () => {},
      'NO_CONTROLLER',
      /"gpio-x".*"pinctrl-bcm2711"/,
      { gpioChip: 'gpio-x' },
    ],
    [
      'no sysfs',
      () => fs.rmSync(board.host.sysfsGpioFolder, { recursive: true }),
      'NO_CONTROLLER',
      /Choose the cdev GPIO driver/,
    ],
    [
      'neither GPIO driver',
      failedLoad('onoff', "Cannot find module 'onoff'"),
      'NO_NATIVE_MODULE',
      /Neither GPIO driver works\. sysfs: .* cdev: /,
      { gpioDriver: 'auto' },
    ],
    [
      'an unbuilt module on npm 12',
      failedLoad('spi-device', 'no bindings'),
      'NO_NATIVE_MODULE',
      /"npm approve-scripts spi-device && npm rebuild spi-device"/,
    ],
    [
      'a pin that the kernel calls invalid',
      () => (board.faults.claim = () => systemError('EINVAL', -22)),
      'LINE_BUSY',
      /GPIO 5 of pinctrl-bcm2711 is held/,
    ],
    [
      'a pin beyond the controller',
      () => {},
      'BAD_SETTING',
      /cannot be 40\. Allowed: 0 to 27/,
      { transport: 'gpio', sclPin: 40 },
    ],
  ]) {
    it(`${fault} says what failed and what to do`, () => {
      arrange();
      const rig = board.add(WIRED, board.bus(bus));
      assert.deepEqual(answersOf(rig), [code]);
      assert.match(rig.panel.fault.message, text);
    });
  }

  for (const [spiBus, sdoPin, role] of [
    [0, 9, 'MISO'],
    [0, 10, 'MOSI'],
    [0, 11, 'SCLK'],
    [1, 19, 'MISO'],
  ]) {
    it(`GPIO ${sdoPin} of a Raspberry Pi is never taken from SPI bus ${spiBus}`, () => {
      const rig = board.add({ ...WIRED, sdoPin }, board.bus({ spiBus }));
      assert.deepEqual([answersOf(rig), board.held.has(512 + sdoPin)], [['PIN_CONFLICT'], false]);
      assert.match(rig.panel.fault.message, new RegExp(`${role} of SPI bus ${spiBus}`));
    });
  }

  it("another board's GPIO 9 is free to use", () => {
    board.remove();
    board = new FakeBoard({ controllers: [{ label: '1c20800.pinctrl', base: 0 }] });
    assert.deepEqual(answersOf(board.add({ ...WIRED, sdoPin: 9 })), ['written']);
  });

  it("a Pi 5's internal controller is not picked, even when it is the only one", () => {
    board.remove();
    board = new FakeBoard({ controllers: [{ label: 'gpio-brcmstb@107d508500', base: 512 }] });
    const rig = board.add({ enablePin: 25 });
    assert.deepEqual([answersOf(rig), board.held.size], [['NO_CONTROLLER'], 0]);
    assert.doesNotMatch(rig.panel.fault.message, /gpiochip0/);
  });

  it('one pin used by nodes on two buses names both, and the second starts once it is free', () => {
    const first = board.add({ name: 'hall', enablePin: 5 });
    const second = board.add({ name: 'porch', enablePin: 5 }, board.bus({ spiDevice: 1 }));
    assert.match(
      second.panel.fault.message,
      /GPIO 5 is claimed by both SCE of hall and SCE of porch/,
    );
    assert.match(board.add({ enablePin: 9 }).panel.fault.message, /used by two bus nodes/);
    first.panel.close('blank');
    board.clock.advance(2000);
    assert.equal(second.panel.fault, undefined);
  });

  it('permissions that arrive 400 ms after the export are waited for, without blocking or a fault', () => {
    board.remove();
    board = new FakeBoard({ exported: false });
    const rig = board.add({ ...LAYOUTS[0].chip, enablePin: 5 });
    const faults = [];
    rig.panel.healthChanged.listen(() => faults.push(rig.panel.fault));
    rig.show(7);
    const answers = answersOf(rig);
    board.clock.advance(400);
    assert.deepEqual(
      [answers, fs.readFileSync(`${board.host.sysfsGpioFolder}/export`, 'utf8')],
      [[], '517'],
    );
    board.finishExports();
    board.clock.advance(50);
    assert.deepEqual([answers, rig.read(), faults], [['written'], '   7', [undefined]]);
  });

  it('permissions that never arrive are a fault after two seconds', () => {
    board.remove();
    board = new FakeBoard({ exported: false });
    const answers = answersOf(board.add({ enablePin: 5 }));
    board.clock.advance(2100);
    assert.deepEqual(answers, ['NO_PERMISSION']);
  });

  for (const sdoPin of ['', 6]) {
    it(`SDO stuck low is reported, sends no key, slows down and heals, ${sdoPin ? 'watched' : 'polled'}`, () => {
      board.isSdoStuck = true;
      const rig = board.add({ ...WIRED, sdoPin, refreshSeconds: 0 });
      board.clock.advance(100);
      assert.match(rig.panel.fault.message, /pull-up to the host's 3.3 V/);
      assert.deepEqual([rig.show(5), answersOf(rig), rig.keys], ['   5', ['written'], []]);
      board.transfers.length = 0;
      board.clock.advance(10000);
      assert.ok(board.transfers.length <= 15, `${board.transfers.length} transfers`);
      board.isSdoStuck = false;
      board.clock.advance(2000);
      rig.tap(17);
      assert.deepEqual([rig.panel.fault, rig.keys], [undefined, ['down KD17', 'up KD17']]);
    });
  }

  it('a failed write leaves SCE low, releases keys, retries, and then shows the latest state by itself', () => {
    const rig = board.add(WIRED);
    const attemptsMs = [];
    rig.chip.keys.set(17, true);
    board.clock.advance(50);
    board.faults.transfer = () => board.levels.get(5) === 1 && attemptsMs.push(board.clock.nowMs);
    rig.panel.act('refresh');
    assert.deepEqual(
      [answersOf(rig), board.levels.get(5), rig.keys],
      [['WRITE_FAILED'], 0, ['down KD17', 'lost KD17']],
    );
    rig.show('HELLO PANEL');
    rig.chip.keys.set(17, false);
    rig.tap(18);
    board.clock.advance(60000);
    assert.ok(
      attemptsMs.every((ms, index) => (attemptsMs[index + 1] ?? board.clock.nowMs) - ms <= 2000) &&
        attemptsMs.length < 100,
      `${attemptsMs}`,
    );

    rig.show(42);
    rig.setPort('relay', true);
    board.faults.transfer = undefined;
    board.clock.advance(2000);
    assert.deepEqual(
      [rig.read(), rig.ports.P2, rig.panel.fault, rig.keys.length, board.openSpiCount],
      ['  42', 1, undefined, 2, 1],
    );
    assert.deepEqual(
      board.edges.filter(([offset]) => offset === 7).map(([, level]) => level),
      [0, 1],
    );
  });

  it('a failed GPIO write leaves SCE low too', () => {
    const rig = board.add(WIRED);
    let hasFailed = false;
    board.faults.gpio = (offset, level) =>
      offset === 5 && level === 0 && !hasFailed && (hasFailed = true);
    rig.panel.act('refresh');
    assert.deepEqual(
      [answersOf(rig), board.levels.get(5), answersOf(rig)],
      [['WRITE_FAILED'], 0, ['written']],
    );
  });

  for (const { chip } of LAYOUTS) {
    it(`a device that appears after start brings a ${chip.model} up from the beginning`, () => {
      board.faults.spiOpen = systemError('ENOENT', 2);
      const rig = board.add({ ...chip, enablePin: 5 });
      rig.show(3);
      board.clock.advance(600000);
      board.faults.spiOpen = undefined;
      board.clock.advance(5000);
      assert.deepEqual(
        [rig.read(), rig.writes[0].startsWith('92'), rig.chip.violations],
        ['   3', chip.model === 'BU9798KV', []],
      );
    });
  }

  it('a pulse that ran out while the bus was down is not played afterwards', () => {
    const rig = board.add(WIRED);
    board.faults.transfer = () => true;
    assert.equal(rig.setPort('relay', true, { pulse: 1 })[0].code, 'WRITE_FAILED');
    assert.equal(rig.setPort('backlight', 50, { transition: 1 })[0].code, 'WRITE_FAILED');
    board.clock.advance(1500);
    const relay = rig.watch(() => rig.ports.P2);
    board.faults.transfer = undefined;
    board.clock.advance(2000);
    assert.deepEqual([rig.panel.fault, rig.ports.P1, relay], [undefined, 0.5, [0]]);
  });

  it("the host's SPI devices and controllers are listed", () => {
    fs.mkdirSync(board.host.deviceFolder);
    for (const name of ['spidev1.2', 'spidev0.0', 'i2c-1', 'null'])
      fs.writeFileSync(`${board.host.deviceFolder}/${name}`, '');
    assert.deepEqual(listDevices(board.host), {
      i2c: [{ i2cBus: 1 }],
      spi: [
        { spiBus: 0, spiDevice: 0 },
        { spiBus: 1, spiDevice: 2 },
      ],
      controllers: [{ label: 'pinctrl-bcm2711', lineCount: 28 }],
      problem: '',
    });
  });
});

for (const { chip, key } of LAYOUTS) {
  describe(`the refresh of a ${chip.model}`, () => {
    function busyRig() {
      const rig = new Rig({
        ...chip,
        initialContrast: 50,
        inhibitPin: chip.model.startsWith('BU97530') ? '' : 7,
      });
      rig.show({ main: -1.5, level: 75 });
      rig.setPort('backlight', 40);
      rig.setPort('relay', true);
      return rig;
    }

    it('changes no pixel and no port on a healthy chip, at any point', () => {
      const rig = busyRig();
      const healthy = rig.chip.outputs();
      const seen = [];
      rig.chip.changed.listen(() => seen.push(rig.chip.outputs()));
      assert.equal(rig.writesOf(() => rig.clock.advance(10000)).length, 8);
      for (const outputs of seen) assert.deepEqual(outputs, healthy);
    });

    it('restores settings, glass, ports and keys after a brown-out or garbage in every register', () => {
      fc.assert(
        fc.property(fc.option(fc.infiniteStream(fc.noBias(fc.nat(999)))), (noise) => {
          const rig = busyRig();
          const healthy = rig.chip.outputs();
          if (noise) rig.chip.scramble(() => noise.next().value / 1000);
          else rig.chip.brownOut();
          assert.notDeepEqual(rig.chip.outputs(), healthy);
          rig.clock.advance(5000);
          if (key) rig.tap(key);
          assert.deepEqual(
            [rig.chip.outputs(), rig.chip.violations, rig.keys.length],
            [healthy, [], key ? 2 : 0],
          );
        }),
        { seed: 5, numRuns: 40 },
      );
    });
  });
}
