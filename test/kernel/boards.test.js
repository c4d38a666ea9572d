const assert = require('node:assert/strict');
const { readBoardSettings } = require('../../dist/lib/boards/settings');
const { ManualClock } = require('../support/manual-clock');
const { simulate } = require('../support/rig');
const { bootAndRun } = require('./boot');
const { HT1621_BUSES, LED_KEY_CASES, PINS } = require('./cases');
const { MARKS, parseEdges, replayEdges, windowsOf } = require('./edges');

const TM1638_LINES = { clock: PINS.clk, data: PINS.dio, select: PINS.stb };

const bytesOf = (hex) => [...Buffer.from(hex.replaceAll(' ', ''), 'hex')];
const bitsOf = (hex) =>
  bytesOf(hex)
    .map((byte) => byte.toString(2).padStart(8, '0'))
    .join('');
const countMarks = (record, mark) => parseEdges(record).filter(({ line }) => line === mark).length;

// The pictures below are read by this file's own decoders, and compared with other people's drivers.

/** "-12.345", as joeycastillo/OSO_Arduino_LCD@15c02a7 writes it from address 0. */
const FEATHERWING_RAM = bytesOf('00 2C 9B AF 4E C7');
/** "1234.5678" with LED 1 and LED 8, as gavinlyonsrepo/TM1638plus@333f69f leaves the RAM. */
const LED_KEY_RAM = bytesOf('06 01 5B 00 4F 00 E6 00 6D 00 7D 00 07 00 7F 01');
/** "123456", as hedgehogV/HT1621-lcd@4697885 sends it: nine bits of header, then twelve pins. */
const HT1621_RAM = bitsOf('A0 2F AD B1 BD 1F 30 00').slice(9, 9 + 12 * 4);

/** What a BU9796 that has just been powered holds after these transfers. */
function bu9796After(record) {
  const nibbles = Array(12).fill('?');
  let isOn = false;
  let pin = 0;
  for (const transfer of record.trim().split('\n')) {
    const bytes = bytesOf(transfer.split(' ')[2]);
    const commands = bytes.splice(0, bytes.findIndex((byte) => byte < 0x80) + 1 || bytes.length);
    for (const command of commands) {
      if ((command & 0x60) === 0x00) pin = command & 0x1f;
      if ((command & 0x60) === 0x40) isOn = (command & 0x08) !== 0;
    }
    for (const nibble of Buffer.from(bytes).toString('hex')) nibbles[pin++] = nibble;
  }
  return { isOn, ram: bytesOf(nibbles.slice(0, 12).join('')) };
}

/** Likewise for a TM1638, whose bytes go low bit first. */
function tm1638After(record) {
  const ram = Array(16).fill('?');
  let isOn = false;
  for (const bits of windowsOf(record, TM1638_LINES)) {
    const bytes = bits.match(/.{8}/g) ?? [];
    const [command, ...data] = bytes.map((byte) => parseInt([...byte].reverse().join(''), 2));
    if (command >> 6 === 0b10) isOn = (command & 0x08) !== 0;
    if (command >> 6 === 0b11) ram.splice(command & 0x0f, data.length, ...data);
  }
  return { isOn, ram };
}

/** Likewise for an HT1621, with its RAM as 0s and 1s. */
function ht1621After(record, lines) {
  const nibbles = Array(12).fill('?');
  let isOn = false;
  for (const bits of windowsOf(record, lines)) {
    if (bits.startsWith('100')) {
      const commands = bits.slice(3).match(/.{9}/g);
      isOn ||= commands.some((command) => command.startsWith(bitsOf('03')));
    } else {
      const data = bits.slice(9).match(/.{4}/g);
      nibbles.splice(parseInt(bits.slice(3, 9), 2), data.length, ...data);
    }
  }
  return { isOn, ram: nibbles.slice(0, 12).join('') };
}

/** The datasheet's rules, timing included, that a simulated chip finds broken by these edges. */
function violationsOf(record, board, { clock, data, select }) {
  const chip = simulate(readBoardSettings({ board, enablePin: select }), new ManualClock());
  replayEdges(record, chip, { [clock]: 'clock', [data]: 'data', [select]: 'enablePin' });
  return chip.violations;
}

const isOverlongPulse = (violation) => /clock pulse took \d+ ns, over the most/.test(violation);

describe('ready boards on a real kernel', () => {
  let resultOf;
  before(function () {
    // The first run builds the kernel.
    this.timeout(3600000);
    resultOf = bootAndRun('boards-guest.js');
  });

  describe('an LCD FeatherWing on i2c-dev', () => {
    it("holds the same picture as with its maker's driver", () => {
      const { error, written, left } = resultOf('FeatherWing');
      assert.deepEqual([error, left], [{}, []]);
      assert.deepEqual(bu9796After(written), { isOn: true, ram: FEATHERWING_RAM });
    });

    for (const [name, code, text] of [
      ['no I²C device', 'NO_I2C', /\/dev\/i2c-7 does not exist\. Enable I²C/],
      ['a held address', 'ADDRESS_BUSY', /3E.* of \/dev\/i2c-2 is held by a kernel driver/],
      [
        'no permission for I²C',
        'NO_PERMISSION',
        /usermod -aG pins.*--device \/dev\/i2c-1 --group-add 997/,
      ],
    ]) {
      it(`explains ${name}, and sends nothing`, () => {
        const { error, written, left } = resultOf(name);
        assert.deepEqual([error.code, written, left], [code, '', []], error.message);
        assert.match(error.message, text);
      });
    }

    for (const errno of ['ENXIO', 'EREMOTEIO']) {
      it(`takes ${errno} for an unplugged board, and brings back its picture`, () => {
        const { error, written, faultAfter, left } = resultOf(errno);
        assert.deepEqual([error.code, faultAfter, left], ['NO_ANSWER', 'none', []]);
        assert.deepEqual(bu9796After(written), { isOn: true, ram: FEATHERWING_RAM });
      });
    }
  });

  it('has a TM1638 that notices a host which drives against it', () => {
    assert.ok(countMarks(resultOf('a host that keeps DIO').written, MARKS.contention) > 0);
  });

  for (const { name, seesUnplugging } of LED_KEY_CASES) {
    describe(`a ${name}`, () => {
      it('holds the same picture as with a public driver, and frees its lines', () => {
        const { working, left } = resultOf(name);
        assert.deepEqual([working.error, left], [{}, []]);
        assert.deepEqual(tm1638After(working.written), { isOn: true, ram: LED_KEY_RAM });
      });

      it('reads the first key and the last', () => {
        const { keys } = resultOf(name).working;
        assert.deepEqual(keys, ['press 1', 'release 1', 'press 8', 'release 8']);
      });

      it('lets go of DIO for every reply', () => {
        const { working, replugged } = resultOf(name);
        assert.equal(countMarks(working.written + replugged.written, MARKS.contention), 0);
      });

      it("keeps to the datasheet's order and timing", () => {
        const { working, replugged } = resultOf(name);
        assert.deepEqual(violationsOf(working.written, 'tm1638-led-key', TM1638_LINES), []);
        assert.deepEqual(violationsOf(replugged.written, 'tm1638-led-key', TM1638_LINES), []);
      });

      it('presses no key while it is unplugged', () => {
        assert.deepEqual(resultOf(name).replugged.keys, []);
      });

      if (!seesUnplugging) return;
      it('has a fault while it is unplugged, and comes back with its picture', () => {
        const { fault, faultAfter, written } = resultOf(name).replugged;
        assert.deepEqual([fault, faultAfter], ['NO_ANSWER', 'none']);
        assert.deepEqual(tm1638After(written), { isOn: true, ram: LED_KEY_RAM });
      });
    });
  }

  for (const { name, bus, lines } of HT1621_BUSES) {
    it(`drives an ${name} as a public driver does, and never too fast`, () => {
      const { error, written, left } = resultOf(name);
      assert.deepEqual([error, left], [{}, []]);
      assert.deepEqual(ht1621After(written, lines), { isOn: true, ram: HT1621_RAM });
      const violations = violationsOf(written, 'ht1621-6digit', lines);
      // A process can be held up between any two edges, so only SPI keeps to the longest pulse.
      const unavoidable = bus.transport === 'gpio' ? violations.filter(isOverlongPulse) : [];
      assert.deepEqual(violations, unavoidable);
    });
  }
});
