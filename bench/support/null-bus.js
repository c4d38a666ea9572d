const { Bus } = require('../../dist/lib/bus/bus');
const { readBusSettings } = require('../../dist/lib/bus/settings');
const { systemClock } = require('../../dist/lib/base/system-clock');
const { BitBangShifter } = require('../../dist/lib/transport/bit-bang');
const { Pins } = require('../../dist/lib/transport/gpio/pins');
const { HardwareTransport } = require('../../dist/lib/transport/hardware');
const { linuxHost } = require('../../dist/lib/transport/host');

const nothing = () => {};

/** A transport that does no work. It counts bytes, and tells `onLatch` of each edge of SCE or CSB. */
function nullTransport(onLatch = nothing) {
  const transport = {
    bytes: 0,
    connect: () => ({
      open: nothing,
      close: nothing,
      idleClock: nothing,
      wait: nothing,
      setLine: (line, level) => line === 'enablePin' && onLatch(level),
      write: (bytes) => void (transport.bytes += bytes.length),
      read: (count) => new Uint8Array(count).fill(0xff),
      readLine: () => 1,
      watchLine: () => true,
    }),
  };
  return transport;
}

/** Lines that cost nothing, so what is timed is the driver keeping to its speed. No key is down. */
function bitBangedTransport() {
  const line = () => ({ write: nothing, release: nothing, read: () => 0, close: nothing });
  const pins = new Pins(() => ({ label: 'null', lineCount: 16, output: line, twoWay: line }));
  const [scl, sdi] = [pins.output(14, 'SCL', 0), pins.output(15, 'SDI', 0)];
  const shifter = new BitBangShifter(linuxHost, scl, sdi, pins.twoWay(15, 'SDI'));
  return new HardwareTransport(linuxHost, shifter, pins);
}

/** Blocks for as long as I²C would: nine clocks for the address and each byte, a start and a stop. */
function blockingI2cTransport(speedHz) {
  const write = (bytes) => linuxHost.spin(((9 * (1 + bytes.length) + 2) * 1e9) / speedHz);
  return { connect: () => ({ ...nullTransport().connect(), write }) };
}

const busOn = (transport, clock = systemClock) => new Bus(readBusSettings({}), transport, clock);

module.exports = { bitBangedTransport, blockingI2cTransport, busOn, nullTransport };
