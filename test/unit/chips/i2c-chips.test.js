const assert = require('node:assert/strict');
const fc = require('fast-check');
const { readChipSettings } = require('../../../dist/lib/chips/settings');
const { pulseI2cWrite } = require('../../../dist/lib/transport/i2c-pulser');
const { ManualClock } = require('../../support/manual-clock');
const { modelsWith } = require('../../support/models');
const { Rig, litOn, makeBus, simulate } = require('../../support/rig');

const WING = { board: 'lcd-featherwing' };
const PIN_COUNTS = { BU9796AMUV: 12, BU9796AFS: 20, BU9792AFUV: 36 };
const REFRESH_MS = 5000;

const bytesOf = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');
const ramOf = (chip) => [...chip.ram].map((nibble) => nibble.toString(16)).join('');
const addressAt = (index) => `SEG${index >> 2}/COM${index & 3}`;
/** A payload that lights COM0 of these pins. */
const onPins = (...pins) => Object.fromEntries(pins.map((pin) => [`SEG${pin}/COM0`, true]));

/** A simulated chip with no driver. `send` returns whether the transfer was acknowledged. */
function bareChip(model) {
  const chip = simulate(readChipSettings({ model }), new ManualClock());
  let nowNs = 0;
  const pins = {
    setScl: (level) => chip.setPin('clock', level, nowNs),
    setSdi: (level) => chip.setPin('data', level, nowNs),
    wait: (ns) => void (nowNs += ns),
  };
  const send = (hex, { address = 0x3e, speedHz = 400_000 } = {}) =>
    pulseI2cWrite(pins, { address, bytes: bytesOf(hex), speedHz }, () => chip.answer);
  return { chip, pins, send };
}

describe('the LCD FeatherWing', () => {
  // What joeycastillo/OSO_Arduino_LCD@15c02a7 sends, after its start-up of 3C and 48.
  const DRIVER_PICTURES = [
    [{ main: -12.345 }, ['00 00 2C 9B AF 4E C7']],
    [{ main: '12:340', pm: true, bell: true }, ['00 10 0C 9B 8F 4E DD', '00 58']],
  ];
  for (const [payload, transfers] of DRIVER_PICTURES) {
    it(`shows ${payload.main} as its maker's driver does`, () => {
      const { chip, send } = bareChip('BU9796AMUV');
      for (const hex of ['3C', '48', ...transfers]) send(hex);
      const rig = new Rig(WING);
      rig.show(payload);
      assert.equal(rig.read().trim(), String(payload.main));
      assert.deepEqual(rig.lit, litOn(chip));
      assert.deepEqual([...chip.violations, ...rig.chip.violations], []);
    });
  }

  it('has each symbol where the schematic has it', () => {
    const symbols = { am: 0, pm: 1, battery: 2, bell: 4, wifi: 5, data: 6, moon: 7 };
    for (const [field, index] of Object.entries(symbols)) {
      const rig = new Rig(WING);
      rig.show(true, { field });
      assert.deepEqual(rig.lit, [addressAt(index)], field);
    }
  });

  it('loses no letter in the place of the sign', () => {
    const rig = new Rig(WING);
    assert.equal(rig.show('AbCdE'), ' AbCdE');
    assert.equal(rig.show('AbCdEF'), ' AbCdE');
    const seen = rig.watch(() => rig.read());
    rig.clock.advance(3000);
    assert.ok(seen.includes(' bCdEF'), seen.join('|'));
  });

  it('sends one changed digit as its address and one byte', () => {
    const rig = new Rig(WING);
    rig.show(88888);
    assert.deepEqual(
      rig.writesOf(() => rig.show(88188)),
      ['060c'],
    );
    assert.deepEqual(
      rig.writesOf(() => rig.show(88188)),
      [],
    );
  });

  it('keeps a dot, the sign and an icon that share a byte with what changes', () => {
    const rig = new Rig(WING);
    rig.show({ main: -12.345, bell: true });
    assert.equal(rig.show(-72.845), '-72.845');
    rig.show(true, { field: 'pm' });
    assert.ok(rig.lit.includes('SEG1/COM0'));
  });

  it('blinks a field in software, and leaves the others lit', () => {
    const rig = new Rig(WING);
    rig.show(true, { field: 'bell' });
    rig.show(1, { blink: true });
    const seen = rig.watch(() => rig.lit.join(' '));
    rig.clock.advance(1000);
    assert.deepEqual(new Set(seen), new Set(['SEG1/COM0', 'SEG1/COM0 SEG11/COM0 SEG11/COM1']));
    assert.equal(rig.chip.outputs().blinkRateHz, 0);
  });
});

describe('the BU9796 and BU9792', () => {
  it("start with the datasheet's sequence", () => {
    const settings = { frameRateHz: 53, inversion: 'frame', driveCurrent: 'high' };
    const rig = new Rig({ model: 'BU9796AFS', ...settings });
    assert.deepEqual(rig.startUp, [`eac000${'00'.repeat(10)}`, 'e8bff0fcc8']);
  });

  it('set 1/2 bias in MODESET', () => {
    assert.equal(new Rig({ model: 'BU9796AFS', bias: 2 }).startUp[1], 'e8a2f0fccc');
  });

  it('write a picture as a real BU9792 got it', () => {
    // pvvx/pvvx.github.io@8bc1e86, CGDK2/CGDK2-2/init_i2c.txt: a logic analyser's log.
    const logged = 'E8 00 DF AC EE BF DE 4F FA FF 00 FF EF 70 00 00 00 00 00 00';
    const { chip, send } = bareChip('BU9792AFUV');
    for (const hex of ['EA BE F0 FC', logged, 'C8']) send(hex);
    assert.equal(ramOf(chip), bytesOf(logged).toString('hex', 2));
    const rig = new Rig({ model: 'BU9792AFUV' });
    rig.show(Object.fromEntries(litOn(chip).map((address) => [address, true])));
    assert.equal(rig.writesOf(() => rig.act('refresh'))[0], bytesOf(logged).toString('hex'));
    assert.deepEqual(chip.violations, []);
  });

  for (const [model, pins, writes] of [
    ['BU9796AFS', [0, 5], ['00800008']],
    ['BU9796AFS', [2, 8], ['0280', '0880']],
    ['BU9796AFS', [19, 0], ['1388']],
    ['BU9792AFUV', [32], ['1f08']],
    ['BU9792AFUV', [35, 0], ['0080', '1e000008']],
  ]) {
    it(`write pins ${pins.join(' and ')} of a ${model} as ${writes.join(', ')}`, () => {
      const rig = new Rig({ model });
      assert.deepEqual(
        rig.writesOf(() => rig.show(onPins(...pins))),
        writes,
      );
    });
  }

  it("select a BU9792's lower addresses again after a write to its upper ones", () => {
    const rig = new Rig({ model: 'BU9792AFUV' });
    rig.show(onPins(33));
    assert.deepEqual(
      rig.writesOf(() => rig.show(onPins(2))),
      ['e80280'],
    );
    assert.deepEqual(
      rig.writesOf(() => rig.show(onPins(4))),
      ['0480'],
    );
  });

  it('send everything for each change when partial writes are off', () => {
    const rig = new Rig({ model: 'BU9796AFS', partialWrites: false });
    const writes = rig.writesOf(() => rig.show(onPins(0)));
    assert.deepEqual(writes, [`e80080${'00'.repeat(9)}`, 'e8a2f0fcc8']);
  });

  it('describe a transfer in the terms of the datasheet', () => {
    const { describe: describeBytes } = readChipSettings({ model: 'BU9796AFS' }).model.protocol;
    assert.deepEqual(describeBytes(bytesOf('EA BF F1 FD CC 03 5A')).fields, [
      ['ICSET', 'reset, internal clock'],
      ['DISCTL', '53 Hz, frame inversion, current high'],
      ['BLKCTL', 'blinking at 0.5 Hz'],
      ['APCTL', 'all off'],
      ['MODESET', 'display on, 1/2 bias'],
      ['ADSET', 'SEG3'],
      ['data', '5a'],
    ]);
  });

  for (const model of modelsWith(({ maker, i2cAddresses }) => maker === 'ROHM' && i2cAddresses)) {
    const pinCount = PIN_COUNTS[model];
    describe(model, () => {
      const lighting = () => {
        const rig = new Rig({ model });
        rig.show(onPins(3));
        return rig;
      };

      it('shows any picture in any mode, with no transfer of 2.5 ms at 100 kHz', () => {
        const all = Array.from({ length: 4 * pinCount }, (_, index) => addressAt(index));
        const play = fc.record({
          changes: fc.array(fc.tuple(fc.constantFrom(...all), fc.boolean()), { maxLength: 12 }),
          action: fc.constantFrom('on', 'on', 'on', 'on', 'off', 'test', 'standby', 'refresh'),
        });
        const survives = (plays) => {
          const rig = new Rig({ model });
          const wanted = {};
          let mode = 'on';
          for (const { changes, action } of plays) {
            rig.act(action);
            if (action !== 'refresh') mode = action;
            rig.show(Object.assign(wanted, Object.fromEntries(changes)));
            const picture = all.filter((address) => wanted[address]);
            assert.deepEqual(rig.lit, { on: picture, test: all, off: [], standby: [] }[mode]);
            assert.equal(rig.chip.registers.MODESET.on, Number(mode !== 'standby'));
          }
          assert.deepEqual(rig.chip.violations, []);
          // Each byte takes nine clocks, as does the address. START and STOP take one each.
          for (const hex of [...rig.startUp, ...rig.writes])
            assert.ok((9 * (hex.length / 2 + 1) + 2) / 100 < 2.5, hex);
        };
        fc.assert(fc.property(fc.array(play, { maxLength: 8 }), survives), {
          seed: 1,
          numRuns: 60,
        });
      });

      it('refreshes with no flicker', () => {
        const rig = lighting();
        const seen = rig.watch(() => rig.lit);
        assert.equal(rig.writesOf(() => rig.clock.advance(REFRESH_MS)).length, 2);
        assert.deepEqual(seen, [['SEG3/COM0']]);
      });

      for (const action of ['refresh', 'reset']) {
        it(`comes back from a loss of power with a ${action}, and never shows its noise`, () => {
          const rig = lighting();
          rig.chip.brownOut();
          const seen = rig.watch(() => rig.lit);
          rig.act(action);
          assert.deepEqual(seen, [[], ['SEG3/COM0']]);
        });
      }

      it('shows no noise when it wakes, after losing power in standby', () => {
        const rig = lighting();
        rig.act('standby');
        rig.chip.brownOut();
        const seen = rig.watch(() => rig.lit);
        rig.act('on');
        assert.deepEqual(seen, [[], ['SEG3/COM0']]);
      });

      it('has every register mended by a refresh', () => {
        const rig = lighting();
        const healthy = rig.chip.outputs();
        rig.chip.scramble(() => 0.99);
        assert.notDeepEqual(rig.chip.outputs(), healthy);
        rig.clock.advance(REFRESH_MS);
        assert.deepEqual(rig.chip.outputs(), healthy);
      });

      it('is a fault while unplugged, and comes back by itself with a reset and its picture', () => {
        const rig = lighting();
        rig.chip.unplug();
        rig.clock.advance(REFRESH_MS);
        assert.equal(rig.panel.chip.connection.fault.code, 'NO_ANSWER');
        const seen = rig.watch(() => rig.lit);
        rig.chip.plugIn();
        assert.match(rig.writesOf(() => rig.clock.advance(1000))[0], /^eac000/);
        assert.equal(rig.panel.chip.connection.fault, undefined);
        assert.deepEqual(seen, [[], ['SEG3/COM0']]);
      });
    });
  }

  it('share a simulated bus with a chip of another protocol', () => {
    const bus = makeBus();
    const [wing, other] = [new Rig(WING, bus), new Rig({ model: 'BU9798KV' }, bus)];
    for (const pin of [1, 2, 3]) {
      other.show(onPins(pin));
      assert.equal(wing.show(pin).trim(), String(pin));
    }
    assert.equal(other.lit.length, 3);
    assert.deepEqual([...wing.chip.violations, ...other.chip.violations], []);
  });
});

describe('a simulated BU9796', () => {
  it('wakes with noise in its RAM, which a reset leaves', () => {
    const { chip, send } = bareChip('BU9796AFS');
    const noise = ramOf(chip);
    assert.deepEqual(litOn(chip), []);
    send('EA C8');
    assert.equal(ramOf(chip), noise);
    assert.ok(litOn(chip).length > 10);
  });

  it('takes all that follows a command with a clear top bit as data', () => {
    // ansemjo/teatime, firmware/src/lcddriver.h
    const { chip, send } = bareChip('BU9796AMUV');
    for (const hex of ['6A', '48', '00 F5 85 97 67']) send(hex);
    assert.match(ramOf(chip), /^f5859767/);
  });

  it('returns to address 0 after 13h, even in the small package', () => {
    const { chip, send } = bareChip('BU9796AMUV');
    send('13 AB');
    assert.match(ramOf(chip), /^b.{18}a$/);
  });

  it('lets all off win over all on', () => {
    const { chip, send } = bareChip('BU9796AMUV');
    send('FE C8');
    assert.equal(litOn(chip).length, 48);
    send('FF');
    assert.deepEqual(litOn(chip), []);
  });

  it('acknowledges only its own address', () => {
    const { chip, send } = bareChip('BU9796AFS');
    assert.equal(send('C8', { address: 0x3f }), false);
    assert.equal(send('C0'), true);
    assert.deepEqual(chip.violations, []);
  });

  for (const [model, hex, options, rule] of [
    ['BU9796AFS', 'C8', { speedHz: 410_000 }, /a clock cycle took/],
    ['BU9796AFS', 'C8', { speedHz: 500_000 }, /a low pulse of SCL/],
    ['BU9796AFS', '14 00', {}, /address 14h is beyond the RAM/],
    ['BU9796AFS', 'E0', {}, /unknown command E0h/],
    ['BU9796AFS', 'E9', {}, /external clock/],
    ['BU9792AFUV', '1F 00 00 00', {}, /past the end of the RAM/],
    ['BU9792AFUV', 'EC 04', {}, /address 24h is beyond the RAM/],
  ]) {
    it(`reports ${rule}`, () => {
      const { chip, send } = bareChip(model);
      send(hex, options);
      assert.match(chip.violations.join(), rule);
    });
  }

  it('drops and reports a command that a STOP cuts short', () => {
    const { chip, pins } = bareChip('BU9796AFS');
    const set = (setPin, level) => {
      setPin(level);
      pins.wait(5000);
    };
    set(pins.setScl, 1);
    set(pins.setSdi, 0);
    // The address, its acknowledge, and most of "display on".
    for (const bit of '01111100' + '1' + '110010') {
      set(pins.setScl, 0);
      set(pins.setSdi, Number(bit));
      set(pins.setScl, 1);
    }
    set(pins.setSdi, 1);
    assert.deepEqual(chip.violations, ['a transfer ended in the middle of a byte']);
    assert.deepEqual(litOn(chip), []);
  });
});
