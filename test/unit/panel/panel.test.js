const assert = require('node:assert/strict');
const { LAYOUTS } = require('../../support/glass');
const { Rig, makeBus } = require('../../support/rig');

for (const { chip, pwm, gpo } of LAYOUTS) {
  describe(`a panel on a ${chip.model}`, () => {
    it('shows text, numbers, icons and objects', () => {
      const rig = new Rig(chip);
      assert.equal(rig.show('HELP'), 'HELP');
      assert.equal(rig.show(-2.5), ' -2.5');
      assert.equal(rig.show('ON', { field: 'heat' }), true);
      rig.show({ main: '12:34', heat: 0, level: 50 });
      assert.deepEqual(
        ['main', 'heat', 'level'].map((field) => rig.read(field)),
        ['12:34', false, 2],
      );
    });

    it('applies none of an object if part of it is bad', () => {
      const answers = [];
      const rig = new Rig(chip);
      assert.deepEqual(
        rig.writesOf(() => {
          assert.throws(() => rig.show({ main: 1, heat: 'warm' }), {
            code: 'BAD_PAYLOAD',
            message: /"warm". Allowed: true/,
          });
          assert.throws(() => rig.show({ main: 1, cool: true }), {
            code: 'UNKNOWN_FIELD',
            message: /"cool". Allowed: "main", "heat", "level"/,
          });
          assert.throws(() => rig.show({ main: 1, 'S99/COM1': true }), { code: 'BAD_ADDRESS' });
          assert.throws(() => rig.act('explode'), {
            code: 'BAD_PAYLOAD',
            message: /"explode". Allowed: "clear"/,
          });
          rig.panel.whenWritten((error) => answers.push(error));
        }),
        [],
      );
      assert.deepEqual(answers, [undefined]);
    });

    it('never moves a port for clear or test', () => {
      const rig = new Rig(chip);
      rig.setPort('backlight', 40);
      for (const level of [0, 1]) {
        rig.setPort('relay', level);
        const before = rig.ports;
        const ports = rig.watch(() => rig.ports);
        rig.show(8);
        rig.act('test');
        assert.equal(rig.read(), '8.8:.8.8.');
        rig.act('on');
        assert.equal(rig.read(), '   8');
        rig.act('clear');
        assert.deepEqual([rig.lit, rig.ports[gpo], rig.panel.fault], [[], level, undefined]);
        assert.deepEqual(ports, [before]);
      }
    });

    it('sets levels, and returns to the last one for on and toggle', () => {
      const rig = new Rig(chip);
      const levels = ['on', 30, 'off', true, 'toggle', 'TOGGLE', '75', 1, false].flatMap(
        (payload) => rig.setPort(pwm, payload),
      );
      assert.deepEqual(levels, [100, 30, 0, 30, 0, 30, 75, 1, 0]);
      assert.deepEqual(
        [0.1, 'toggle'].flatMap((payload) => rig.setPort('relay', payload)),
        [100, 0],
      );
      assert.throws(() => rig.setPort('fan', 1), {
        code: 'UNKNOWN_PORT',
        message: /"fan". Allowed: "backlight"/,
      });
      for (const payload of [101, -1, NaN, null, undefined, '', 'bright', {}, []])
        assert.throws(() => rig.setPort(pwm, payload), { code: 'BAD_PAYLOAD' });
    });

    it('shares one flush among the messages of a tick, with no timer, and answers each once it is latched', () => {
      const rig = new Rig({ ...chip, keyRows: 0, refreshSeconds: 0 });
      const readings = new Set();
      const writes = rig.writesOf(() => {
        for (let count = 0; count <= 2000; count++) {
          rig.values.show('main', count, {});
          rig.panel.whenWritten(() => readings.add(rig.read()));
        }
      });
      assert.ok(writes.length <= 2, `${writes.length} writes`);
      assert.deepEqual(
        [[...readings], rig.clock.timersFired, rig.clock.timers.size],
        [['2000'], 0, 0],
      );
    });
  });
}

describe('a shared bus', () => {
  for (const clockIdle of ['low', 'high']) {
    it(`keeps its chips apart, one transaction to a turn, with the clock idling ${clockIdle}`, () => {
      const bus = makeBus({ clockIdle });
      const rigs = [...LAYOUTS, ...LAYOUTS].map(({ chip }) => new Rig(chip, bus));
      rigs.forEach((rig, index) => {
        rig.values.show('main', index, {});
        rig.panel.act('refresh');
      });
      for (let turn = 1; bus.clock.turns.length > 0; turn++) {
        bus.clock.turn();
        assert.equal(rigs.flatMap(({ writes }) => writes).length, turn);
      }
      assert.deepEqual(
        rigs.map((rig) => rig.read().trim()),
        ['0', '1', '2', '3', '4', '5'],
      );
      assert.deepEqual(
        rigs.flatMap(({ chip }) => chip.violations),
        [],
      );
    });
  }
});

describe('a port that follows PWMIN', () => {
  it('takes no level', () => {
    const rig = new Rig({ model: 'BU97601FV-M', ports: [{ port: 'P7', mode: 'external-pwm' }] });
    assert.equal(rig.ports.P7, 'external');
    assert.throws(() => rig.setPort('P7', 50), {
      code: 'BAD_PAYLOAD',
      message: /follows the PWMIN pin/,
    });
  });
});
