const assert = require('node:assert/strict');
const { volatileMemory } = require('../../../../dist/lib/memory/memory');
const { PortControl } = require('../../../../dist/lib/features/port/port-control');
const { readPortControlSettings } = require('../../../../dist/lib/features/port/options');
const { makeBus } = require('../../../support/rig');
const { WALL_CHIP, WallPanel } = require('../../../support/wall-panel');

const [BACKLIGHT, RELAY] = WALL_CHIP.ports;

/** A memory whose `disk` has only what was saved or flushed. */
function memoryOver(disk) {
  const memory = volatileMemory();
  for (const key of disk.keys()) memory.set(key, disk.get(key));
  return {
    ...memory,
    disk,
    saveCount: 0,
    save(key, value) {
      this.saveCount++;
      memory.set(key, value);
      disk.set(key, value);
    },
    flush: () => memory.keys().forEach((key) => disk.set(key, memory.get(key))),
  };
}

describe('a remembered port', () => {
  let wall, disk;
  beforeEach(() => {
    disk = volatileMemory();
    boot();
  });
  /** As after a power cut. */
  function boot(chip) {
    wall = new WallPanel({ chip, memory: memoryOver(disk) });
  }
  function restart(chip) {
    wall.panel.close('blank');
    wall.memory.flush();
    boot(chip);
  }
  function node(properties = {}, id = 'node') {
    const light = new PortControl(id, wall.panel, readPortControlSettings(properties));
    const edit = (change) => {
      const { port, ...stored } = { port: 'relay', remember: true, ...properties, ...change };
      light.reconfigure(
        readPortControlSettings(stored),
        (port && wall.panel.ports.outputNamed(port)) || undefined,
      );
      wall.clock.settle();
    };
    edit();
    return Object.assign(light, { edit });
  }
  function rememberOn() {
    const light = node();
    wall.setPort('relay', true);
    wall.memory.flush();
    return light;
  }
  function relayAfterRestart(properties, chip) {
    restart(chip);
    node(properties);
    return wall.ports.P2;
  }

  it('comes back on, again and again, whichever node asks', () => {
    rememberOn();
    assert.deepEqual([relayAfterRestart(), relayAfterRestart()], [1, 1]);
    restart();
    node({}, 'pasted');
    assert.equal(wall.ports.P2, 1);
  });

  it('comes back with no fade, with its last level above 0, and with its curve', () => {
    const dimmed = { port: 'backlight', transitionSeconds: 9, gamma: 2 };
    node(dimmed);
    wall.setPort('backlight', 50);
    restart();
    node(dimmed);
    assert.equal(wall.duty, 25);
    wall.setPort('backlight', 0);
    restart();
    node(dimmed);
    assert.deepEqual([wall.duty, wall.setPort('backlight', 'on')], [0, [50]]);
  });

  it('stays off although its initial level is on', () => {
    const chip = { ports: [BACKLIGHT, { ...RELAY, initial: true }] };
    assert.equal(relayAfterRestart({}, chip), 1);
    wall.setPort('relay', false);
    assert.equal(relayAfterRestart({}, chip), 0);
  });

  it('does not undo a message that came first', () => {
    rememberOn();
    restart();
    wall.setPort('relay', false);
    node();
    assert.equal(wall.ports.P2, 0);
  });

  it("is not another chip's, and is kept for its own", () => {
    rememberOn();
    assert.deepEqual([relayAfterRestart({}, { id: 'other' }), relayAfterRestart()], [0, 1]);
  });

  for (const [what, chip] of Object.entries({
    name: { ports: [BACKLIGHT, { ...RELAY, name: 'pump' }] },
    mode: { ports: [BACKLIGHT, { ...RELAY, mode: 'pwm' }] },
    'family of chip': { model: 'BU97600FUV-M', glass: '', keyRows: 0 },
    'Max on': { ports: [BACKLIGHT, { ...RELAY, maxOnSeconds: 60 }] },
  })) {
    it(`stays off under another ${what}, and also once that is undone`, () => {
      rememberOn();
      assert.equal(relayAfterRestart({ port: 'P2' }, chip), 0);
      boot();
      node();
      assert.equal(wall.ports.P2, 0);
    });
  }

  it('stays off through a node with a Pulse, which says so until its next edit', () => {
    rememberOn();
    restart();
    const light = node({ pulseSeconds: 3 });
    assert.deepEqual([wall.ports.P2, light.restoreBar], [0, 'pulse']);
    light.edit({ pulseSeconds: 0 });
    assert.deepEqual([wall.ports.P2, light.restoreBar], [0, undefined]);
  });

  it('stays off while the memory is in doubt', () => {
    rememberOn();
    restart();
    wall.memory.isUpToDate = () => false;
    assert.deepEqual([node().restoreBar, wall.ports.P2], ['memory', 0]);
  });

  it('follows a rename while it is on', () => {
    const renamed = { ports: [BACKLIGHT, { ...RELAY, name: 'pump' }] };
    rememberOn();
    wall.edit(renamed);
    assert.equal(relayAfterRestart({ port: 'pump' }, renamed), 1);
  });

  for (const [what, edit] of Object.entries({
    'taken away': () => wall.edit({ ports: [BACKLIGHT] }),
    'moved to another bus': () => wall.edit({}, makeBus({}, { clock: wall.clock })),
  })) {
    it(`is not brought back after it was ${what}`, () => {
      rememberOn();
      wall.panel.endStart();
      edit();
      boot();
      node();
      assert.equal(wall.ports.P2, 0);
    });
  }

  it('follows an off from elsewhere while its node is disabled', () => {
    rememberOn().stop();
    wall.setPort('relay', false);
    assert.equal(relayAfterRestart(), 0);
  });

  it('is followed from the start, before any node asks for it', () => {
    node({ port: 'backlight' });
    wall.setPort('backlight', 80);
    restart();
    wall.setPort('backlight', 25);
    restart();
    wall.panel.endStart();
    node({ port: 'backlight' });
    assert.equal(wall.duty, 25);
  });

  it('is not switched on by a node that comes after the start, nor at the next start', () => {
    rememberOn();
    restart();
    wall.panel.endStart();
    boot();
    node();
    assert.equal(wall.ports.P2, 0);
    rememberOn();
    restart();
    restart();
    node();
    assert.equal(wall.ports.P2, 0);
  });

  it('has its off on the chip, then on the disk, and only then answers', () => {
    const light = rememberOn();
    const order = [];
    const { save } = wall.memory;
    wall.memory.save = (...entry) => {
      order.push(`saved with the relay at ${wall.ports.P2}`);
      save.apply(wall.memory, entry);
    };
    for (const name of ['first', 'second']) light.set('relay', false, {}, () => order.push(name));
    wall.clock.settle();
    assert.deepEqual(order, ['saved with the relay at 0', 'first', 'second']);
    boot();
    node();
    assert.equal(wall.ports.P2, 0);
  });

  it('saves every off that is asked for, and no on, and nothing for other ports', () => {
    node();
    const counts = [
      ['relay', false],
      ['relay', false],
      ['backlight', 50],
      ['backlight', 0],
      ['relay', true],
    ].map(([port, level]) => wall.setPort(port, level) && wall.memory.saveCount);
    assert.deepEqual(counts, [1, 2, 2, 2, 2]);
  });

  it('stores nothing until it is set', () => {
    node();
    wall.panel.endStart();
    wall.setPort('backlight', 50);
    assert.deepEqual(wall.memory.keys(), []);
  });

  for (const change of [{ remember: false }, { port: 'backlight' }]) {
    it(`is forgotten after the edit ${JSON.stringify(change)}`, () => {
      const light = rememberOn();
      light.edit(change);
      wall.setPort('relay', true);
      assert.deepEqual([disk.keys(), wall.memory.keys()], [[], []]);
      light.edit({});
      assert.equal(relayAfterRestart(), 1);
    });
  }

  it('is still remembered by one node when another gives it up', () => {
    node();
    node({}, 'second').edit({ remember: false });
    wall.setPort('relay', true);
    assert.equal(relayAfterRestart(), 1);
  });

  it('comes back through a node whose messages name their port, if that node has set it', () => {
    node({ port: 'backlight' }, 'other');
    wall.setPort('backlight', 50);
    node({ port: '' }).set('relay', true, {}, () => undefined);
    assert.deepEqual([relayAfterRestart({ port: '' }), wall.duty], [1, 0]);
  });

  it('is left off if its entry is damaged', () => {
    rememberOn();
    const [key] = disk.keys();
    const entry = disk.get(key);
    for (const damage of [{ percent: 101 }, { percent: '100' }, { lastOnPercent: -1 }]) {
      disk.set(key, { ...entry, ...damage });
      boot();
      node();
      assert.equal(wall.ports.P2, 0);
    }
  });

  describe('of release 0.2', () => {
    const level = (mode, percent) => ({ mode, percent, lastOnPercent: percent });
    beforeEach(() => {
      disk.set('ports node', { P1: level('pwm', 25), P2: level('gpo', 100) });
      disk.set('menu node', { setpoint: 21 });
      boot();
    });

    it('moves to its port', () => {
      node({ port: '' });
      assert.deepEqual(wall.ports, { P1: 0.25, P2: 1 });
      assert.deepEqual(wall.memory.keys(), ['menu node', 'port chip P1', 'port chip P2']);
    });

    it('is not taken by a port of another mode', () => {
      boot({ ports: [{ ...BACKLIGHT, mode: 'gpo' }] });
      node({ port: '' });
      assert.deepEqual(wall.ports, { P1: 0 });
    });

    it('is not switched on by a node that comes after the start', () => {
      wall.panel.portMemory.endStart();
      node();
      assert.equal(wall.ports.P2, 0);
    });

    it('keeps only its dimmed levels if its node does not start', () => {
      wall.panel.endStart();
      wall.panel.endStart();
      assert.equal(wall.memory.saveCount, 1);
      boot();
      node({ port: '' });
      assert.deepEqual(
        [wall.ports, disk.get('menu node')],
        [{ P1: 0.25, P2: 0 }, { setpoint: 21 }],
      );
    });
  });

  for (const [what, leave] of Object.entries({
    deleted: (light) => light.stop(),
    'pointed elsewhere': (light) => light.edit({ port: 'backlight' }),
  })) {
    it(`that idleness holds off stays off when its node is ${what}`, () => {
      const light = node({ idleSeconds: 1, idleLevel: 0 });
      wall.setPort('relay', true);
      wall.clock.advance(1000);
      const seen = wall.watch(() => wall.ports.P2);
      leave(light);
      wall.clock.advance(1000);
      assert.deepEqual(seen, [0]);
    });
  }
});

describe('a relay that is held off', () => {
  const start = (relay, properties, memory) => {
    const wall = new WallPanel({ chip: { ports: [{ ...RELAY, ...relay }], sdoPin: 5 }, memory });
    return [wall, wall.light({ port: 'relay', ...properties })];
  };

  for (const [what, properties, holdOff, release] of [
    ['idleness', { idleSeconds: 1, idleLevel: 0 }, () => {}, (light) => light.wake()],
    [
      'the night',
      { nightLevel: 0 },
      (light) => light.night.decide(true),
      (light) => light.night.decide(false),
    ],
    ['a pulse to off', {}, (light) => light.send(false, { pulse: 4 }), () => {}],
  ]) {
    it(`by ${what} does not come back once its Max on has run out`, () => {
      const [wall, light] = start({ maxOnSeconds: 3 }, properties);
      const seen = wall.watch(() => wall.ports.P2);
      light.send(false);
      light.send(true);
      holdOff(light);
      wall.clock.advance(5000);
      release(light);
      wall.clock.advance(100);
      assert.deepEqual(seen, [0, 1, 0]);
    });
  }

  it('has the whole of its Max on after a real off', () => {
    const [wall, light] = start({ maxOnSeconds: 3 });
    light.send(true);
    wall.clock.advance(2000);
    light.send(false);
    light.send(true);
    assert.deepEqual(
      [2999, 1].map((ms) => wall.clock.advance(ms) ?? wall.ports.P2),
      [1, 0],
    );
  });

  it('by a message of night stays off through a restart, until day', () => {
    const properties = {
      remember: true,
      nightLevel: 0,
      nightFrom: '22:00',
      nightTo: '07:00',
      timeZone: 'UTC',
    };
    const [{ memory }, before] = start({}, properties);
    before.send(true);
    before.night.decide(true);
    const [wall] = start({}, properties, memory);
    assert.equal(wall.ports.P2, 0);
    wall.clock.advance(19 * 3600000);
    assert.deepEqual([wall.ports.P2, start({}, properties, memory)[0].ports.P2], [1, 1]);
  });

  it('by the night is stored only with Remember', () => {
    const [{ memory }, light] = start({}, {});
    light.night.decide(true);
    assert.deepEqual(memory.keys(), []);
  });
});
