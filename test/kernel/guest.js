// Runs inside QEMU, on the board of board.c, with the real native modules. It prints what happened for kernel.test.js to judge.
const { execFileSync, spawn, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { openBus } = require('../..');
const { listDevices } = require('../../dist/lib/transport/devices');
const { CASES, PINS } = require('./cases');
const {
  BOARD,
  NOBODY,
  PINS_GROUP,
  clearEdges,
  edges,
  exported,
  openFiles,
  outcome,
  report,
  stillHeld,
  until,
} = require('./guest-tools');

Error.stackTraceLimit = 40;

const CLOCK_SOURCE = '/sys/devices/system/clocksource/clocksource0/current_clocksource';
/** This kernel has no sockets, which pipes to a child are made of. */
const INHERIT = { stdio: 'inherit' };

async function drive({ name, bus, chip, key }) {
  const panel = openBus(bus).openPanel(chip);
  const keys = [];
  let keyStack;
  const onKey = ({ event, key: { number } }) => {
    // The slow timer would find the key too, so the stack is what shows that the interrupt worked.
    keyStack ??= new Error().stack;
    keys.push(`${event} ${number}`);
  };
  if (key) panel.onKey(onKey, { events: ['press', 'release'] });
  clearEdges();
  const error = await outcome(Promise.all([panel.show(87.9), panel.setPort('backlight', 100)]));
  const written = edges();
  const held = { exported: exported().length, files: openFiles() };
  if (key) {
    fs.writeFileSync(BOARD, String(key));
    await until(() => keys.length > 1);
  }
  const read = edges().slice(written.length);
  panel.close();
  report(name, {
    error,
    written,
    read,
    keys,
    keyStack,
    held,
    left: stillHeld(),
  });
}

async function attempt(bus, chip = {}, meanwhile = undefined) {
  const panel = openBus({ transport: 'spi', ...bus }).openPanel({
    enablePin: PINS.enable,
    ...chip,
  });
  const [result] = await Promise.all([outcome(panel.show({ D1: true })), meanwhile?.()]);
  panel.close();
  return result;
}

async function faults() {
  report('no SPI device', await attempt({ spiBus: 7 }));
  for (const gpioDriver of ['sysfs', 'cdev']) {
    report(
      `busy line on ${gpioDriver}`,
      await attempt({ gpioDriver }, { enablePin: PINS.spiClock }),
    );
    report(
      `no controller on ${gpioDriver}`,
      await attempt({ gpioDriver, gpioChip: 'pinctrl-rp1' }),
    );
    report(
      `SDO pin with no interrupt on ${gpioDriver}`,
      await attempt({ gpioDriver }, { keyRows: 1, sdoPin: PINS.spare }),
    );
  }

  const spiDriver = (action) => fs.writeFileSync(`/sys/bus/spi/drivers/spidev/${action}`, 'spi0.0');
  const panel = openBus({ transport: 'spi' }).openPanel({ enablePin: PINS.enable });
  await panel.show({ D1: true });
  spiDriver('unbind');
  const error = await outcome(panel.show({ D2: true }));
  clearEdges();
  spiDriver('bind');
  await until(() => !panel.fault);
  report('SPI device gone and back', { error, written: edges() });
  panel.close();
}

/** Plays a user outside the groups, and then a slow udev. */
async function permissions() {
  fs.chownSync('/dev/gpiochip0', 0, PINS_GROUP);
  process.seteuid(NOBODY);
  const results = {
    spi: await attempt({}),
    cdev: await attempt({
      transport: 'gpio',
      gpioDriver: 'cdev',
      sclPin: PINS.scl,
      sdiPin: PINS.sdi,
    }),
  };
  process.seteuid(0);
  for (const file of ['/dev/spidev0.0', '/sys/class/gpio/export', '/sys/class/gpio/unexport'])
    fs.chmodSync(file, 0o666);
  // access() goes by the real user, so this one needs a process of its own.
  const late = spawn(process.execPath, [__filename, 'late'], { uid: NOBODY, ...INHERIT });
  while (exported().length === 0 && late.exitCode === null) await sleep(10);
  await sleep(400);
  for (const file of ['value', 'direction'])
    fs.chmodSync(`/sys/class/gpio/${exported()[0]}/${file}`, 0o666);
  await new Promise((resolve) => late.on('close', resolve));
  for (const [name, result] of Object.entries(results)) report(`no permission for ${name}`, result);
}

/** As on a board with no compiler, and then on a kernel with no sysfs GPIO. */
async function fallBack() {
  const run = (name) => spawnSync(process.execPath, [__filename, name], INHERIT);
  execFileSync('mount', ['--bind', '/etc', '/sys/class/gpio'], INHERIT);
  run('auto without sysfs');
  execFileSync('umount', ['/sys/class/gpio'], INHERIT);
  for (const name of ['epoll', 'spi-device'])
    fs.rmSync(`${__dirname}/../../node_modules/${name}/build`, { recursive: true });
  run('auto without a compiler');
}

async function main(part) {
  if (part === 'late') return report('late permissions', await attempt({ gpioDriver: 'sysfs' }));
  if (part) {
    const { bus, ...rest } = CASES.find(({ bus: { transport } }) => transport === 'gpio');
    report(`devices, ${part}`, listDevices());
    report(`spi, ${part}`, await attempt({}));
    return drive({ ...rest, name: part, bus: { ...bus, gpioDriver: 'auto' } });
  }
  report('clock', { source: fs.readFileSync(CLOCK_SOURCE, 'utf8').trim() });
  for (const each of CASES) await drive(each);
  await faults();
  await permissions();
  await fallBack();
}

main(process.argv[2]);
