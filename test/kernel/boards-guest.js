// Runs the ready boards inside QEMU, and reports what happened for boards.test.js to judge.
const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { openBus } = require('../..');
const { linuxHost } = require('../../dist/lib/transport/host');
const { openController } = require('../../dist/lib/transport/gpio/select');
const { HT1621_BUSES, LED_KEY_CASES, PINS } = require('./cases');
const {
  NOBODY,
  PINS_GROUP,
  clearEdges,
  edges,
  outcome,
  report,
  stillHeld,
  until,
} = require('./guest-tools');

const TRANSFERS = '/proc/lcd-i2c';
const ERRNOS = { ENXIO: 6, EREMOTEIO: 121 };
/** Several polls and a debounce. */
const KEY_WAIT_MS = 150;

const transfers = () => fs.readFileSync(TRANSFERS, 'utf8');
const clearTransfers = () => fs.writeFileSync(TRANSFERS, '0');
const setParameter = (file, name, value) =>
  fs.writeFileSync(`/sys/module/${file}/parameters/${name}`, String(Number(value)));
const setOnBoard = (name, value) => setParameter('lcd_board', name, value);
const unplugI2c = (errno) => setParameter('lcd_i2c_board', 'unplugged_errno', errno);
const openFeatherWing = (bus) =>
  openBus({ transport: 'i2c', ...bus }).openPanel({ board: 'lcd-featherwing', refreshSeconds: 0 });

async function showOnFeatherWing(bus = {}) {
  clearTransfers();
  const panel = openFeatherWing(bus);
  const error = await outcome(panel.show('-12.345'));
  const written = transfers();
  panel.close();
  return { error, written, left: stillHeld() };
}

async function replugFeatherWing(errno) {
  const panel = openFeatherWing();
  await panel.show('88888');
  unplugI2c(errno);
  const error = await outcome(panel.show('-12.345'));
  clearTransfers();
  unplugI2c(0);
  await until(() => !panel.fault);
  const result = { error, written: transfers(), faultAfter: panel.fault?.code ?? 'none' };
  panel.close();
  return { ...result, left: stillHeld() };
}

async function featherWing() {
  report('FeatherWing', await showOnFeatherWing());
  report('no I²C device', await showOnFeatherWing({ i2cBus: 7 }));
  report('a held address', await showOnFeatherWing({ i2cBus: 2 }));
  fs.chownSync('/dev/i2c-1', 0, PINS_GROUP);
  process.seteuid(NOBODY);
  const denied = await showOnFeatherWing();
  process.seteuid(0);
  report('no permission for I²C', denied);
  for (const [name, errno] of Object.entries(ERRNOS)) report(name, await replugFeatherWing(errno));
}

async function ledAndKey({ name, gpioDriver, hasPullUp, lacksCdev }) {
  if (lacksCdev) fs.renameSync('/dev/gpiochip0', '/dev/hidden');
  setOnBoard('dio_pulled_up', hasPullUp);
  clearEdges();
  const bus = openBus({ transport: 'gpio', gpioDriver, sclPin: PINS.clk, sdiPin: PINS.dio });
  const panel = bus.openPanel({ board: 'tm1638-led-key', enablePin: PINS.stb, refreshSeconds: 0 });
  const keys = [];
  panel.onKey(({ event, key }) => keys.push(`${event} ${key.number}`), {
    events: ['press', 'release'],
  });
  const error = await outcome(panel.show({ main: '1234.5678', led1: true, led8: true }));
  // The first and the last key of the reply, S1 and S8.
  for (const reply of [0x00000001, 0, 0x10000000, 0]) {
    setOnBoard('tm1638_keys', reply);
    await sleep(KEY_WAIT_MS);
  }
  const working = { error, keys: keys.splice(0), written: edges() };

  setOnBoard('tm1638_unplugged', true);
  await sleep(4 * KEY_WAIT_MS);
  const fault = panel.fault?.code ?? 'none';
  clearEdges();
  setOnBoard('tm1638_unplugged', false);
  await until(() => !panel.fault);
  await sleep(KEY_WAIT_MS);
  const replugged = { fault, faultAfter: panel.fault?.code ?? 'none', keys, written: edges() };
  panel.close();
  if (lacksCdev) fs.renameSync('/dev/hidden', '/dev/gpiochip0');
  report(name, { working, replugged, left: stillHeld() });
}

/** Asks for the keys and keeps hold of DIO, to show that the board notices such a host. */
function driveAgainstTm1638() {
  const controller = openController(linuxHost, 'cdev', '');
  const [clk, dio, stb] = [PINS.clk, PINS.dio, PINS.stb].map((pin) => controller.output(pin, 1));
  clearEdges();
  stb.write(0);
  for (const bit of [0, 1, 0, 0, 0, 0, 1, 0, 0]) {
    clk.write(0);
    dio.write(bit);
    clk.write(1);
  }
  stb.write(1);
  for (const line of [clk, dio, stb]) line.close();
  report('a host that keeps DIO', { written: edges() });
}

async function ht1621({ name, bus }) {
  const panel = openBus(bus).openPanel({
    board: 'ht1621-6digit',
    enablePin: PINS.enable,
    refreshSeconds: 0,
  });
  clearEdges();
  const error = await outcome(panel.show('123456'));
  const written = edges();
  panel.close();
  report(name, { error, written, left: stillHeld() });
}

async function main() {
  await featherWing();
  for (const each of HT1621_BUSES) await ht1621(each);
  driveAgainstTm1638();
  for (const each of LED_KEY_CASES) await ledAndKey(each);
}

main();
