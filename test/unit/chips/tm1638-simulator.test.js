const assert = require('node:assert/strict');
const { toHex } = require('../../../dist/lib/base/bits');
const { readChipSettings } = require('../../../dist/lib/chips/settings');
const { ManualClock } = require('../../support/manual-clock');
const { litOn, simulate } = require('../../support/rig');

/** A host written from the datasheet, whose timing can be spoilt. */
class Host {
  clock = new ManualClock();
  chip = simulate(readChipSettings({ model: 'TM1638', keyRows: 8 }), this.clock);
  nowNs = 0;

  constructor(timing = {}) {
    const least = { lowNs: 2000, highNs: 2000, gapNs: 1000 };
    Object.assign(this, least, timing);
    this.set('clock', 1, 10000);
  }

  set(pin, level, thenNs = 0) {
    this.chip.setPin(pin, level, this.nowNs);
    this.nowNs += thenNs;
  }

  pulse(data) {
    this.set('clock', 0);
    if (data !== undefined) this.set('data', data);
    this.nowNs += this.lowNs;
    this.set('clock', 1, this.highNs);
    return this.chip.answer;
  }

  send(bytes, beforeEnd = () => {}) {
    this.set('enablePin', 0);
    for (const byte of bytes) for (let bit = 0; bit < 8; bit++) this.pulse((byte >> bit) & 1);
    beforeEnd();
    this.set('enablePin', 1, this.gapNs);
    return this;
  }

  read({ bitCount = 32, letsGo = true, driven } = {}) {
    this.bits = [];
    return this.send([0x42], () => {
      if (letsGo) this.set('data', 1);
      for (let bit = 0; bit < bitCount; bit++) this.bits.push(this.pulse(driven));
    });
  }
}

describe('the simulated TM1638', () => {
  it('wakes dark, with noise in its RAM', () => {
    const host = new Host();
    assert.deepEqual(litOn(host.chip), []);
    assert.notDeepEqual(litOn(host.send([0x8f]).chip), []);
  });

  it('takes runs and single bytes, low bit first, and goes off', () => {
    const host = new Host().send([0x40]).send([0xc0, ...Array(16).fill(0)]);
    const { chip } = host.send([0x44]).send([0xc2, 0x01]).send([0xcf, 0xfe]).send([0x8b]);
    assert.deepEqual(
      [toHex(chip.ram), litOn(chip), chip.outputs().ports, chip.violations],
      [`000001${'00'.repeat(12)}fe`, ['SEG1/COM2', 'SEG10/COM8'], { brightness: 10 / 14 }, []],
    );
    assert.deepEqual(litOn(host.send([0x83]).chip), []);
  });

  it('finds a key after a scan, and keeps no press', () => {
    const host = new Host();
    const bitAfter = (ms) => (host.clock.advance(ms), host.read().bits.indexOf(1));
    host.chip.keys.set(1, true);
    assert.deepEqual([bitAfter(4), bitAfter(1)], [-1, 2]);
    host.chip.keys.set(1, false);
    assert.deepEqual([bitAfter(5), host.chip.violations], [-1, []]);
  });

  const quickHigh = { lowNs: 3500, highNs: 500 };
  for (const [rule, misuse] of [
    [/before all of the RAM/, () => new Host().send([0xc1, ...Array(15).fill(0)]).send([0x88])],
    [/48h is a test mode/, () => new Host().send([0x48])],
    [/40h was followed by data/, () => new Host().send([0x40, 0xc0])],
    [/key reading mode/, () => new Host().read().send([0xc0, 1])],
    [/2 bytes were written where 1 fit/, () => new Host().send([0x44]).send([0xc0, 1, 2])],
    [/3 bytes were written where 2 fit/, () => new Host().send([0xce, 1, 2, 3])],
    [/drove DIO/, () => new Host().read({ letsGo: false })],
    [/drove DIO/, () => new Host().read({ driven: 1 })],
    [/more than four bytes/, () => new Host().read({ bitCount: 40 })],
    [/middle of a byte/, () => new Host().read({ bitCount: 31 })],
    [/wait before the key reply/, () => new Host({ lowNs: 2100, highNs: 1900 }).read()],
    [/a clock cycle/, () => new Host({ lowNs: 1000 }).send([0x40])],
    [/a clock pulse/, () => new Host({ lowNs: 300, highNs: 3700 }).send([0x40])],
    [/wait before STB rose/, () => new Host(quickHigh).send([0x40])],
    [/high pulse of STB/, () => new Host({ gapNs: 900 }).send([0x40]).send([0x40])],
  ]) {
    it(`reports ${rule.source}`, () => {
      const { violations } = misuse().chip;
      assert.equal(violations.length, 1, violations.join());
      assert.match(violations[0], rule);
    });
  }
});
