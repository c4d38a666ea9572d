const assert = require('node:assert/strict');
const fc = require('fast-check');
const { readChipSettings } = require('../../../dist/lib/chips/settings');
const { FakeBoard } = require('../../support/fake-board');
const { latchedByHt1621 } = require('../../support/latched');
const { Rig, litOn, makeBus, simulate } = require('../../support/rig');

const BOARD = { board: 'ht1621-6digit' };
const CHIP = { model: 'HT1621', vdd: 3.3 };

// As hedgehogV/HT1621-lcd@4697885 (src/HT1621.cpp) sends them over SPI.
const BIAS = '8520';
const RC_256K = '8300';
const SYS_DIS = '8000';
const SYS_EN = '8020';
const LCD_ON = '8060';
const PICTURES = { 123456: 'a02fadb1bd1f3000', AbCdEF: 'a00b8fb70ea7bb80' };
// From the datasheet's "Command Summary".
const LCD_OFF = '8040';
const BLANK_RAM = `a0${'00'.repeat(17)}`;

const segmentsOf = (pins) => Object.fromEntries(pins.map((pin) => [`SEG${pin}/COM0`, true]));

describe('the HT1621', () => {
  it('is set up, and has all of its RAM written, before the display goes on', () => {
    const rig = new Rig(BOARD);
    assert.deepEqual(rig.startUp, [BIAS, RC_256K, SYS_EN, BLANK_RAM, LCD_ON]);
    assert.deepEqual([rig.lit, rig.chip.violations], [[], []]);
  });

  for (const [text, hex] of Object.entries(PICTURES)) {
    it(`holds what a public driver sends for ${text}`, () => {
      const rig = new Rig(BOARD);
      assert.equal(rig.show(text), text);
      assert.deepEqual(
        latchedByHt1621([...rig.startUp, ...rig.writes]).ram,
        latchedByHt1621([hex], 0).ram,
      );
    });
  }

  it('follows an edit of its bias and its commons', () => {
    const rig = new Rig(CHIP);
    // 100, then 0010 abXc: 24h and 21h.
    assert.equal(rig.writesOf(() => rig.edit({ commons: 3, bias: 2 }))[0], '8480');
    assert.equal(rig.writesOf(() => rig.edit({ commons: 2, bias: 3 }))[0], '8420');
  });

  it('takes three bytes for one digit, and none for a repeat', () => {
    const rig = new Rig(BOARD);
    rig.show(123456);
    // 101 000000, a 7 as 0111 0000, and then the 5 beside it: 0101 101.
    assert.deepEqual(
      rig.writesOf(() => rig.show(123457)),
      ['a0382d'],
    );
    assert.deepEqual(
      rig.writesOf(() => rig.show(123457)),
      [],
    );
  });

  it('takes the fewest bytes for any change', () => {
    const leastBytes = (pins) =>
      pins.length === 0
        ? 0
        : Math.min(
            ...pins.map(
              (last, index) =>
                Math.ceil((9 + 4 * (last - pins[0] + 1)) / 8) + leastBytes(pins.slice(index + 1)),
            ),
          );
    fc.assert(
      fc.property(fc.subarray([...Array(32).keys()], { minLength: 1, maxLength: 9 }), (pins) => {
        const rig = new Rig(CHIP);
        const writes = rig.writesOf(() => rig.show(segmentsOf(pins)));
        assert.equal(writes.join('').length / 2, leastBytes(pins));
        assert.deepEqual(rig.lit, Object.keys(segmentsOf(pins)));
      }),
      { seed: 1621, numRuns: 100 },
    );
  });

  it('keeps the dot and the battery through writes to the digits that share their pins', () => {
    const rig = new Rig(BOARD);
    rig.show({ main: '12345.6', battery: 100 });
    for (const text of ['12349.6', '82349.6', '87349.6', '87049.6', '87049.1'])
      assert.deepEqual([rig.show(text), rig.read('battery')], [text, 3]);
  });

  it('pads a write of the last pins with the first, in case the address runs on', () => {
    const rig = new Rig(CHIP);
    rig.show(segmentsOf([0]));
    rig.show(segmentsOf([30, 31]));
    assert.deepEqual(rig.lit, Object.keys(segmentsOf([0, 30, 31])));
  });

  it('sends everything with each change when partial writes are off', () => {
    const rig = new Rig({ ...BOARD, partialWrites: false });
    assert.deepEqual(
      rig.writesOf(() => rig.show(1)).map((hex) => hex.length / 2),
      [2, 2, 2, 18, 2],
    );
  });

  it('goes dark for off and standby, and wakes straight into the newest picture', () => {
    for (const [action, writes] of [
      ['off', [LCD_OFF]],
      ['standby', [LCD_OFF, SYS_DIS]],
    ]) {
      const rig = new Rig(BOARD);
      rig.show(111111);
      const seen = rig.watch(() => rig.read());
      assert.deepEqual(
        rig.writesOf(() => rig.act(action)),
        writes,
      );
      rig.chip.brownOut();
      rig.show(222222);
      rig.act('refresh');
      rig.act('on');
      assert.deepEqual([seen, rig.chip.violations], [['111111', '      ', '222222'], []]);
    }
  });

  it('lights everything for a test, and then shows its picture again', () => {
    const rig = new Rig(BOARD);
    rig.show(123456);
    rig.act('test');
    assert.equal(rig.lit.length, 128);
    rig.act('on');
    assert.equal(rig.read(), '123456');
  });

  it('heals a loss of power with its refresh, which never shows on a healthy chip', () => {
    const rig = new Rig(BOARD);
    rig.show(123456);
    const seen = rig.watch(() => rig.read());
    rig.clock.advance(11_000);
    assert.deepEqual(seen, ['123456']);
    rig.chip.brownOut();
    rig.clock.advance(5000);
    assert.deepEqual([seen, rig.chip.violations], [['123456', '      ', '123456'], []]);
  });

  it('keeps every time at the slowest and the fastest speed of a bus', () => {
    for (const speedHz of [10_000, 3_125_000])
      assert.deepEqual(new Rig(BOARD, makeBus({ speedHz })).chip.violations, []);
  });

  it("is described in the datasheet's terms", () => {
    const { protocol } = readChipSettings(CHIP).model;
    const describeHex = (hex) => protocol.describe(Buffer.from(hex, 'hex'));
    assert.deepEqual(describeHex(BIAS).fields, [['BIAS & COM', '1/3 bias, 4 commons']]);
    assert.deepEqual(describeHex(LCD_ON), { title: 'LCD ON', fields: [['LCD ON', '03h']] });
    assert.deepEqual(describeHex('a1382d').fields, [
      ['Address', 'SEG2'],
      ['Data', '705'],
    ]);
  });
});

describe('an HT1621 on a fast host', () => {
  let board;
  beforeEach(() => (board = new FakeBoard()));
  afterEach(() => board.remove());

  for (const [name, transport, enablePin] of [
    ["SPI with the kernel's chip select", 'spi', ''],
    ['SPI with CS on a GPIO', 'spi', 25],
    ['GPIOs', 'gpio', 25],
  ]) {
    for (const clockIdle of ['low', 'high']) {
      it(`breaks no rule on ${name}, with a bus whose clock idles ${clockIdle}`, () => {
        const bus = board.bus({ transport, clockIdle, speedHz: 3_125_000 });
        const rig = board.add({ ...BOARD, ...CHIP, enablePin }, bus);
        assert.equal(rig.show('123.456'), '123.456');
        assert.deepEqual([rig.chip.violations, rig.panel.fault], [[], undefined]);
        assert.deepEqual(
          [...new Set(board.transfers.map(({ speedHz }) => speedHz))],
          transport === 'spi' ? [150_000] : [],
        );
      });
    }
  }
});

describe('the simulated HT1621', () => {
  const command = (code) => `100${code.toString(2).padStart(8, '0')}0`;
  const WHOLE_RAM = `101000000${'0000'.repeat(32)}`;
  const RUNNING = [command(0x29), command(0x01), WHOLE_RAM, command(0x03)];

  /** Clocks in windows of bits in SPI mode 3, by default with CS at the datasheet's limits. */
  function chipAfter(windows, times = {}) {
    const { gapNs = 250, setupNs = 500, pulseNs = 6000, holdNs = 250 } = times;
    const chip = simulate(readChipSettings(CHIP));
    let nowNs = 0;
    const set = (pin, level, afterNs) => chip.setPin(pin, level, (nowNs += afterNs));
    set('clock', 1, 0);
    nowNs += 1e6;
    for (const bits of windows) {
      set('enablePin', 0, gapNs);
      for (const [index, bit] of [...bits].entries()) {
        set('clock', 0, index === 0 ? setupNs : pulseNs);
        set('data', Number(bit), 0);
        set('clock', 1, pulseNs);
      }
      set('enablePin', 1, holdNs);
    }
    return chip;
  }

  it("accepts the datasheet's limits", () => {
    assert.deepEqual(chipAfter(RUNNING).violations, []);
    assert.deepEqual(chipAfter(RUNNING, { pulseNs: 3340, gapNs: 3340 }).violations, []);
    assert.deepEqual(chipAfter(RUNNING, { pulseNs: 125_000 }).violations, []);
  });

  for (const [rule, windows, times] of [
    [/a clock cycle/, RUNNING, { pulseNs: 3300, gapNs: 3340 }],
    [/a clock pulse/, RUNNING, { pulseNs: 125_001 }],
    [/the setup of CS/, RUNNING, { setupNs: 499 }],
    [/the hold of CS/, RUNNING, { holdNs: 249 }],
    [/the high time of CS/, RUNNING, { gapNs: 249 }],
    [/before all of the RAM/, [command(0x29), WHOLE_RAM.slice(0, -4), command(0x03)]],
    [/before BIAS/, [WHOLE_RAM, command(0x03)]],
    [/for the factory/, [command(0xe0)]],
    [/2Dh is not one/, [command(0x2d)]],
    [/no address 32/, ['1011000001111']],
    [/neither a command nor a write/, ['1100000000000']],
  ])
    it(`reports ${rule.source}`, () =>
      assert.match(chipAfter(windows, times).violations.join(), rule));

  it('wakes up dark, with noise in its RAM', () => {
    assert.deepEqual(litOn(chipAfter([])), []);
    const { length } = litOn(chipAfter(RUNNING.filter((bits) => bits !== WHOLE_RAM)));
    assert.ok(length > 32 && length < 96, `${length} are lit`);
  });

  it('takes padding as the chip does', () => {
    const lit = (...windows) => litOn(chipAfter([...RUNNING, '1010000011000', ...windows]));
    assert.deepEqual(lit(`${command(0x03)}0000`), ['SEG1/COM0']);
    assert.deepEqual(lit(`${command(0x03)}000000000`), []);
    assert.deepEqual(lit('1010000000001000'), ['SEG0/COM3', 'SEG1/COM0']);
    assert.deepEqual(lit('10100000000010000000'), ['SEG0/COM3']);
  });

  it('stays dark without its oscillator', () => {
    assert.deepEqual(litOn(chipAfter(RUNNING.toSpliced(1, 1).concat('1010000001111'))), []);
  });
});
