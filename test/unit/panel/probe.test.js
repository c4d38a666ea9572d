const assert = require('node:assert/strict');
const { LAYOUTS } = require('../../support/glass');
const { Rig } = require('../../support/rig');
const { WALL_CHIP, WallPanel } = require('../../support/wall-panel');

const [BACKLIGHT, RELAY] = WALL_CHIP.ports;

describe('the wiring check', () => {
  let wall, probe;
  function start(relay = {}) {
    wall = new WallPanel({ chip: { ports: [BACKLIGHT, { ...RELAY, ...relay }] } });
    ({ probe } = wall.panel);
  }
  beforeEach(() => start());
  const relayAfter = (...waitsMs) => waitsMs.map((ms) => wall.clock.advance(ms) ?? wall.ports.P2);

  it('lights only what it is told, and lets go after four silent seconds', () => {
    wall.show(8);
    probe.light(['S60/COM1']);
    wall.clock.advance(3999);
    assert.deepEqual(wall.lit, ['S60/COM1']);
    assert.deepEqual(wall.textsAfter(1), ['8']);
    assert.throws(() => probe.light('S60/COM1'), { code: 'BAD_PAYLOAD', message: /lit.*a list/ });
    assert.throws(() => probe.light(['S2/COM1']), { code: 'PIN_CONFLICT', message: /a segment/ });
  });

  it('takes each key from the flows, and hands it over once', () => {
    probe.light([]);
    wall.press('up');
    assert.deepEqual([probe.light([]).name, probe.light([]), wall.keys], ['up', undefined, []]);
    wall.press('ok');
    probe.end();
    wall.press('down');
    assert.deepEqual([probe.light([]), wall.keys], [undefined, ['down down', 'up down']]);
  });

  it('tries a port for a second and a half, and only while it has the glass', () => {
    assert.throws(() => probe.flipPort('relay'), { code: 'BAD_PAYLOAD', message: /guided check/ });
    probe.light([]);
    assert.deepEqual(relayAfter(0), [0]);
    probe.flipPort('relay');
    probe.light([]);
    assert.deepEqual(relayAfter(1499, 1), [1, 0]);
    probe.flipPort('relay');
    probe.end();
    assert.deepEqual(relayAfter(0), [0]);
  });

  it('tries no port during a self-test, which does not start while a relay is tried', async () => {
    probe.light([]);
    probe.flipPort('relay');
    await assert.rejects(wall.panel.selfTest(), { code: 'SELF_TEST', message: /"relay" is on/ });
    wall.clock.advance(1500);
    wall.panel.selfTest();
    for (const name of ['relay', 'backlight'])
      assert.throws(() => probe.flipPort(name), { code: 'SELF_TEST', message: new RegExp(name) });
  });

  it('keeps to Max on', () => {
    start({ maxOnSeconds: 0.4 });
    probe.light([]);
    probe.flipPort('relay');
    assert.deepEqual(relayAfter(399, 1), [1, 0]);
  });

  it('tries no port for a request that may have waited in a stalled process', () => {
    const refused = { code: 'TOO_LATE', message: /try "relay"/ };
    probe.light([]);
    wall.clock.block(29000);
    assert.throws(() => probe.flipPort('relay'), refused);
    wall.clock.advance(0);
    probe.light([]);
    wall.clock.advance(499);
    assert.throws(() => probe.flipPort('relay'), refused);
    assert.deepEqual(relayAfter(1), [0]);
    probe.flipPort('relay');
    assert.deepEqual(relayAfter(0), [1]);
  });

  it('takes a pause between two checks for no stall', () => {
    wall.clock.advance(9000);
    probe.light([]);
    probe.end();
    wall.clock.advance(9000);
    probe.light([]);
    probe.flipPort('relay');
    assert.deepEqual(relayAfter(0), [1]);
  });
});

describe('a dimmed port that is on', () => {
  let rig, light;
  beforeEach(() => {
    rig = new Rig(LAYOUTS[0].chip);
    rig.setPort('backlight', 40);
    light = rig.panel.ports.outputNamed('backlight');
  });
  function dutyOnTrial() {
    rig.panel.probe.light([]);
    rig.panel.probe.flipPort('backlight');
    rig.clock.settle();
    return rig.ports.P1;
  }

  it('goes off for its trial, and keeps its level underneath', () => {
    assert.deepEqual([dutyOnTrial(), light.truePercent, light.isStopped], [0, 40, false]);
  });

  it('lights for its trial if standby has stopped it', () => {
    rig.panel.act('standby');
    assert.deepEqual([light.isStopped, dutyOnTrial()], [true, 255 / 256]);
  });
});

describe("an on/off port's true level", () => {
  it('is 0 or 100, whatever limits it', () => {
    const rig = new Rig(LAYOUTS[0].chip);
    const relay = rig.panel.ports.outputNamed('relay');
    rig.setPort('relay', true);
    const levels = [0.3, 0].map((ceiling) => {
      relay.setCeiling('night', ceiling);
      return relay.truePercent;
    });
    assert.deepEqual(levels, [100, 0]);
  });
});
