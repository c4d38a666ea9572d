const assert = require('node:assert/strict');
const { attachThermostat } = require('../../../../dist/lib/features/thermostat/attach');
const { volatileMemory } = require('../../../../dist/lib/memory/memory');
const { planPanel } = require('../../../../dist/lib/assembly/plan');
const { readPortCommand, LEVEL_DEFAULTS } = require('../../../../dist/lib/panel/ports/command');
const { hostOn } = require('../../../support/rig');
const { WALL_CHIP, WallPanel } = require('../../../support/wall-panel');

const MINUTE_MS = 60_000;
const [BACKLIGHT, RELAY] = WALL_CHIP.ports;
const PUMP = { port: 'P3', mode: 'gpo', name: 'pump' };
const SET_POINT = { topic: 'setpoint', initial: 21, min: 5, max: 30, step: 0.5 };
const FROM_MENU = { setPoint: 'setpoint' };

describe('a thermostat', () => {
  let rig;
  const open = (relay = {}, memory = undefined) => {
    rig = new WallPanel({ chip: { ports: [BACKLIGHT, { ...RELAY, ...relay }, PUMP] }, memory });
  };
  beforeEach(() => open());

  /** `sent` lists its events. Each step checks that the payload goes with the event. */
  function start(properties = {}, id = 'thermostat') {
    const [sent, errors] = [[], []];
    const host = hostOn(rig.panel, id);
    const listener = {
      onChange({ payload, event }) {
        assert.equal(payload, event === 'on');
        sent.push(event);
      },
      onError: (error) => errors.push(error),
    };
    const attach = (change) => {
      host.close();
      const options = { setPoint: 21, port: 'relay', icon: 'heat', ...properties, ...change };
      return attachThermostat(host, options, listener);
    };
    const thermostat = attach();
    rig.clock.settle();
    const settled =
      (step) =>
      (...given) => {
        step(...given);
        rig.clock.settle();
      };
    return Object.assign(thermostat, {
      sent,
      errors,
      read: settled((...given) => thermostat.takeReading(...given)),
      tell: settled((action) => thermostat.act(action)),
      deploy: settled((change, meanwhile) => {
        thermostat.pause();
        attach(change);
        meanwhile?.();
        thermostat.resume();
      }),
      remove: settled(() => {
        host.close();
        thermostat.stop();
      }),
    });
  }

  function setRelay(isOn) {
    rig.panel.ports.set('relay', readPortCommand(isOn, {}, LEVEL_DEFAULTS), () => undefined);
    rig.clock.settle();
  }

  const relayAfter = (thermostat, ...temperatures) =>
    temperatures.map((temperature) => {
      thermostat.read(temperature);
      return rig.ports.P2;
    });

  const relayAfterWaits = (...waitsMs) =>
    waitsMs.map((waitMs) => {
      rig.clock.advance(waitMs);
      return rig.ports.P2;
    });

  describe('in its band', () => {
    it('heats from 20.75 to 21.25', () => {
      const thermostat = start({ minCycleSeconds: 0 });
      assert.deepEqual(relayAfter(thermostat, 20.76, 20.75, 21.24, 21.25, 21), [0, 1, 1, 0, 0]);
      assert.deepEqual(thermostat.sent, ['on', 'off']);
    });

    it('cools from 21.25 to 20.75', () => {
      const thermostat = start({ minCycleSeconds: 0, mode: 'cool' });
      assert.deepEqual(relayAfter(thermostat, 21.24, 21.25, 20.76, 20.75, 21), [0, 1, 1, 0, 0]);
    });

    it('hits edges that have no exact binary form', () => {
      const thermostat = start({ minCycleSeconds: 0, setPoint: 20.2, hysteresis: 0.2 });
      assert.deepEqual(relayAfter(thermostat, 20.1, 20.3), [1, 0]);
    });

    it('is off at the set point itself with no band', () => {
      const thermostat = start({ minCycleSeconds: 0, hysteresis: 0 });
      assert.deepEqual(relayAfter(thermostat, 21, 20.99, 21, 21), [0, 1, 0, 0]);
    });

    it('starts at once the first time, and then waits two minutes for each switching', () => {
      const thermostat = start();
      assert.deepEqual([...relayAfter(thermostat, 18, 25), thermostat.isWaiting], [1, 1, true]);
      assert.deepEqual([...relayAfterWaits(119_999, 1), thermostat.isWaiting], [1, 0, false]);
      thermostat.read(18);
      assert.deepEqual(relayAfterWaits(119_999, 1), [0, 1]);
    });

    it('forgets a switching that is no longer called for', () => {
      const thermostat = start();
      relayAfter(thermostat, 18, 25, 18);
      assert.deepEqual([thermostat.isWaiting, ...relayAfterWaits(5 * MINUTE_MS)], [false, 1]);
    });

    it('tells whoever describes it of each reading', () => {
      const thermostat = start();
      const seen = [];
      thermostat.changed.listen(() => seen.push(thermostat.temperature));
      relayAfter(thermostat, 22, 23);
      assert.deepEqual(seen, [22, 23]);
    });
  });

  describe('with a failing sensor', () => {
    const NO_READINGS = [null, 'unavailable', ' Unknown', '', ' ', NaN, 'nan', -99.9, -127, '-999'];
    for (const payload of [...NO_READINGS, Buffer.alloc(0)]) {
      it(`goes off at once for ${JSON.stringify(payload)}`, () => {
        const thermostat = start();
        assert.deepEqual(relayAfter(thermostat, payload, 18, payload), [0, 1, 0]);
        assert.deepEqual(thermostat.sent, ['on', 'noReading']);
      });
    }

    for (const payload of [
      '18',
      '18,5',
      '18.5 °C',
      Buffer.from('18'),
      0,
      -90,
      '18°',
      '18 °F',
      '18C',
      '18 F',
      '18 K',
      '18%',
    ]) {
      it(`reads ${JSON.stringify(payload)}`, () => {
        assert.deepEqual(relayAfter(start(), payload), [1]);
      });
    }

    for (const payload of [false, true, '2,033', '12 V', {}, [], undefined, -Infinity]) {
      it(`refuses ${String(payload)}, which keeps nothing fresh`, () => {
        const thermostat = start({ staleSeconds: 60 });
        thermostat.read(18);
        rig.clock.advance(59_000);
        const refusal = { code: 'BAD_PAYLOAD', message: /The temperature.*a number/ };
        assert.throws(() => thermostat.read(payload), refusal);
        assert.deepEqual(relayAfterWaits(0, 1000), [1, 0]);
      });
    }

    it('goes off half an hour after the last reading', () => {
      const thermostat = start();
      thermostat.read(18);
      rig.clock.advance(10 * MINUTE_MS);
      thermostat.read(18);
      assert.deepEqual(relayAfterWaits(30 * MINUTE_MS - 1, 1), [1, 0]);
      assert.deepEqual([thermostat.sent, thermostat.hindrance], [['on', 'noReading'], 'noReading']);
    });

    it('counts the age of a reading that has waited', () => {
      start({ staleSeconds: 60 }).read(18, { cameAtMs: rig.clock.monotonicMs() - 20_000 });
      assert.deepEqual(relayAfterWaits(39_999, 1), [1, 0]);
    });

    it('does not start on a reading that went stale while the process was frozen', () => {
      const thermostat = start({ staleSeconds: 200 });
      relayAfter(thermostat, 18, null, 18);
      rig.clock.block(10 * MINUTE_MS);
      rig.clock.advance(1);
      assert.deepEqual(thermostat.sent, ['on', 'noReading']);
    });

    it('is not revived by a retained repeat after a null', () => {
      const thermostat = start({ minCycleSeconds: 0 });
      relayAfter(thermostat, 18, null);
      thermostat.read(18, { isRetained: true });
      assert.equal(rig.ports.P2, 0);
    });

    it('is not revived by a retained repeat, but by any other reading', () => {
      const thermostat = start({ staleSeconds: 200 });
      const retained = { isRetained: true };
      const relayAfterStale = (temperature, origin) => {
        rig.clock.advance(10 * MINUTE_MS);
        thermostat.read(temperature, origin);
        return rig.ports.P2;
      };
      assert.equal(relayAfterStale(18, retained), 1);
      assert.equal(relayAfterStale(18, retained), 0);
      assert.equal(relayAfterStale(18), 1);
      assert.equal(relayAfterStale(17, retained), 1);
      rig.clock.advance(150_000);
      thermostat.read(17, retained);
      assert.deepEqual(relayAfterWaits(150_000), [1]);
    });
  });

  describe('with a menu', () => {
    const FAST = { ...FROM_MENU, minCycleSeconds: 0 };

    it('follows the keys, and the device, with no new reading', () => {
      const menu = rig.menu({ items: [SET_POINT] });
      const thermostat = start(FAST);
      thermostat.read(21);
      rig.press('up', 'ok');
      menu.setTrueValue('setpoint', 19);
      assert.deepEqual(thermostat.sent, ['on', 'off']);
    });

    it('goes off while the set point is unavailable', () => {
      const menu = rig.menu({ items: [SET_POINT] });
      const thermostat = start(FROM_MENU);
      thermostat.read(18);
      menu.setTrueValue('setpoint', null);
      assert.deepEqual([thermostat.sent, thermostat.errors], [['on', 'noReading'], []]);
      assert.equal(thermostat.hindrance, 'noSetPoint');
    });

    it('goes off with its menu and says so once, until a deploy', () => {
      const menu = rig.menu({ items: [SET_POINT] });
      const thermostat = start(FROM_MENU);
      thermostat.read(18);
      menu.stop();
      rig.menu({ items: [{ topic: 'setpoint', type: 'switch' }] }, 'other');
      assert.deepEqual([thermostat.sent, thermostat.errors.length], [['on', 'noReading'], 1]);
      assert.match(thermostat.errors[0].message, /Set point.*"setpoint".*menus/);
      thermostat.deploy();
      assert.equal(thermostat.errors.length, 2);
    });

    it('says at its start that no menu has the topic, and works once one has', () => {
      const thermostat = start(FROM_MENU);
      thermostat.read(18);
      assert.deepEqual([thermostat.errors[0].code, thermostat.sent], ['BAD_SETTING', []]);
      rig.menu({ items: [SET_POINT] });
      assert.deepEqual(thermostat.sent, ['on']);
    });

    it('stays off while two menus have the topic', () => {
      for (const id of ['one', 'two']) rig.menu({ items: [SET_POINT], openKey: 'none' }, id);
      assert.deepEqual(relayAfter(start(FROM_MENU), 18), [0]);
    });

    it('is not switched by a deploy that replaces the menu', () => {
      const menu = rig.menu({ items: [SET_POINT] });
      const thermostat = start(FAST);
      thermostat.read(18);
      thermostat.deploy({}, () => {
        menu.stop();
        thermostat.read(18);
        rig.menu({ items: [SET_POINT] }, 'pasted');
      });
      assert.deepEqual([thermostat.sent, thermostat.errors], [['on'], []]);
    });
  });

  describe('and its port', () => {
    it('starts with it off', () => {
      open({ initial: 100 });
      assert.deepEqual([start().isOn, rig.ports.P2], [false, 0]);
    });

    it('works with neither a port nor an icon', () => {
      const thermostat = start({ port: '', icon: '' });
      assert.deepEqual([relayAfter(thermostat, 18, null), rig.lit], [[0, 0], []]);
      assert.deepEqual([thermostat.sent, thermostat.errors], [['on', 'noReading'], []]);
    });

    it('gives way to Max on, until a new reading and the least cycle', () => {
      open({ maxOnSeconds: 60 });
      const thermostat = start();
      thermostat.read(18);
      rig.clock.advance(MINUTE_MS);
      assert.deepEqual([thermostat.sent, rig.read('heat')], [['on', 'off'], false]);
      assert.equal(thermostat.hindrance, 'droppedOut');
      assert.deepEqual([...relayAfterWaits(5 * MINUTE_MS), ...relayAfter(thermostat, 18)], [0, 1]);
    });

    it('does not miss an off that comes just before a reading', () => {
      const thermostat = start();
      thermostat.read(18);
      rig.panel.ports.outputNamed('relay').dimmer.switchOff();
      thermostat.read(18);
      assert.deepEqual(relayAfterWaits(119_999, 1), [0, 1]);
    });

    it('undoes an on from elsewhere at the next reading, unless it is disabled', () => {
      const thermostat = start();
      thermostat.read(25);
      setRelay(true);
      assert.deepEqual([rig.read('heat'), relayAfter(thermostat, 25)], [true, [0]]);
      setRelay(true);
      thermostat.tell('disable');
      assert.equal(rig.ports.P2, 0);
      setRelay(true);
      assert.deepEqual([relayAfter(thermostat, 25), thermostat.sent], [[1], []]);
    });

    it('undoes an on from elsewhere at once while it has no reading', () => {
      start();
      setRelay(true);
      assert.equal(rig.ports.P2, 0);
    });

    it('stays off during a self-test, and starts with a reading after it', async () => {
      const thermostat = start();
      const testing = rig.panel.selfTest();
      thermostat.read(18);
      assert.deepEqual([thermostat.errors[0].code, thermostat.sent], ['SELF_TEST', []]);
      assert.equal(thermostat.hindrance, 'droppedOut');
      rig.clock.advance(10_000);
      await testing;
      assert.deepEqual(relayAfter(thermostat, 18), [1]);
    });

    it('tells of a port that could not be written', () => {
      const thermostat = start();
      rig.panel.chip.connection.channel.write = () => {
        throw new Error('unplugged');
      };
      thermostat.read(18);
      assert.equal(thermostat.errors[0].code, 'WRITE_FAILED');
    });

    it('is switched off by a stop that holds the other ports', () => {
      const thermostat = start();
      assert.equal(rig.panel.ports.isTimed, false);
      thermostat.read(18);
      assert.equal(rig.panel.ports.isTimed, true);
      const { chip } = rig;
      rig.panel.close('hold');
      thermostat.remove();
      assert.deepEqual([chip.outputs().ports.P2, thermostat.errors], [0, []]);
    });

    it('leaves the old port off when it gets another, which waits for a reading', () => {
      const thermostat = start({ minCycleSeconds: 0 });
      thermostat.read(18);
      thermostat.deploy({ port: 'pump' });
      assert.deepEqual([rig.ports.P2, rig.ports.P3], [0, 0]);
      thermostat.read(18);
      assert.deepEqual([rig.ports.P2, rig.ports.P3], [0, 1]);
      thermostat.read(null);
      setRelay(true);
      assert.equal(rig.panel.ports.isTimed, false);
    });

    it('goes off when an edit of the chip takes its port away', () => {
      const thermostat = start();
      thermostat.read(18);
      rig.panel.reconfigure(rig.bus, planPanel({ ...rig.config, ports: [BACKLIGHT, PUMP] }));
      thermostat.remove();
      assert.deepEqual([thermostat.sent, thermostat.errors], [['on', 'off'], []]);
    });

    it('is not held back by a request of another node that has come late', () => {
      const thermostat = start();
      const madeAtMs = rig.clock.monotonicMs();
      rig.panel.home.requests.send({ madeAtMs, deliver() {}, drop() {} });
      rig.clock.block(3000);
      assert.deepEqual([relayAfter(thermostat, 18), thermostat.errors], [[1], []]);
    });

    it('leaves it alone while it stays off', () => {
      const thermostat = start();
      rig.panel.ports.commanded.listen(() => assert.fail('The port was set.'));
      assert.deepEqual([relayAfter(thermostat, 25, null), thermostat.errors], [[0, 0], []]);
    });

    it('does not share it', () => {
      const first = start();
      const refusal = { code: 'BAD_SETTING', message: /Another thermostat.*"relay"/ };
      assert.throws(() => start({}, 'copy'), refusal);
      first.remove();
      assert.deepEqual(relayAfter(start({}, 'copy'), 18), [1]);
    });
  });

  describe('and its icon', () => {
    for (const port of ['relay', '']) {
      it(`is lit while it is on, also after a clear, with the port "${port}"`, () => {
        const thermostat = start({ port });
        const lit = [rig.read('heat')];
        const steps = [() => thermostat.read(18), () => rig.panel.act('clear'), thermostat.remove];
        for (const step of steps) {
          step();
          rig.clock.settle();
          lit.push(rig.read('heat'));
        }
        assert.deepEqual(lit, [false, true, true, false]);
      });
    }

    it('is steady', () => {
      start().read(18);
      rig.writes.length = 0;
      rig.clock.advance(2000);
      assert.deepEqual([rig.writes, rig.chip.outputs().blinkRateHz], [[], 0]);
    });

    it('is dark while the night holds the port off', () => {
      start().read(18);
      rig.light({ port: 'relay', nightLevel: 0 }).night.decide(true);
      rig.clock.settle();
      assert.deepEqual([rig.ports.P2, rig.read('heat')], [0, false]);
    });

    it('is left dark when it is given up, and leaves other values alone', () => {
      rig.show(12);
      const thermostat = start();
      thermostat.read(18);
      thermostat.deploy({ icon: '' });
      assert.deepEqual([rig.read('heat'), rig.text], [false, '12']);
    });

    it('is lit while either of two thermostats is on', () => {
      const [first, second] = [start(), start({ port: 'pump' }, 'second')];
      for (const thermostat of [first, second]) thermostat.read(18);
      first.read(null);
      assert.equal(rig.read('heat'), true);
    });
  });

  describe('through deploys and restarts', () => {
    it('is not switched by a deploy, and its reading goes on ageing', () => {
      const thermostat = start({ minCycleSeconds: 0 });
      thermostat.read(18);
      rig.clock.advance(MINUTE_MS);
      rig.writes.length = 0;
      thermostat.deploy({ staleSeconds: 90 });
      assert.deepEqual([thermostat.sent, rig.writes], [['on'], []]);
      assert.deepEqual(relayAfterWaits(29_999, 1), [1, 0]);
    });

    it('goes off for safety during a deploy, and on only after it', () => {
      const thermostat = start({ minCycleSeconds: 0 });
      thermostat.read(18);
      thermostat.deploy({}, () => assert.deepEqual(relayAfter(thermostat, null, 18), [0, 0]));
      assert.equal(rig.ports.P2, 1);
    });

    it('does not switch on in the deploy that removes it', () => {
      const thermostat = start();
      thermostat.pause();
      thermostat.read(18);
      thermostat.resume();
      thermostat.remove();
      assert.deepEqual(thermostat.sent, []);
    });

    it('goes off at once when it is removed, and is heard of no more', () => {
      const menu = rig.menu({ items: [SET_POINT] });
      const thermostat = start(FROM_MENU);
      thermostat.read(18);
      thermostat.remove();
      assert.deepEqual([thermostat.sent, rig.ports.P2], [['on', 'off'], 0]);
      thermostat.changed.listen(() => assert.fail('It has been removed.'));
      menu.stop();
      setRelay(true);
      assert.deepEqual([relayAfterWaits(60 * MINUTE_MS), rig.read('heat')], [[1], false]);
    });

    it('remembers disable, and enable', () => {
      const memory = volatileMemory();
      const restart = (id) => {
        open({}, memory);
        return start({}, id);
      };
      const first = restart();
      first.read(18);
      first.tell('DISABLE');
      assert.deepEqual([first.sent, first.hindrance], [['on', 'off'], 'disabled']);
      assert.deepEqual(relayAfter(restart('another'), 18), [0]);
      const second = restart();
      assert.deepEqual(relayAfter(second, 18), [0]);
      second.tell('enable');
      assert.deepEqual([rig.ports.P2, relayAfter(restart(), 18)], [1, [1]]);
    });

    it('leaves its port disabled, and no other, and takes that along through an edit', () => {
      const first = start();
      first.tell('disable');
      assert.equal(start({ port: 'pump' }, 'neighbour').hindrance, 'noReading');
      first.deploy({ port: '' });
      assert.deepEqual([first.hindrance, start({}, 'next').hindrance], ['disabled', 'disabled']);
    });

    it('is disabled by itself if it has no port', () => {
      const restart = (id) => {
        open({}, rig.memory);
        return start({ port: '' }, id);
      };
      restart('hall').tell('disable');
      const hindrances = ['shed', 'hall'].map((id) => restart(id).hindrance);
      assert.deepEqual(hindrances, ['noReading', 'disabled']);
    });

    it('with no port follows one that had its mode and set point, and stays off if in doubt', () => {
      const startWithNoPort = (id, options) => {
        const predecessors = {
          hasLeft: (other) => other.startsWith('cut'),
          isDisabled: () => false,
          wasOwnId: () => false,
        };
        const host = { ...hostOn(rig.panel, id), predecessors };
        return attachThermostat(host, { setPoint: 21, ...options }, {});
      };
      const cut = ['cut 1', 'cut 2'].map((id) => start({ port: '' }, id));
      cut[1].tell('disable');
      const areDisabled = [{ mode: 'cool' }, { setPoint: 5 }, {}, {}].map(
        (options, index) => startWithNoPort(`pasted ${index}`, options).hindrance === 'disabled',
      );
      assert.deepEqual(areDisabled, [false, false, true, true]);
    });

    for (const [whose, id] of [
      ['its own', 'thermostat'],
      ["the port's last holder's", 'earlier'],
    ]) {
      it(`moves ${whose} disable of 0.3 to the port, until it is enabled`, () => {
        rig.memory.set(`thermostat-disabled ${id}`, true);
        rig.memory.set('holder chip P2', id);
        const restart = () => {
          open({}, rig.memory);
          return start();
        };
        const first = restart();
        assert.deepEqual(
          [first.hindrance, rig.memory.get('port-disabled chip P2')],
          ['disabled', true],
        );
        first.tell('enable');
        rig.memory.set('holder chip P2', 'thermostat');
        assert.deepEqual(relayAfter(restart(), 18), [1]);
      });
    }

    it('sends an off after a restart if it has ever been on, since a relay elsewhere may be so still', () => {
      const memory = volatileMemory();
      const sentAfterRestart = (temperature, id) => {
        open({}, memory);
        const thermostat = start({}, id);
        thermostat.read(temperature);
        return thermostat.sent;
      };
      assert.deepEqual(sentAfterRestart(25), []);
      assert.deepEqual(sentAfterRestart(18), ['on']);
      assert.deepEqual(sentAfterRestart(25), ['noReading']);
      assert.deepEqual(sentAfterRestart(25, 'another'), []);
    });

    it('writes to the disk for its first start alone', () => {
      const saved = [];
      const memory = volatileMemory();
      const save = (key, value) => saved.push(memory.set(key, value));
      open({}, { ...memory, save });
      relayAfter(start({ minCycleSeconds: 0 }), 18, 25, 18, 25);
      assert.equal(saved.length, 1);
    });
  });

  describe('with wrong options', () => {
    const WRONG = [
      [{ staleSeconds: 0 }, 'staleSeconds'],
      [{ hysteresis: -1 }, 'hysteresis'],
      [{ hysteresis: 101 }, 'hysteresis'],
      [{ minCycleSeconds: -1 }, 'minCycleSeconds'],
      [{ mode: 'auto' }, 'mode'],
      [{ setPoint: '', setPointType: 'num' }, 'setPoint'],
      [{ setPoint: 'warm', setPointType: 'num' }, 'setPoint'],
      [{ setPointType: 'msg' }, 'setPointType'],
      [{ port: 'backlight' }, 'port'],
      [{ port: 'boiler' }, 'port'],
      [{ icon: 'main' }, 'icon'],
    ];
    for (const [options, property] of WRONG) {
      it(`refuses ${JSON.stringify(options)}`, () => {
        assert.throws(
          () => start(options),
          (error) => error.details.property === property,
        );
      });
    }

    it('takes a number as text, and the topic "setpoint" by default', () => {
      assert.equal(start({ setPoint: '19', setPointType: 'num' }).setPoint, 19);
      rig.menu({ items: [SET_POINT] });
      assert.equal(start({ setPoint: '', setPointType: 'menu', port: '' }, 'other').setPoint, 21);
    });

    it('refuses an unknown action', () => {
      assert.throws(() => start().act('off'), { code: 'BAD_PAYLOAD', message: /action.*enable/ });
    });
  });
});
