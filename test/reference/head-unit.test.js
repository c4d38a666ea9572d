const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { packBits, toHex } = require('../../dist/lib/base/bits');
const { modelNamed } = require('../../dist/lib/chips/models');
const { keysInUse } = require('../../dist/lib/model/key-settings');
const { SerialDecoder } = require('../../dist/lib/protocols/serial/serial-decoder');
const { Rig } = require('../support/rig');
const { ManualClock } = require('../support/manual-clock');
const { parseVcd } = require('../support/vcd');

const read = (file) => fs.readFileSync(path.join(process.env.REFERENCE_FOLDER, file), 'utf8');
const BODIES = ['0000000bbb4000', '0eaa0000000001', '6020d000000002'];

const LC75853 = modelNamed('LC75853');

/** Each SCE window of the capture, with SDO as a host would have sampled it. */
function decodeCapture() {
  const windows = [];
  let [sdo, sampled] = [1, []];
  const decoder = new SerialDecoder(1, (window, timeNs) => {
    windows.push({ ...window, timeNs, sampled });
    sampled = [];
  });
  for (const { timeNs, name, level } of parseVcd(read('head-unit.vcd'))) {
    if (name === 'SDO') sdo = level;
    else decoder.setPin({ SCE: 'enablePin', SDI: 'data', SCL: 'clock' }[name], level, timeNs);
    if (name === 'SCL' && level === 1 && decoder.window) sampled.push(sdo);
  }
  return windows;
}

describe('a real head unit', () => {
  it('has its frames reproduced from "87.9" by the same encoder', () => {
    const rig = new Rig({ model: 'LC75853', keyRows: 6, glass: read('head-unit-glass.json') });
    const writes = rig.writesOf(() =>
      rig.show({ main: '   87.9', channel: 1, fm: true, band1: true, ch: true }),
    );
    assert.deepEqual(
      writes,
      BODIES.map((body) => `42${body}`),
    );
  });

  it('has its twelve writes found by the pin-level decoder', () => {
    const writes = decodeCapture().filter(({ code }) => code === 0x42);
    assert.deepEqual(
      writes.map(({ bits }) => toHex(packBits(bits))),
      [...BODIES, ...BODIES, ...BODIES, ...BODIES],
    );
    assert.ok(writes.every(({ bits, clockIdle }) => bits.length === 56 && clockIdle === 1));
  });

  it('gives the key reader one press and one release of key 25', () => {
    const reads = decodeCapture().filter(({ code }) => code === 0x43);
    assert.deepEqual(
      reads.map(({ bits }) => bits.length),
      [33, 33, 33, 33],
    );

    const clock = new ManualClock();
    const changes = [];
    let pending;
    let onFall;
    const nothing = () => undefined;
    const link = {
      idleClock: nothing,
      write: nothing,
      setLine: nothing,
      watchLine(_line, listener) {
        onFall = listener;
        return true;
      },
      readLine: () => (pending ? 0 : 1),
      read() {
        const { sampled } = pending;
        pending = undefined;
        return packBits(sampled);
      },
    };
    const channel = {
      link,
      timing: { speedHz: 1e6, clockIdle: reads[0].clockIdle },
      noteRead: nothing,
    };
    const faults = [];
    const reader = LC75853.protocol.keys.createReader(clock, {
      onChange: ({ type, key, standby }) => changes.push([type, key.number, standby]),
      onKeyFault: (fault) => faults.push(fault),
      onBusError: (error) => faults.push(error),
    });
    reader.start(channel, { keys: keysInUse(LC75853, 6), keyPollMs: 20 });
    for (const window of reads) {
      clock.advance(window.timeNs / 1e6 - clock.nowMs);
      pending = window;
      onFall();
    }
    clock.advance(1000);
    assert.deepEqual(faults, []);
    assert.deepEqual(
      changes,
      ['down', 'held', 'held', 'held', 'up'].map((type) => [type, 25, false]),
    );
  });
});
