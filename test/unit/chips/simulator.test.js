const assert = require('node:assert/strict');
const { readChipSettings } = require('../../../dist/lib/chips/settings');
const { ManualClock } = require('../../support/manual-clock');
const { litOn, simulate } = require('../../support/rig');

const bitsOf = (hex) =>
  [...Buffer.from(hex, 'hex')].flatMap((byte) =>
    [7, 6, 5, 4, 3, 2, 1, 0].map((bit) => (byte >> bit) & 1),
  );

/** Works a chip's pins by hand, with none of the driver. */
function bench(config) {
  const clock = new ManualClock();
  const chip = simulate(readChipSettings(config), clock);
  let nowNs = 0;
  const set = (pin, level, afterNs = 200) => chip.setPin(pin, level, (nowNs += afterNs));
  const shift = (bits, halfNs = 2000) =>
    bits.map((bit) => {
      set('data', bit, 0);
      set('clock', 1, halfNs);
      const sampled = chip.answer;
      set('clock', 0, halfNs);
      return sampled;
    });
  const window = (level, bits, halfNs) => {
    set('enablePin', level);
    const sampled = shift(bits, halfNs);
    set('enablePin', 1 - level);
    return sampled;
  };
  const ccb = (code, bits, halfNs) => shift(bitsOf(code)) && window(1, bits, halfNs);
  return { chip, clock, set, ccb, command: (hex) => window(0, bitsOf(hex)), window };
}

/** DD 00 of a BU97530: D1 on, all six key rows, four commons, display on. */
const FIRST_FRAME = bitsOf(`80${'00'.repeat(15)}001000`);
const READ = new Array(32).fill(0);

describe('the simulator', () => {
  it('is dark after reset, and shows the noise in RAM that was never written', () => {
    const { chip, ccb } = bench({});
    assert.deepEqual(litOn(chip), []);
    ccb('a2', FIRST_FRAME);
    assert.deepEqual(
      litOn(chip).filter((address) => /^S[12]\//.test(address)),
      ['S1/COM1'],
    );
    assert.ok(litOn(chip).length > 50);
  });

  for (const [rule, act] of [
    [/151 bits, not 152/, ({ ccb }) => ccb('a2', FIRST_FRAME.slice(1))],
    [/46h, which is not/, ({ ccb }) => ccb('62', FIRST_FRAME)],
    [/clock cycle took 300 ns/, ({ ccb }) => ccb('a2', FIRST_FRAME, 150)],
    [/must have 0/, ({ ccb }) => ccb('a2', FIRST_FRAME.with(121, 1))],
    [/contrast step 1 is unsafe/, ({ ccb }) => ccb('a2', bitsOf(`${'00'.repeat(18)}05`))],
    [/without a request/, ({ ccb }) => ccb('c2', READ)],
    [/low clock of a key read took 1500 ns/, ({ ccb }) => ccb('c2', READ, 1500)],
    [/24 clocks, not 32/, ({ ccb }) => ccb('c2', READ.slice(8))],
  ]) {
    it(`reports ${rule}`, () => {
      const pins = bench({});
      act(pins);
      assert.match(pins.chip.violations.join('\n'), rule);
    });
  }

  it('reports INHb rising too soon after a latch', () => {
    const { chip, ccb, set } = bench({ model: 'BU97601FV-M', inhibitPin: 1 });
    ccb('62', bitsOf('000000000000000003'));
    set('inhibitPin', 1, 9000);
    assert.match(chip.violations[0], /INHb rose took 9000 ns/);
  });

  for (const [rule, hex] of [
    [/unknown command 85h/, '85'],
    [/PWM1SET cut short/, '8a01'],
    [/OSCSET 4h is reserved/, '9804'],
    [/ADSET 32h is reserved/, '8332'],
    [/regulator changed with the display on/, '990081089903'],
    [/regulator step 2 is unsafe/, '9902'],
    [/above 3Fh/, '8b4000'],
  ]) {
    it(`reports ${rule} on a BU9798`, () => {
      const { chip, command } = bench({ model: 'BU9798KV' });
      command(hex);
      assert.match(chip.violations.join('\n'), rule);
    });
  }

  for (const [rule, windows] of [
    [/hold of CSB after a short transfer took 2200 ns/, ['8108']],
    [/rise of CSB and SWRST took 200 ns/, ['818893', '929393']],
    [/less than a frame after the display went off/, ['99008108', '810093', '990393']],
  ]) {
    it(`reports ${rule} on a BU9798`, () => {
      const { chip, command } = bench({ model: 'BU9798KV' });
      windows.forEach(command);
      assert.match(chip.violations.join('\n'), rule);
    });
  }

  it("keeps a BU9798's RAM through SWRST", () => {
    const { chip, command } = bench({ model: 'BU9798KV' });
    command(`8300a040${'00'.repeat(24)}`);
    command('92');
    assert.deepEqual(litOn(chip), []);
    command('8108');
    assert.deepEqual(litOn(chip), ['SEG0/COM1']);
  });

  it('asks 9840 clocks into a press, keeps the request past the release, and lifts SDO during a write', () => {
    const { chip, clock, ccb } = bench({});
    ccb('a2', FIRST_FRAME);
    chip.keys.set(7, true);
    clock.advance(16.3);
    assert.equal(chip.answer, 1);
    clock.advance(0.2);
    assert.equal(chip.answer, 0);
    chip.keys.set(7, false);
    assert.ok(ccb('a2', FIRST_FRAME).every((level) => level === 1));
    assert.equal(chip.answer, 0);
    assert.equal(ccb('c2', READ).slice(1).join(''), `0000001${'0'.repeat(24)}`);
    clock.advance(100);
    assert.equal(chip.answer, 1);
  });

  it('misses a press shorter than a scan', () => {
    const { chip, clock, ccb } = bench({});
    ccb('a2', FIRST_FRAME);
    chip.keys.set(1, true);
    clock.advance(10);
    chip.keys.set(1, false);
    clock.advance(100);
    assert.equal(chip.answer, 1);
  });

  for (const [keyDiodes, numbers] of [
    [false, [1, 2, 6, 7]],
    [true, [1, 2, 6]],
  ]) {
    it(`reads three corners of a rectangle as ${numbers} ${keyDiodes ? 'with' : 'without'} diodes`, () => {
      const { chip, clock, ccb } = bench({ keyDiodes });
      ccb('a2', FIRST_FRAME);
      for (const number of [1, 2, 6]) chip.keys.set(number, true);
      clock.advance(40);
      assert.deepEqual(chip.keys.request.numbers, numbers);
    });
  }
});
