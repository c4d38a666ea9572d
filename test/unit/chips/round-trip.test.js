const assert = require('node:assert/strict');
const fc = require('fast-check');
const { modelsOfFamily } = require('../../support/models');
const { Rig, makeBus } = require('../../support/rig');

const span = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

// Restated from the datasheets, apart from the chip tables.
const BU97530 = {
  commons: [1, 3, 4, 5],
  pins: span(1, 90),
  ports: 9,
  pwmPorts: 9,
  firstPortPin: 1,
  rows: 6,
  lastRowPin: 84,
  columnPins: span(85, 89),
  maxWidth: 255,
};
const BU9760X = {
  commons: [1, 2, 3, 4],
  ports: 16,
  pwmPorts: 6,
  firstPortPin: 5,
  rows: 5,
  lastRowPin: 27,
  columnPins: span(32, 35),
  maxWidth: 256,
};
const SMALL = { ...BU9760X, pins: [...span(5, 27), ...span(32, 37)] };
const LARGE = { ...BU9760X, pins: span(1, 37) };
const FRAME_PARTS = [
  ...modelsOfFamily('BU97530').map((model) => [model, BU97530]),
  ...modelsOfFamily('BU9760x').map((model) => [model, model.includes('FUV') ? LARGE : SMALL]),
];

const steps = fc.array(
  fc.record({
    segments: fc.array(fc.tuple(fc.nat(), fc.boolean()), { maxLength: 40 }),
    port: fc.nat(),
    percent: fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 100 })),
    action: fc.constantFrom('on', 'on', 'off', 'test', 'standby', 'refresh', 'clear'),
    contrast: fc.integer({ min: 0, max: 100 }),
  }),
  { minLength: 1, maxLength: 6 },
);

/** Plays the steps, and after each compares the simulated pins with a plain model of what was asked for. */
function survives(config, busConfig, addresses, dutyOf, plays) {
  const rig = new Rig(config, makeBus(busConfig));
  const [lit, percents] = [new Set(), new Map()];
  let mode = 'on';
  for (const { segments, port, percent, action, contrast } of plays) {
    rig.panel.act(action);
    if (action === 'clear') lit.clear();
    else if (action !== 'refresh') mode = action;
    const payload = Object.fromEntries(
      segments.map(([index, isOn]) => [addresses[index % addresses.length], isOn]),
    );
    for (const [address, isOn] of Object.entries(payload)) lit[isOn ? 'add' : 'delete'](address);
    const hasContrast = rig.panel.chip.settings.model.contrast !== undefined;
    const volts = hasContrast ? rig.panel.contrast.set(contrast).volts : config.vdd;
    rig.show(payload);
    const chosen = config.ports[port % config.ports.length];
    if (chosen) {
      rig.setPort(chosen.port, percent);
      percents.set(chosen, percent);
    }

    // A BU9798 waits a PWM period before it stops its generator, and a frame before it changes its regulator.
    rig.clock.advance(200 + 45);
    assert.deepEqual(
      rig.lit.sort(),
      { on: [...lit], test: [...addresses], off: [], standby: [] }[mode].sort(),
    );
    for (const each of config.ports) {
      const level = percents.get(each) ?? 0;
      assert.equal(
        rig.ports[each.port],
        each.mode === 'gpo' ? Number(level > 0) : mode === 'standby' ? 0 : dutyOf(level),
        each.port,
      );
    }
    assert.equal(rig.chip.outputs().driveVolts, volts);
    assert.deepEqual(rig.chip.violations, []);
  }
}

const shared = {
  bus: fc.record({
    clockIdle: fc.constantFrom('low', 'high'),
    speedHz: fc.constantFrom(100000, 3125000),
  }),
  settings: fc.record({
    vdd: fc.constantFrom(3.3, 4, 5, 5.5),
    partialWrites: fc.boolean(),
    inversion: fc.constantFrom('line', 'frame'),
  }),
  plays: steps,
};

describe('any state survives encoder → simulator', () => {
  for (const [model, part] of FRAME_PARTS) {
    for (const commons of part.commons) {
      it(`${model} with ${commons} commons`, () => {
        const choices = {
          portNumbers: fc.subarray(span(1, part.ports)),
          pwm: fc.nat(),
          keyRows: fc.integer({ min: 0, max: part.rows }),
        };
        fc.assert(
          fc.property(
            fc.record({ ...shared, ...choices }),
            ({ bus, settings, plays, portNumbers, pwm, keyRows }) => {
              const ports = portNumbers.map((number) => ({
                port: `P${number}`,
                mode: number <= part.pwmPorts && pwm & (1 << number) ? 'pwm' : 'gpo',
              }));
              const taken = [
                ...span(part.firstPortPin, part.firstPortPin + Math.max(0, ...portNumbers) - 1),
                ...span(part.lastRowPin - keyRows + 1, part.lastRowPin),
                ...(keyRows > 0 ? part.columnPins : []),
                ...(commons === 5 ? [78] : []),
              ];
              const addresses = part.pins
                .filter((pin) => !taken.includes(pin))
                .flatMap((pin) => span(1, commons).map((common) => `S${pin}/COM${common}`));
              survives(
                { model, commons, ports, keyRows, ...settings },
                bus,
                addresses,
                (percent) => Math.min(part.maxWidth, Math.round(percent * 2.56)) / 256,
                plays,
              );
            },
          ),
          { seed: commons, numRuns: 20 },
        );
      });
    }
  }

  for (const model of modelsOfFamily('BU9798')) {
    for (const commons of [1, 3, 4]) {
      it(`${model} with ${commons} commons`, () => {
        const choices = {
          gpos: fc.subarray(span(1, 31)),
          leds: fc.subarray([1, 2]),
          pwmBits: fc.constantFrom(8, 12),
        };
        fc.assert(
          fc.property(
            fc.record({ ...shared, ...choices }),
            ({ bus, settings, plays, gpos, leds, pwmBits }) => {
              const ports = [
                ...leds.map((number) => ({ port: `LED${number}`, mode: 'pwm' })),
                ...gpos.map((number) => ({ port: `GPO${number}`, mode: 'gpo' })),
              ];
              const pins = [
                ...span(0, 45 - Math.max(0, ...gpos)),
                ...span(46, 48 - Math.max(0, ...leds)),
              ];
              const addresses = pins.flatMap((pin) =>
                span(0, commons - 1).map((common) => `SEG${pin}/COM${common}`),
              );
              const top = 2 ** pwmBits - 1;
              survives(
                { model, commons, ports, pwmBits, ...settings },
                bus,
                addresses,
                (percent) => Math.round((percent / 100) * top) / top,
                plays,
              );
            },
          ),
          { seed: commons, numRuns: 30 },
        );
      });
    }
  }

  for (const commons of [2, 3, 4]) {
    it(`HT1621 with ${commons} commons`, () => {
      const addresses = span(0, 31).flatMap((pin) =>
        span(0, commons - 1).map((common) => `SEG${pin}/COM${common}`),
      );
      fc.assert(
        fc.property(fc.record(shared), ({ bus, settings: { partialWrites }, plays }) => {
          const config = { model: 'HT1621', commons, vdd: 3.3, ports: [], partialWrites };
          survives(config, bus, addresses, undefined, plays);
        }),
        { seed: commons, numRuns: 30 },
      );
    });
  }
});
