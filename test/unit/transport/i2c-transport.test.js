const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { mock } = require('node:test');
const { presetGlass } = require('../../../dist');
const { readBoardSettings } = require('../../../dist/lib/boards/settings');
const { modelNamed } = require('../../../dist/lib/chips/models');
const { hasAddressChoice } = require('../../../dist/lib/model/facts');
const { pulseI2cWrite } = require('../../../dist/lib/transport/i2c-pulser');
const { english: STRINGS } = require('../../../dist/nodes/shared/strings');
const { ManualClock } = require('../../support/manual-clock');
const { modelsWith } = require('../../support/models');
const { Rig, makeBus, simulate } = require('../../support/rig');

const WING = { board: 'lcd-featherwing' };
const I2C_SLAVE = 0x0703;
const RETRY_MS = 1000;

const systemError = (code) => Object.assign(new Error(`${code}, from the fake host`), { code });

/** A host whose i2c-1 is a file in a temporary folder, with a simulated FeatherWing behind it. */
class FakeI2cHost {
  clock = new ManualClock();
  chip = simulate(readBoardSettings(WING), this.clock);
  /** Every chip that is wired to the bus. */
  chips = [this.chip];
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-i2c-'));
  device = path.join(this.folder, 'i2c-1');
  /** The I²C address of each open file, once it has one. */
  addresses = new Map();
  /** System error codes for `open`, `ioctl` and `write` to fail with. */
  failures = {};
  noAcknowledgeCode = 'EREMOTEIO';
  nowNs = 0;
  rigs = [];
  host = {
    deviceFolder: this.folder,
    spin: () => undefined,
    require: () => ({
      load: () => ({ func: () => (fd, request, value) => this.ioctl(fd, request, value) }),
      errno: () => os.constants.errno[this.failures.ioctl],
    }),
  };

  constructor() {
    fs.writeFileSync(this.device, '');
    const { openSync, writeSync, closeSync } = fs;
    mock.method(fs, 'openSync', (file, ...rest) => {
      if (file !== this.device) return openSync(file, ...rest);
      if (this.failures.open) throw systemError(this.failures.open);
      const fd = openSync(file, ...rest);
      this.addresses.set(fd, undefined);
      return fd;
    });
    mock.method(fs, 'writeSync', (fd, ...rest) =>
      this.addresses.has(fd) ? this.transfer(fd, rest[0]) : writeSync(fd, ...rest),
    );
    mock.method(fs, 'closeSync', (fd) => {
      this.addresses.delete(fd);
      closeSync(fd);
    });
  }

  ioctl(fd, request, value) {
    if (this.failures.ioctl) return -1;
    if (request === I2C_SLAVE) this.addresses.set(fd, value);
    return 0;
  }

  transfer(fd, bytes) {
    if (this.failures.write) throw systemError(this.failures.write);
    const { chips } = this;
    const setPin = (pin, level) => chips.forEach((chip) => chip.setPin(pin, level, this.nowNs));
    const answer = () => Math.min(...chips.map((chip) => chip.answer));
    const pins = {
      setScl: (level) => setPin('clock', level),
      setSdi: (level) => setPin('data', level),
      wait: (ns) => void (this.nowNs += ns),
    };
    const write = { address: this.addresses.get(fd), bytes, speedHz: 100_000 };
    if (!pulseI2cWrite(pins, write, answer)) throw systemError(this.noAcknowledgeCode);
    return bytes.length;
  }

  start(bus = makeBus({ transport: 'i2c' }, this)) {
    this.rigs.push(new Rig(WING, bus, this.chip));
    return this.rigs.at(-1);
  }

  /** Wires one more chip to the bus, and starts a panel for it. */
  add(config, bus) {
    this.chips.push(simulate(readBoardSettings(config), this.clock));
    this.rigs.push(new Rig(config, bus, this.chips.at(-1)));
    return this.rigs.at(-1);
  }

  remove() {
    for (const { panel } of this.rigs) panel.close('hold');
    mock.restoreAll();
    fs.rmSync(this.folder, { recursive: true });
  }
}

describe('the I²C transport', () => {
  let fake;
  beforeEach(() => (fake = new FakeI2cHost()));
  afterEach(() => fake.remove());

  function assertFault(rig, code, remedy) {
    const { fault } = rig.panel.chip.connection;
    assert.equal(fault?.code, code);
    assert.match(fault.message, remedy);
    assert.ok(STRINGS[`status_${code}`], `${code} has a status`);
  }

  function assertRecovers(rig, reading) {
    fake.clock.advance(RETRY_MS);
    assert.equal(rig.panel.chip.connection.fault, undefined);
    assert.equal(rig.read().trim(), reading);
  }

  it('writes to 3Eh, and at a stop blanks the glass and closes the device', () => {
    const rig = fake.start();
    assert.equal(rig.show(-12.345), '-12.345');
    assert.deepEqual([...fake.addresses.values()], [0x3e]);
    rig.panel.close('blank');
    assert.deepEqual(rig.lit, []);
    assert.equal(fake.addresses.size, 0);
    assert.deepEqual(fake.chip.violations, []);
  });

  it('says how to enable a bus that is missing, and starts once it is there', () => {
    fs.renameSync(fake.device, `${fake.device}0`);
    const rig = fake.start();
    rig.show(21);
    assertFault(rig, 'NO_I2C', /i2c-1 does not exist.*do_i2c 0/);
    fs.renameSync(`${fake.device}0`, fake.device);
    assertRecovers(rig, '21');
  });

  for (const [call, systemCode, code, remedy] of [
    ['open', 'EACCES', 'NO_PERMISSION', /usermod -aG/],
    ['ioctl', 'EBUSY', 'ADDRESS_BUSY', /3Eh.*kernel driver.*overlay/],
    ['ioctl', 'ENOTTY', 'WRITE_FAILED', /ENOTTY/],
    ['write', 'ENODEV', 'WRITE_FAILED', /still there/],
    ['write', 'ETIMEDOUT', 'NO_ANSWER', /supply and ground/],
    ['write', 'EIO', 'NO_ANSWER', /supply and ground/],
  ]) {
    it(`reports ${systemCode} from ${call} as ${code}, leaves no file open, and recovers`, () => {
      fake.failures[call] = systemCode;
      const rig = fake.start();
      rig.show(21);
      assertFault(rig, code, remedy);
      assert.equal(fake.addresses.size, 0);
      fake.failures = {};
      assertRecovers(rig, '21');
    });
  }

  for (const systemCode of ['ENXIO', 'EREMOTEIO']) {
    it(`notices an idle board being unplugged (${systemCode}), and restores its picture`, () => {
      fake.noAcknowledgeCode = systemCode;
      const rig = fake.start();
      rig.show(21.5);
      fake.chip.unplug();
      fake.clock.advance(5000);
      assertFault(rig, 'NO_ANSWER', /3Eh.*SDA and SCL are not swapped/);
      fake.chip.plugIn();
      assertRecovers(rig, '21.5');
    });
  }

  it('refuses a second chip with the same address on a bus', () => {
    const { bus } = fake.start();
    assert.throws(() => fake.start(bus), { code: 'PIN_CONFLICT', message: /same I²C address/ });
  });

  for (const model of modelsWith(hasAddressChoice)) {
    it(`drives each ${model} at its own address, beside another maker's part`, () => {
      const [lowest, next] = modelNamed(model).i2cAddresses;
      const chip = { model, glass: presetGlass('plain-4', { model }) };
      const wing = fake.start();
      const rigs = [
        wing,
        fake.add(chip, wing.bus),
        fake.add({ ...chip, i2cAddress: next }, wing.bus),
      ];
      rigs.forEach((rig, index) => rig.show(index));
      assert.deepEqual(
        rigs.map((rig) => rig.read().trim()),
        ['0', '1', '2'],
      );
      assert.deepEqual([...fake.addresses.values()], [0x3e, lowest, next]);
      assert.deepEqual(
        fake.chips.flatMap(({ violations }) => violations),
        [],
      );
      assert.throws(() => fake.add(chip, wing.bus), {
        code: 'PIN_CONFLICT',
        message: /another address/,
      });
    });
  }

  it('keeps out a chip on a second bus node for the same device, until the first has gone', () => {
    const [first, second] = [fake.start(), fake.start()];
    first.show(1);
    second.show(2);
    assertFault(second, 'PIN_CONFLICT', /two chip nodes/);
    assert.equal(first.read().trim(), '1');
    first.panel.close('hold');
    assertRecovers(second, '2');
  });
});
