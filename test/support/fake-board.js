const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { readBoardSettings } = require('../../dist/lib/boards/settings');
const { ManualClock } = require('./manual-clock');
const { Rig, makeBus, simulate } = require('./rig');

const systemError = (code, errno) =>
  Object.assign(new Error(`${code}, from the fake board`), { code, errno });

/**
 * A Linux board in a temporary folder, with stand-ins for spi-device and onoff whose pins are
 * wired to simulated chips. The real modules are tested in test/kernel.
 */
class FakeBoard {
  clock = new ManualClock();
  /** The chips' own time, which goes on while the host's event loop is blocked. */
  chipClock = this.clock.outside;
  chips = [];
  levels = new Map();
  /** [offset, level] for every write to a GPIO. */
  edges = [];
  transfers = [];
  held = new Set();
  loaded = [];
  watchers = new Map();
  openSpiCount = 0;
  /** Errors to throw: `modules` by name, `spiOpen`, and `transfer` as a function of the transfer. */
  faults = { modules: {} };
  isSdoStuck = false;
  /** Whether the host has the data line as an output, and how often a chip has pulled against that. */
  drivesData = false;
  clashCount = 0;
  nowNs = 0;
  scl = 0;
  rigs = [];

  constructor({
    controllers = [{ label: 'pinctrl-bcm2711', base: 512 }],
    exported = true,
    sclPin = 20,
    sdiPin = 21,
  } = {}) {
    Object.assign(this, { base: controllers.at(-1)?.base, sclPin, sdiPin });
    this.root = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-board-'));
    this.host = {
      deviceFolder: path.join(this.root, 'dev'),
      sysfsGpioFolder: path.join(this.root, 'gpio'),
      require: (name) => this.load(name),
      spin: (ns) => void (this.nowNs += ns),
    };
    this.writeFile('export', '');
    for (const { label, base } of controllers) {
      for (const [file, text] of Object.entries({ label, base, ngpio: 28 }))
        this.writeFile(`gpiochip${base}/${file}`, `${text}\n`);
    }
    if (exported) this.finishExports();
  }

  writeFile(file, text) {
    const full = path.join(this.host.sysfsGpioFolder, file);
    fs.mkdirSync(path.dirname(full), { recursive: true });
    fs.writeFileSync(full, text);
  }

  /** What the kernel and udev do after an export. */
  finishExports() {
    for (let offset = 0; offset < 28; offset++)
      for (const file of ['direction', 'value'])
        this.writeFile(`gpio${this.base + offset}/${file}`, '');
  }

  bus(config = {}) {
    return makeBus(
      {
        transport: 'spi',
        gpioDriver: 'sysfs',
        sclPin: this.sclPin,
        sdiPin: this.sdiPin,
        ...config,
      },
      this,
    );
  }

  solder(config) {
    const wiring = readBoardSettings(config);
    const chip = simulate(wiring, this.chipClock);
    const soldered = { chip, ...wiring };
    chip.requested.listen(() => this.clock.soon(() => this.watchers.get(soldered.sdoPin)?.()));
    this.chips.push(soldered);
    return chip;
  }

  /** Solders a chip on and starts a panel for it. */
  add(config, bus = this.bus()) {
    this.rigs.push(new Rig(config, bus, this.solder(config)));
    return this.rigs.at(-1);
  }

  remove() {
    for (const { panel } of this.rigs) panel.close('hold');
    fs.rmSync(this.root, { recursive: true });
  }

  load(name) {
    this.loaded.push(name);
    if (this.faults.modules[name]) throw this.faults.modules[name];
    if (name === 'spi-device') return { openSync: () => this.openSpi() };
    if (name === 'onoff') return { Gpio: this.gpioClass() };
    throw new Error(`Cannot find module '${name}'`);
  }

  drive(pin, level, chips = this.chips) {
    if (pin === 'clock') this.scl = level;
    for (const { chip } of chips) chip.setPin(pin, level, this.nowNs + 1e6 * this.clock.nowMs);
  }

  sdoOf(chips) {
    return this.isSdoStuck || chips.some(({ chip }) => chip.answer === 0) ? 0 : 1;
  }

  get twoWayChips() {
    return this.chips.filter(({ model }) => model.protocol.hasTwoWayData);
  }

  setLine(offset, level) {
    this.levels.set(offset, level);
    this.edges.push([offset, level]);
    if (offset === this.sclPin) this.drive('clock', level);
    if (offset === this.sdiPin) this.drive('data', level);
    if (this.drivesData && this.sdoOf(this.twoWayChips) === 0) this.clashCount++;
    this.drive(
      'enablePin',
      level,
      this.chips.filter(({ enablePin }) => enablePin === offset),
    );
    this.drive(
      'inhibitPin',
      level,
      this.chips.filter(({ inhibitPin }) => inhibitPin === offset),
    );
  }

  gpioClass() {
    const board = this;
    return class {
      constructor(number, direction) {
        this.offset = number - board.base;
        if (board.faults.claim?.(this.offset)) throw board.faults.claim(this.offset);
        board.held.add(number);
        this.setDirection(direction);
      }

      setDirection(direction) {
        const isData = this.offset === board.sdiPin;
        if (isData) board.drivesData = direction !== 'in';
        if (direction !== 'in') this.writeSync(Number(direction === 'high'));
        else if (isData) board.drive('data', 1);
      }

      writeSync(level) {
        if (board.faults.gpio?.(this.offset, level)) throw systemError('EIO', -5);
        board.setLine(this.offset, level);
      }

      readSync() {
        if (this.offset === board.sdiPin) return board.sdoOf(board.twoWayChips);
        return board.sdoOf(board.chips.filter(({ sdoPin }) => sdoPin === this.offset));
      }

      setEdge() {
        if (board.faults.noEdges) throw systemError('ENOENT', -2);
      }

      watch(callback) {
        board.watchers.set(this.offset, callback);
      }

      unexport() {
        board.held.delete(this.offset + board.base);
        board.watchers.delete(this.offset);
      }
    };
  }

  openSpi() {
    if (this.faults.spiOpen) throw this.faults.spiOpen;
    let idle = 0;
    this.openSpiCount++;
    return {
      closeSync: () => this.openSpiCount--,
      setOptionsSync: ({ mode }) => this.drive('clock', (idle = Number(mode === 3))),
      transferSync: ([transfer]) => {
        if (this.faults.transfer?.(transfer)) throw systemError('EIO', 5);
        this.transfers.push(transfer);
        const onChipSelect = this.chips.filter(({ enablePin }) => enablePin === undefined);
        this.drive('enablePin', 0, onChipSelect);
        transfer.sendBuffer.forEach((byte, index) => {
          let received = 0;
          for (let bit = 7; bit >= 0; bit--)
            received = (received << 1) | this.shiftBit((byte >> bit) & 1, idle, transfer.speedHz);
          if (transfer.receiveBuffer) transfer.receiveBuffer[index] = received;
        });
        this.nowNs += 1000 * (transfer.microSecondDelay ?? 0);
        this.drive('enablePin', 1, onChipSelect);
      },
    };
  }

  shiftBit(bit, idle, speedHz) {
    this.drive('clock', 0);
    this.drive('data', bit);
    this.nowNs += 5e8 / speedHz;
    this.drive('clock', 1);
    const received = this.sdoOf(this.chips);
    this.nowNs += 5e8 / speedHz;
    this.drive('clock', idle);
    return received;
  }
}

module.exports = { FakeBoard, systemError };
