const { Bus } = require('../../dist/lib/bus/bus');
const { readBusSettings } = require('../../dist/lib/bus/settings');
const { systemClock } = require('../../dist/lib/base/system-clock');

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

const busOn = (transport) => new Bus(readBusSettings({}), transport, systemClock);

module.exports = { busOn, nullTransport };
