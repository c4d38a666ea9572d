const assert = require('node:assert/strict');
const { LAYOUTS } = require('../../../support/glass');
const { Rig } = require('../../../support/rig');

const quietRig = () => new Rig({ ...LAYOUTS[1].chip, keyRows: 0, refreshSeconds: 0 });
const width = (rig) => rig.chip.fields.W1;

describe('fades', () => {
  it('move smoothly, and answer at the end', () => {
    const rig = quietRig();
    const widths = [0];
    rig.chip.changed.listen(() => widths.push(width(rig)));
    const answers = rig.setPort('backlight', 100, { transition: 2 });
    rig.clock.advance(1000);
    assert.deepEqual([width(rig), answers], [128, []]);
    rig.clock.advance(1000);
    assert.deepEqual([width(rig), answers, rig.clock.timers.size], [256, [100], 0]);
    assert.ok(
      widths.slice(1).every((each, index) => each > widths[index] && each - widths[index] <= 3),
    );
  });

  it('bend with gamma, and never round a level down to off', () => {
    const rig = quietRig();
    rig.setPort('backlight', 100, { transition: 1, gamma: 2 });
    rig.clock.advance(500);
    assert.equal(width(rig), 64);
    assert.deepEqual([rig.setPort('backlight', 1, { gamma: 3 }), width(rig)], [[1], 1]);
  });

  it('are taken over from the current level, even under another gamma', () => {
    const rig = quietRig();
    const first = rig.setPort('backlight', 100, { transition: 1 });
    rig.clock.advance(640);
    const second = rig.setPort('backlight', 0, { transitionSeconds: 1, gamma: 2 });
    assert.deepEqual([first, width(rig)], [[64], 164]);
    // A duty of 0.64 is 80% under gamma 2. Half-way down that is 40%, a duty of 0.16.
    rig.clock.advance(500);
    assert.equal(width(rig), 41);
    rig.clock.advance(500);
    assert.deepEqual([second, width(rig)], [[0], 0]);
  });

  it('toggle by where they are heading, and are instant on a GPO', () => {
    const rig = quietRig();
    rig.setPort('backlight', 50);
    rig.setPort('backlight', 'off', { transition: 1 });
    rig.clock.advance(100);
    assert.deepEqual(
      [rig.setPort('backlight', 'toggle'), rig.setPort('relay', 10, { transition: 5 })],
      [[50], [100]],
    );
  });
});

describe("Home Assistant's light payload", () => {
  it('works as an object, as JSON text and as a Buffer', () => {
    const rig = quietRig();
    const payloads = [
      { state: 'ON', brightness: 128 },
      '{"state":"OFF"}',
      Buffer.from('{"state": "ON"}'),
      { brightness: 255, color_mode: 'brightness' },
      { state: 'OFF', brightness: 9 },
    ];
    assert.deepEqual(
      payloads.flatMap((payload) => rig.setPort('backlight', payload)),
      [50.2, 0, 50.2, 100, 0],
    );
  });

  it('carries its own transition', () => {
    const rig = quietRig();
    rig.setPort('backlight', '{"state": "ON", "brightness": 255, "transition": 2}');
    rig.clock.advance(500);
    assert.equal(width(rig), 64);
  });

  it('is refused when any part is wrong, and changes nothing', () => {
    const rig = quietRig();
    assert.deepEqual(
      rig.writesOf(() => {
        for (const payload of [
          { state: 'DIM' },
          { state: 'ON', brightness: 256 },
          { state: 'ON', transition: -1 },
          '{"state": "ON"',
          { color: 1 },
        ]) {
          assert.throws(() => rig.setPort('backlight', payload), { code: 'BAD_PAYLOAD' });
        }
      }),
      [],
    );
  });
});

describe('pulses', () => {
  const levels = (rig, port, ...waitsMs) =>
    waitsMs.map((ms) => rig.clock.advance(ms) ?? rig.ports[port]);

  it('end on time, and a second one extends the first', () => {
    const rig = quietRig();
    assert.deepEqual(rig.setPort('relay', true, { pulse: 3 }), [100]);
    rig.clock.advance(2000);
    rig.setPort('relay', 'on', { pulseSeconds: 3 });
    assert.deepEqual(levels(rig, 'P2', 2999, 1), [1, 0]);
  });

  it('go back to the earlier level, and leave "on" as it was', () => {
    const rig = quietRig();
    rig.setPort('backlight', 25);
    rig.setPort('backlight', 100, { pulse: 0.5 });
    assert.deepEqual(
      [levels(rig, 'P1', 499, 1), rig.setPort('backlight', 'on')],
      [[1, 0.25], [25]],
    );
  });

  it('are ended by an ordinary message, also on a node that always pulses', () => {
    const rig = quietRig();
    rig.setPort('relay', true, { pulseSeconds: 3 });
    rig.setPort('relay', false, { pulseSeconds: 3 });
    assert.deepEqual([levels(rig, 'P2', 0), rig.clock.timers.size], [[0], 0]);
  });
});
