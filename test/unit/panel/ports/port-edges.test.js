const assert = require('node:assert/strict');
const { readLevelSettings } = require('../../../../dist/lib/panel/ports/command');
const { FakeBoard } = require('../../../support/fake-board');
const { Rig } = require('../../../support/rig');
const { WALL_CHIP, WallPanel } = require('../../../support/wall-panel');

const [BACKLIGHT, RELAY] = WALL_CHIP.ports;
const MINUTE_MS = 60000;
const wallWith = (relay, more) =>
  new WallPanel({ chip: { ports: [BACKLIGHT, { ...RELAY, ...relay }], sdoPin: 5 }, ...more });
const after = (rig, port, ...waitsMs) =>
  waitsMs.map((ms) => rig.clock.advance(ms) ?? rig.ports[port]);

describe('the night', () => {
  const NIGHT = { nightFrom: ' 1:30 ', nightTo: '05.15:00', timeZone: ' UTC ', nightLevel: 25 };

  it('may lie within one day, and begins and ends on the minute', () => {
    const wall = wallWith({}, { now: '2026-01-01T01:29:20Z' });
    wall.light(NIGHT).send(50);
    assert.deepEqual(after(wall, 'P1', 39999, 1, 225 * MINUTE_MS - 1, 1), [0.5, 0.25, 0.25, 0.5]);
  });

  it('that a message has called off stays off until the next of its times', () => {
    const wall = wallWith({}, { now: '2026-01-01T02:00:00Z' });
    const light = wall.light(NIGHT);
    light.send(50);
    light.night.decide(false);
    assert.deepEqual(after(wall, 'P1', 60 * MINUTE_MS, 1380 * MINUTE_MS), [0.5, 0.25]);
  });

  it('costs two looks at the time a minute, while the clocks do not change', () => {
    const wall = wallWith({}, { now: '2026-01-01T00:30:00Z' });
    const { night } = wall.light(NIGHT);
    const minuteAt = night.minuteAt.bind(night);
    let looks = 0;
    night.minuteAt = (epochMs) => ++looks && minuteAt(epochMs);
    wall.clock.advance(180 * MINUTE_MS);
    assert.equal(looks, 360);
  });

  it('writes to the memory only when a message changes it', () => {
    const wall = wallWith({}, { now: '2026-01-01T01:00:00Z' });
    const saved = [];
    wall.memory.save = (key, value) => saved.push(`${key} ${value}`);
    const { night } = wall.light({ ...NIGHT, remember: true });
    wall.clock.advance(60 * MINUTE_MS);
    night.decide(true);
    night.decide(true);
    wall.clock.advance(10 * MINUTE_MS);
    assert.deepEqual(saved, ['night light true']);
  });

  for (const [properties, property, allowed] of [
    [{ nightFrom: '22:00' }, 'nightTo', /a time like 22:00/],
    [{ nightTo: '07:00' }, 'nightFrom', /a time like/],
    [{ nightFrom: '122:00', nightTo: '07:00' }, 'nightFrom', /a time like/],
    [{ nightFrom: '22:001', nightTo: '07:00' }, 'nightFrom', /a time like/],
    [{ nightFrom: '24:00', nightTo: '0:00' }, 'nightTo', /"0:00".*another time/],
  ]) {
    it(`cannot be ${JSON.stringify(properties)}`, () => {
      assert.throws(
        () => wallWith().light(properties),
        ({ code, details, message }) =>
          code === 'BAD_SETTING' && details.property === property && allowed.test(message),
      );
    });
  }
});

describe("a port's node", () => {
  let wall;
  beforeEach(() => {
    wall = wallWith();
  });

  it('starts awake and by day, with no timer unless it needs one', () => {
    const timerCount = wall.clock.timers.size;
    const light = wall.light();
    assert.deepEqual(
      [light.isIdle, light.night.isNight, wall.clock.timers.size],
      [false, false, timerCount],
    );
  });

  it('takes its ceiling, its timers and its ears with it', () => {
    const timerCount = wall.clock.timers.size;
    const light = wall.light({
      idleSeconds: 1,
      idleLevel: 0,
      nightFrom: '01:00',
      nightTo: '02:00',
    });
    light.send(50);
    wall.clock.advance(1000);
    light.stop();
    wall.setPort('relay', true);
    wall.press('up');
    assert.deepEqual([wall.ports.P1, wall.clock.timers.size], [0.5, timerCount]);
  });

  it('leaves on a relay that it did not hold off, and frees one that it did', () => {
    const night = wall.light({ port: 'relay', nightLevel: 20 });
    night.send(true);
    night.night.decide(true);
    night.stop();
    assert.deepEqual(after(wall, 'P2', 0), [1]);
    const idle = wall.light({ port: 'relay', idleSeconds: 1, idleLevel: 0 });
    wall.clock.advance(1000);
    idle.stop();
    assert.deepEqual(
      [after(wall, 'P2', 0), wall.setPort('relay', true), wall.ports.P2],
      [[0], [100], 1],
    );
  });

  it('moves nothing once its panel has closed', () => {
    const light = wall.light({ idleSeconds: 1, idleLevel: 25 });
    light.send(50);
    wall.clock.advance(1000);
    wall.panel.close('hold');
    light.stop();
    assert.equal(wall.panel.chip.wanted.controls.portDuties.get('P1'), 0.25);
  });

  it('stays idle through an edit and for other ports, but not through a new idle time', () => {
    const light = wall.light({ idleSeconds: 1, idleLevel: 25 });
    light.send(50);
    wall.clock.advance(1000);
    wall.setPort('relay', true);
    const seen = wall.watch(() => wall.ports.P1);
    light.edit({ pulseCount: 2 });
    assert.deepEqual(seen, [0.25]);
    light.edit({ idleSeconds: 5 });
    assert.deepEqual(after(wall, 'P1', 4999, 1), [0.5, 0.25]);
    light.edit({ idleSeconds: 5, port: 'relay' });
    assert.equal(wall.ports.P1, 0.5);
  });

  it('keeps a relay asked on through an edit while it is idle', () => {
    const light = wall.light({ port: 'relay', idleSeconds: 1, idleLevel: 0 });
    light.send(true);
    wall.clock.advance(1000);
    light.edit({});
    light.wake();
    assert.deepEqual(after(wall, 'P2', 0), [1]);
  });

  it('tells of a change only when there is one', () => {
    const light = wall.light({ idleSeconds: 1 });
    let count = 0;
    light.changed.listen(() => count++);
    light.send(50);
    light.wake();
    wall.clock.advance(1000);
    assert.equal(count, 1);
  });

  it('remembers a night once, and forgets it with Remember', () => {
    const light = wall.light({ remember: true });
    light.night.decide(true);
    light.edit({});
    assert.equal(wall.memory.get('night light'), true);
    light.night.decide(false);
    wall.memory.set('night light', true);
    light.edit({});
    assert.equal(light.night.isNight, false);
    light.edit({ remember: false });
    assert.equal(wall.memory.get('night light'), undefined);
  });

  it('lends its curve to levels from elsewhere, unless it has none', () => {
    const { curve } = wall.panel.ports.outputNamed('backlight');
    const curves = [{ gamma: 2 }, {}, { minLevel: 5 }].map((properties) => {
      wall.light(properties);
      const { gamma, minLevel } = wall.panel.ports.outputNamed('backlight').curve;
      return [gamma, minLevel];
    });
    assert.deepEqual(
      [curve, curves],
      [
        { gamma: 1, minLevel: 0 },
        [
          [2, 0],
          [2, 0],
          [1, 5],
        ],
      ],
    );
  });
});

describe('a level', () => {
  let wall;
  beforeEach(() => {
    wall = wallWith();
  });

  it('is from 0 to 100', () => {
    for (const bad of [-1, 101])
      assert.throws(() => wall.setPort('backlight', bad), { message: /level cannot be.*0 to 100/ });
  });

  it('toggles both ways', () => {
    wall.setPort('backlight', 50);
    assert.deepEqual(
      ['toggle', 'toggle'].flatMap((word) => wall.setPort('backlight', word)),
      [0, 50],
    );
  });

  it('fades on from where it is above its lowest duty, and ends on time', () => {
    const curve = { minLevel: 50 };
    wall.setPort('backlight', 50, curve);
    const answers = wall.setPort('backlight', 0, { ...curve, transition: 1.01 });
    wall.clock.advance(20);
    // 50% on that curve is a duty of 0.75, and one step of the fade takes a percent off.
    assert.deepEqual(
      [Math.round(wall.panel.ports.outputNamed('backlight').dimmer.percent), wall.duty],
      [49, 75],
    );
    assert.deepEqual(
      [after(wall, 'P1', 989)[0] > 0, after(wall, 'P1', 1), answers],
      [true, [0], [0]],
    );
  });

  it('ends its fade at once after a stall', () => {
    const answers = wall.setPort('backlight', 50, { transition: 1 });
    wall.clock.block(5000);
    assert.deepEqual([after(wall, 'P1', 0), answers], [[0.5], [50]]);
  });

  it('is not ended by a pulse that it overtook before that was written', () => {
    const light = wall.light();
    light.set('backlight', 100, { pulse: 1 }, () => {});
    light.set('backlight', 50, { transition: 2 }, () => {});
    wall.clock.advance(1500);
    assert.ok(wall.ports.P1 > 0.55, `${wall.ports.P1}`);
  });

  it('is timed while a pulse or a Max on runs, and no longer', () => {
    wall = wallWith({ maxOnSeconds: 2 });
    const timed = [wall.panel.ports.isTimed];
    for (const act of [
      () => wall.setPort('backlight', 50, { pulse: 1 }),
      () => wall.setPort('backlight', 25),
      () => wall.setPort('relay', true),
      () => wall.clock.advance(2000),
    ]) {
      act();
      timed.push(wall.panel.ports.isTimed);
    }
    assert.deepEqual(timed, [false, true, false, true, false]);
  });

  it('with Max on is counted from its start, be that its initial level or a pulse', () => {
    wall = wallWith({ maxOnSeconds: 2, initial: true });
    assert.deepEqual(after(wall, 'P2', 1999, 1), [1, 0]);
    wall = wallWith({ maxOnSeconds: 2 });
    wall.clock.advance(1000);
    wall.setPort('relay', true, { pulse: 9 });
    assert.deepEqual(after(wall, 'P2', 1999, 1), [1, 0]);
  });

  it('with Max on gets no fresh count from an off that never reached the chip', () => {
    wall = wallWith({ maxOnSeconds: 2 });
    const light = wall.light({ port: 'relay' });
    light.send(true);
    light.set('relay', false, {}, () => {});
    light.send(true);
    wall.clock.advance(1000);
    light.send(false, { pulse: 0.1 });
    assert.deepEqual(after(wall, 'P2', 999, 1), [1, 0]);
  });

  it('is not taken by a port that follows PWMIN', () => {
    const rig = new Rig({ model: 'BU97600FUV-M', ports: [{ port: 'P1', mode: 'external-pwm' }] });
    assert.throws(() => rig.setPort('P1', 50), { code: 'BAD_PAYLOAD', message: /PWMIN/ });
  });
});

describe('an edit of the ports', () => {
  it('moves no level to another pin or another mode', () => {
    const wall = wallWith();
    wall.setPort('relay', true);
    wall.setPort('backlight', 100);
    wall.edit({
      ports: [
        { ...BACKLIGHT, mode: 'gpo' },
        { ...RELAY, port: 'P3' },
      ],
    });
    assert.deepEqual([wall.ports.P1, wall.ports.P3], [0, 0]);
  });

  it('gives a relay that becomes a dimmed port no level', () => {
    const wall = wallWith();
    wall.setPort('relay', true);
    wall.edit({ ports: [BACKLIGHT, { ...RELAY, mode: 'pwm' }] });
    assert.equal(wall.ports.P2, 0);
  });

  it('ends the pulse of a port that has gone', () => {
    const wall = wallWith();
    const timerCount = wall.clock.timers.size;
    wall.setPort('relay', true, { pulse: 9 });
    wall.edit({ ports: [BACKLIGHT] });
    assert.equal(wall.clock.timers.size, timerCount);
  });

  it('that opens other devices ends a pulse, and lets a fade run on', () => {
    const board = new FakeBoard();
    const rig = board.add({ ...WALL_CHIP, keyRows: 0, enablePin: 5 });
    rig.setPort('relay', true, { pulse: 9 });
    rig.setPort('backlight', 100, { transition: 9 });
    rig.edit({}, board.bus({ spiDevice: 1 }));
    const { ports } = rig;
    board.remove();
    assert.deepEqual(ports, { P1: 0, P2: 0 });
  });
});

describe('ports on one generator', () => {
  const led = (number, mode, more) => ({ port: `LED${number}`, mode, ...more });
  const rigWith = (...ports) => new Rig({ model: 'BU9798KV', ports });

  for (const [ports, duty] of [
    [[led(2, 'pwm', { initial: 40 }), led(3, 'pwm')], 0.4],
    [[led(2, 'pwm', { initial: 40 }), led(3, 'gpo')], 0],
    [[led(2, 'pwm', { initial: 100 }), led(3, 'gpo')], 1],
    [[led(2, 'gpo', { initial: 40 }), led(3, 'gpo')], 1],
  ]) {
    it(`start at ${duty} with ${JSON.stringify(ports)}`, () =>
      assert.equal(rigWith(...ports).ports.LED3, duty));
  }

  it('keep to the shorter Max on, and are on/off if one of them is', () => {
    const rig = rigWith(led(2, 'pwm', { maxOnSeconds: 9 }), led(3, 'gpo', { maxOnSeconds: 1 }));
    rig.setPort('LED2', 100);
    assert.deepEqual(after(rig, 'LED3', 999, 1), [1, 0]);
    assert.equal(rig.panel.ports.outputNamed('LED2').mainPort.spec.name, 'LED3');
  });

  it('keep their level when a dimmed one joins or leaves, and go off when an on/off one joins', () => {
    const rig = rigWith(led(2, 'pwm'));
    const duties = [];
    for (const ports of [
      [led(2, 'pwm'), led(3, 'pwm')],
      [led(2, 'pwm')],
      [led(2, 'pwm'), led(3, 'gpo')],
      [led(2, 'pwm'), led(3, 'gpo', { name: 'relay' })],
    ]) {
      rig.setPort('LED2', 100);
      rig.edit({ ports });
      duties.push(rig.ports.LED2);
    }
    assert.deepEqual(duties, [1, 1, 0, 1]);
  });
});

describe('a series of pulses', () => {
  it('has a whole number of them', () => {
    assert.throws(() => readLevelSettings({ pulseCount: 1.5 }), { code: 'BAD_SETTING' });
  });
});
