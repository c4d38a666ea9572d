const assert = require('node:assert/strict');
const { readBusSettings } = require('../../../../dist/lib/bus/settings');
const { planPanel } = require('../../../../dist/lib/assembly/plan');
const { readPortCommand, readLevelSettings } = require('../../../../dist/lib/panel/ports/command');
const { Registry } = require('../../../../dist/nodes/runtime/deploy/registry');
const { FakeBoard, systemError } = require('../../../support/fake-board');
const { LAYOUTS } = require('../../../support/glass');
const { Rig, homeOf } = require('../../../support/rig');

const withMaxOn = (chip, maxOnSeconds) => ({
  ...chip,
  ports: [chip.ports[0], { ...chip.ports[1], maxOnSeconds }],
});

for (const { chip, gpo, pwm } of LAYOUTS) {
  describe(`the relay of a ${chip.model}`, () => {
    let board;
    beforeEach(() => {
      board = new FakeBoard();
    });
    afterEach(() => board.remove());

    const WIRED = { ...chip, enablePin: 5, inhibitPin: chip.model.startsWith('BU97530') ? '' : 7 };
    const levelsAfter = (rig, ...waitsMs) =>
      waitsMs.map((ms) => rig.clock.advance(ms) ?? rig.ports[gpo]);

    it('comes back after a pulse to off', () => {
      const rig = new Rig(chip);
      rig.setPort('relay', true);
      assert.deepEqual(rig.setPort('relay', false, { pulse: 2 }), [0]);
      assert.deepEqual(levelsAfter(rig, 1999, 1), [0, 1]);
    });

    const { main, heat } = chip.glass.fields;
    for (const [what, change] of Object.entries({
      'moving an icon': { glass: { version: 1, fields: { main, heat: { ...heat, x: 50, y: 9 } } } },
      'adding a port': {
        ports: [{ port: gpo === 'P2' ? 'P3' : 'GPO2', mode: 'gpo' }, ...chip.ports],
      },
      'renaming the ports': {
        ports: chip.ports.map((port) => ({ ...port, name: `my ${port.name}`, initial: 0 })),
      },
      'another model of the family': {
        model: {
          'BU97530KVT-M': 'BU97530KVT',
          'BU97601FV-M': 'BU97600FUV-M',
          BU9798KV: 'BU9798GUW',
        }[chip.model],
      },
      ...(chip.keyRows > 0 && { 'a new SDO pin': { sdoPin: 6 } }),
      ...(WIRED.inhibitPin && { 'a new INHb pin': { inhibitPin: 4 } }),
    })) {
      it(`keeps its pulse, and the glass its content, through ${what}`, () => {
        const rig = board.add(WIRED);
        rig.show(42);
        rig.setPort('backlight', 100);
        rig.setPort('relay', true, { pulse: 3 });
        const seen = rig.watch(() => [rig.read(), rig.ports[pwm] > 0.99, rig.ports[gpo]]);
        rig.edit(change);
        rig.clock.advance(2999);
        assert.deepEqual(seen, [['  42', true, 1]]);
        assert.deepEqual([levelsAfter(rig, 1), rig.chip.violations], [[0], []]);
      });
    }

    it('stays on when the bus is opened through other devices', () => {
      const rig = board.add(WIRED);
      rig.setPort('relay', true);
      const levels = rig.watch(() => rig.ports[gpo]);
      rig.edit({}, board.bus({ spiDevice: 1 }));
      assert.deepEqual([levelsAfter(rig, 100), levels, rig.panel.isOnline], [[1], [1], true]);
    });

    it('starts from its initial level when its mode changes', () => {
      const rig = new Rig(chip);
      rig.setPort('backlight', 50);
      rig.edit({ ports: [{ ...chip.ports[0], mode: 'gpo' }] });
      assert.equal(rig.ports[pwm], 0);
    });

    for (const ending of ['blank', 'hold']) {
      it(`ends its pulse at a stop (${ending}) whose first transfers fail, before anything else is sent`, () => {
        const rig = board.add({ ...WIRED, inhibitPin: '' });
        rig.setPort('relay', true, { pulse: 60 });
        // Three failures, then one transaction, then nothing.
        let count = 0;
        board.faults.transfer = () => ++count <= 3 || count > 3 + (gpo === 'P2' ? 2 : 1);
        rig.panel.close(ending);
        assert.equal(rig.ports[gpo], 0);
      });
    }

    it('is reported when a stop cannot be sent at all', () => {
      const rig = board.add({ ...WIRED, name: 'porch' });
      const complaints = [];
      rig.panel.chip.stopFailed.listen(({ code, message }) =>
        complaints.push(`${code} ${message}`),
      );
      rig.setPort('relay', true, { pulse: 60 });
      board.faults.transfer = () => true;
      rig.panel.close('blank');
      assert.match(
        complaints.join(),
        /^WRITE_FAILED Chip "porch" could not be told to stop, so its ports may still be on/,
      );
      assert.equal(rig.ports[gpo], WIRED.inhibitPin ? 0 : 1);
    });

    it('goes off after maxOnSeconds, however often it is switched on meanwhile', () => {
      const rig = new Rig(withMaxOn(chip, 2));
      const set = (level) =>
        rig.panel.ports.set('relay', readPortCommand(level, {}, readLevelSettings({})), () => {});
      rig.setPort('relay', true);
      rig.clock.advance(1000);
      rig.setPort('relay', true, { pulse: 60 });
      [false, true].forEach(set);
      rig.edit({ name: 'edited' });
      assert.deepEqual(levelsAfter(rig, 999, 1, 100000), [1, 0, 0]);
      rig.setPort('relay', true);
      assert.deepEqual(levelsAfter(rig, 1999, 1), [1, 0]);
    });

    it('really goes off at maxOnSeconds, even if a message comes before the write', () => {
      const rig = new Rig(withMaxOn(chip, 2));
      const levels = rig.watch(() => rig.ports[gpo]);
      rig.setPort('relay', true);
      rig.clock.block(2000);
      while (rig.clock.fireNext(2000, () => true));
      rig.setPort('relay', true);
      rig.clock.advance(2000);
      assert.deepEqual(levels, [0, 1, 0, 1, 0]);
    });

    it('with maxOnSeconds is not left on by a stop that holds', () => {
      const rig = new Rig(withMaxOn(chip, 60));
      rig.setPort('relay', true);
      rig.panel.close('hold');
      assert.deepEqual([rig.ports[gpo], rig.clock.timers.size], [0, 0]);
    });
  });
}

describe('an edit of the wiring', () => {
  let board, registry;
  beforeEach(() => {
    board = new FakeBoard();
    registry = new Registry(board.clock, board.host);
  });
  afterEach(() => {
    registry.stopAll();
    board.remove();
  });

  const CHIP = { ...LAYOUTS[0].chip, keyRows: 0 };
  const switchOn = (panel, modifiers = {}) =>
    panel.ports.set('relay', readPortCommand(true, modifiers, readLevelSettings({})), () => {});

  /** Deploys in full. Returns each chip's panel, or its error. */
  function deploy(chips) {
    const answers = {};
    for (const id of ['bus', ...registry.panels.keys()]) registry.park(id);
    const bus = registry.claimBus(
      'bus',
      readBusSettings({ transport: 'spi', gpioDriver: 'sysfs' }),
    );
    for (const [id, config] of Object.entries(chips)) {
      registry.claimPanel({
        home: homeOf(),
        id,
        busId: 'bus',
        bus,
        plan: planPanel({ ...CHIP, ...config }),
        answer: (result) => (answers[id] = result),
      });
    }
    registry.sweep();
    board.clock.settle();
    return answers;
  }

  for (const order of [
    ['a', 'b'],
    ['b', 'a'],
  ]) {
    it(`that takes a neighbour's pin fails by itself, when ${order[0]} starts first`, () => {
      const chip = board.solder({ ...CHIP, enablePin: 6 });
      const { b } = deploy({ a: { enablePin: 5 }, b: { enablePin: 6 } });
      switchOn(b);
      board.clock.settle();
      const levels = new Set();
      chip.changed.listen(() => levels.add(chip.outputs().ports.P2));
      const edited = { a: { enablePin: 6 }, b: { enablePin: 6, name: 'renamed', sdoPin: 4 } };
      const after = deploy(Object.fromEntries(order.map((id) => [id, edited[id]])));
      assert.deepEqual(
        [after.a.code, after.b === b, [...levels], b.fault],
        ['PIN_CONFLICT', true, [1], undefined],
      );
    });
  }

  it('to an SDO pin that is busy is a fault, and a running pulse still ends', () => {
    const chip = board.solder({ ...CHIP, enablePin: 5 });
    const { a } = deploy({ a: { enablePin: 5, keyRows: 1 } });
    switchOn(a, { pulse: 2 });
    board.clock.settle();
    board.faults.claim = (offset) => offset === 6 && systemError('EBUSY', -16);
    deploy({ a: { enablePin: 5, keyRows: 1, sdoPin: 6 } });
    assert.deepEqual([a.fault.code, chip.outputs().ports.P2], ['LINE_BUSY', 1]);
    board.clock.advance(3100);
    assert.equal(chip.outputs().ports.P2, 0);
  });
});
