const assert = require('node:assert/strict');
const fc = require('fast-check');
const { Rig } = require('../../support/rig');

const rigOf = (config) => new Rig({ model: 'BU9798KV', ...config });

describe('the BU9798', () => {
  it('starts in the order of its datasheet', () => {
    assert.deepEqual(
      rigOf({}).startUp,
      [
        // SWRST, display off, DISCTL, REGSET, BLKSET, NORON, OSCSET, PWM1SET, PWM2SET, OUTSET2, GPOSET
        '92 8106 8201 9900 8405 93 9800 8a0000 8b0000 8904 9a00000000',
        `8800 8300 a0${'00'.repeat(25)}`,
        `8700 c0${'00'.repeat(25)}`,
        '810e',
      ].map((window) => window.replaceAll(' ', '')),
    );
  });

  for (const [config, register, value] of [
    [{ commons: 1, frameRateHz: 32 }, 'DISCTL', 0b1011],
    [{ commons: 3, frameRateHz: 130 }, 'DISCTL', 0b0100],
    [{ inversion: 'frame', driveCurrent: 'save1' }, 'MODESET', 0b1000],
    [{ driveCurrent: 'high' }, 'MODESET', 0b1111],
    [{ blinkRateHz: 1.6 }, 'BLKSET', 4],
    [{ blinkRateHz: 4 }, 'BLKSET', 7],
    [{ ports: [{ port: 'GPO31' }] }, 'OUTSET1', 31],
    [{ pwmBits: 12, ports: [{ port: 'LED3' }] }, 'OUTSET2', 0b011],
    [{ ports: [{ port: 'PWMOUT' }] }, 'OSCSET', 0b10],
    [{ externalClock: true, externalClockHz: 2e6, ports: [{ port: 'LED1' }] }, 'OSCSET', 0b11],
    [{ vdd: 5.5, initialContrast: 0 }, 'REGSET', 7],
  ]) {
    it(`sets ${register} to ${value} for ${JSON.stringify(config)}`, () =>
      assert.equal(rigOf(config).chip.registers[register], value));
  }

  it("carries the neighbour's true nibble in a partial write", () => {
    const rig = rigOf({});
    rig.show({ 'SEG4/COM3': true });
    assert.deepEqual(
      rig.writesOf(() => rig.show({ 'SEG3/COM0': true })),
      ['8303a081'],
    );
  });

  it('writes through the dummy address when that is shorter', () => {
    const rig = rigOf({});
    assert.deepEqual(
      rig.writesOf(() => rig.show({ 'SEG48/COM0': true, 'SEG0/COM1': true })),
      ['8330a08040'],
    );
  });

  it('covers any changes in the fewest bytes', () => {
    // Tries every way of cutting the ring between the changed addresses.
    const fewestBytes = (addresses) => {
      let best = Infinity;
      for (let cuts = 1; cuts < 2 ** addresses.length; cuts++) {
        const starts = addresses.map((_, index) => index).filter((index) => cuts & (1 << index));
        best = Math.min(
          best,
          starts.reduce((bytes, start, run) => {
            const last = addresses.at(starts[(run + 1) % starts.length] - 1);
            return bytes + 3 + Math.ceil((((last - addresses[start] + 50) % 50) + 1) / 2);
          }, 0),
        );
      }
      return best;
    };
    fc.assert(
      fc.property(
        fc.uniqueArray(fc.integer({ min: 0, max: 48 }), { minLength: 1, maxLength: 10 }),
        (addresses) => {
          addresses.sort((left, right) => left - right);
          const rig = rigOf({});
          const lit = addresses.map((address) => `SEG${address}/COM1`);
          const writes = rig.writesOf(() =>
            rig.show(Object.fromEntries(lit.map((address) => [address, true]))),
          );
          assert.deepEqual([writes.join('').length / 2, rig.lit], [fewestBytes(addresses), lit]);
        },
      ),
      { seed: 9798, numRuns: 500 },
    );
  });

  it('sends only the GPO bytes up to the last that changed', () => {
    const rig = rigOf({ ports: [{ port: 'GPO1' }, { port: 'GPO10' }] });
    assert.deepEqual(
      rig.writesOf(() => rig.setPort('GPO1', true)),
      ['9a01'],
    );
    assert.deepEqual(
      rig.writesOf(() => rig.setPort('GPO10', true)),
      ['9a0102'],
    );
  });

  it('turns the display off around a change of the regulator, but not for a refresh', () => {
    const rig = rigOf({});
    assert.deepEqual(
      rig.writesOf(() => rig.panel.contrast.set({ step: 3 })),
      ['8106'],
    );
    // Display off waits for the end of a frame, which may be 45 ms long.
    assert.deepEqual(
      rig.writesOf(() => rig.clock.advance(44)),
      [],
    );
    assert.deepEqual(
      rig.writesOf(() => rig.clock.advance(1)),
      ['9903810e'],
    );
    assert.match(rig.writesOf(() => rig.panel.act('refresh'))[0], /^82019903/);
    assert.deepEqual(rig.chip.violations, []);
  });

  it('uses APON, APOFF and NORON for test, off and on, and stops its oscillator in standby', () => {
    const rig = rigOf({ ports: [{ port: 'LED1', initial: 100 }] });
    assert.deepEqual(
      ['test', 'off', 'on', 'standby'].flatMap((action) => rig.writesOf(() => rig.act(action))),
      ['91', '90', '93', '908a00008b00009a00000000'],
    );
    // At 20.48 kHz and eight bits a period is 12.5 ms.
    assert.deepEqual(
      [12, 1].map((ms) => rig.writesOf(() => rig.clock.advance(ms))),
      [[], ['9098008a00008106']],
    );
  });

  it('waits a period of twelve bits too, and leaves running a generator that is slower still', () => {
    const ports = [{ port: 'LED1', initial: 50 }];
    const generatorAfter = (config, ...waitsMs) => {
      const rig = rigOf({ ports, pwmBits: 12, ...config });
      rig.act('standby');
      assert.equal(rig.chip.registers.PWM1SET, 0);
      return waitsMs.map((ms) => rig.clock.advance(ms) ?? rig.chip.registers.OSCSET >> 1);
    };
    assert.deepEqual(generatorAfter({}, 199, 1), [1, 0]);
    assert.deepEqual(generatorAfter({ externalClock: true, externalClockHz: 1000 }, 4500), [1]);
  });

  it('sends width 0 ahead of stopping the generator at a stop, and when its last port goes', () => {
    for (const end of [(rig) => rig.panel.close('blank'), (rig) => rig.edit({ ports: [] })]) {
      const rig = rigOf({ ports: [{ port: 'PWMOUT', initial: 50 }] });
      const seen = rig.watch(() => [rig.chip.registers.PWM2SET, rig.chip.registers.OSCSET]);
      end(rig);
      rig.clock.advance(100);
      assert.deepEqual(seen, [
        [128, 2],
        [0, 2],
        [0, 0],
      ]);
    }
  });

  for (const port of ['GPO1', 'LED1']) {
    it(`keeps its display on, and blank, in a standby in which ${port} holds`, () => {
      const rig = rigOf({ ports: [{ port, mode: 'gpo' }] });
      const isDisplayOn = () => rig.clock.advance(100) ?? rig.chip.registers.MODESET >> 3;
      rig.show({ 'SEG0/COM0': true });
      rig.setPort(port, true);
      rig.act('standby');
      const seen = rig.watch(() => rig.lit);
      const states = [isDisplayOn()];
      for (const level of [false, true]) states.push(rig.setPort(port, level) && isDisplayOn());
      assert.deepEqual([states, seen, rig.ports[port]], [[1, 0, 1], [[]], 1]);
    });
  }

  it("writes all four commons' bits in static drive, to both RAMs", () => {
    const rig = rigOf({ commons: 1 });
    assert.deepEqual(
      rig.writesOf(() => rig.show({ 'SEG1/COM0': true }, { blink: true })),
      ['8301a0f0', '8701c0f0'],
    );
  });

  it('moves LED2, LED3 and PWMOUT together', () => {
    const rig = rigOf({ ports: [{ port: 'LED3' }, { port: 'PWMOUT' }] });
    rig.setPort('PWMOUT', 20);
    assert.deepEqual(rig.ports, { LED1: 0, LED2: 0.2, LED3: 0.2, PWMOUT: 0.2 });
    assert.equal(rig.panel.ports.outputNamed('LED3').dimmer.percent, 20);
  });

  it('never dims an on/off port that shares a generator', () => {
    const ports = [
      { port: 'LED2', mode: 'pwm', initial: 40 },
      { port: 'PWMOUT', mode: 'gpo', name: 'strike' },
    ];
    const rig = rigOf({ ports });
    assert.equal(rig.ports.PWMOUT, 0);
    for (const [level, options] of [[40], [100, { transition: 1 }], [40, { pulse: 1 }]]) {
      assert.throws(() => rig.setPort('LED2', level, options), {
        code: 'BAD_PAYLOAD',
        message: /LED2 and PWMOUT.*"strike"/,
      });
    }
    assert.deepEqual(
      [rig.ports.PWMOUT, rig.setPort('strike', true), rig.ports.PWMOUT],
      [0, [100], 1],
    );
  });

  it('holds on/off LED ports in standby, and stops the dimmed ones', () => {
    const rig = rigOf({
      ports: [
        { port: 'LED1', mode: 'gpo', initial: 100 },
        { port: 'LED2', mode: 'pwm', initial: 50 },
      ],
    });
    const levels = rig.watch(() => rig.ports.LED1);
    rig.act('standby');
    assert.deepEqual([levels, rig.ports.LED2], [[1], 0]);
  });

  it('is started afresh by the action reset, and gets its state back', () => {
    const rig = rigOf({ ports: [{ port: 'GPO1' }] });
    rig.show({ 'SEG0/COM0': true });
    rig.setPort('GPO1', true);
    assert.match(rig.writesOf(() => rig.act('reset'))[0], /^92/);
    assert.deepEqual([rig.lit, rig.ports.GPO1, rig.chip.violations], [['SEG0/COM0'], 1, []]);
  });

  it('sends everything on each change without partial writes', () => {
    const rig = rigOf({ partialWrites: false });
    assert.equal(rig.writesOf(() => rig.show({ 'SEG0/COM0': true })).length, 4);
    assert.deepEqual(
      rig.writesOf(() => rig.show({ 'SEG0/COM0': true })),
      [],
    );
  });
});
