const assert = require('node:assert/strict');
const { attachThermostat } = require('../../../../dist/lib/features/thermostat/attach');
const { hostOn } = require('../../../support/rig');
const { WallPanel } = require('../../../support/wall-panel');

const SET_POINT = { topic: 'setpoint', initial: 21, min: 5, max: 30, step: 0.5 };
const ROOM = { validMin: -30, validMax: 60 };
const REFUSED = { code: 'BAD_PAYLOAD' };

describe('what a panel believes of a sensor', () => {
  let rig, sent, host;
  beforeEach(() => {
    rig = new WallPanel();
    sent = [];
    host = hostOn(rig.panel, 'thermostat');
  });

  function start(options) {
    const onChange = ({ event, payload }) => sent.push(event === 'repeat' ? payload : event);
    host.close();
    const thermostat = attachThermostat(
      host,
      { setPoint: 21, ...options },
      { onChange, onError() {} },
    );
    rig.clock.settle();
    return thermostat;
  }
  const refuses = (thermostat, payload) =>
    assert.throws(() => thermostat.takeReading(payload), REFUSED);

  for (const word of ['UNDEF', ' sensor error', Buffer.from('Error 12')]) {
    it(`switches a thermostat off at once for "${word}"`, () => {
      const thermostat = start();
      thermostat.takeReading(18);
      refuses(thermostat, word);
      assert.deepEqual(sent, ['on', 'noReading']);
    });

    it(`shows dashes in place of a number for "${word}"`, () => {
      const display = rig.display({ format: 'number', field: 'main' });
      const shown = () => rig.layers.values.byField.get('main').value;
      display.send(21);
      assert.throws(() => display.send(true), REFUSED);
      assert.equal(shown(), 21);
      assert.throws(() => display.send(word), REFUSED);
      assert.equal(shown(), null);
    });
  }

  it('passes over single wild numbers, and goes off for two in a row', () => {
    const thermostat = start(ROOM);
    for (const wild of [85, -30.1, 60.1]) {
      thermostat.takeReading(18);
      refuses(thermostat, wild);
      assert.deepEqual([sent, thermostat.temperature], [['on'], 18]);
    }
    assert.throws(() => thermostat.takeReading(85), /from -30 to 60/);
    assert.deepEqual(sent, ['on', 'noReading']);
  });

  it('goes off a minute after a wild number', () => {
    const thermostat = start(ROOM);
    thermostat.takeReading(-30);
    rig.clock.advance(5000);
    refuses(thermostat, 85);
    rig.clock.advance(59_999);
    assert.deepEqual(sent, ['on']);
    rig.clock.advance(1);
    assert.deepEqual(sent, ['on', 'noReading']);
  });

  it('cools for 1000 by default, but not for 26134.5', () => {
    const thermostat = start({ mode: 'cool' });
    refuses(thermostat, 26134.5);
    assert.deepEqual(sent, []);
    thermostat.takeReading(1000);
    assert.deepEqual(sent, ['on']);
  });

  it('has no set point outside the valid range', () => {
    assert.equal(start({ ...ROOM, setPoint: 61 }).hindrance, 'noSetPoint');
    rig.menu({ items: [SET_POINT] });
    assert.equal(start({ setPoint: 'setpoint', validMax: 20 }).setPoint, null);
    assert.equal(start({ setPoint: 'setpoint', validMax: 21 }).setPoint, 21);
  });

  it('refuses an empty valid range', () => {
    assert.throws(() => start({ validMin: 5, validMax: 5 }), /Valid to.*above 5/);
  });

  const stateObject = (state, unit) => ({ state, attributes: { unit_of_measurement: unit } });
  for (const [unit, payload, degrees] of [
    ['°F', '35 °C', 95],
    ['°F', '35', 35],
    ['°F', '35 °F', 35],
    ['°C', '70F', 21.111],
    ['', '68 °F', 68],
    ['°C', stateObject('68', '°F'), 20],
    ['°F', JSON.stringify(stateObject(20, '°C')), 68],
    ['°F', stateObject('unavailable', '°C'), null],
    ['°F', { state: '20' }, 20],
  ]) {
    it(`in "${unit}" takes ${JSON.stringify(payload)} for ${degrees}`, () => {
      const thermostat = start({ unit });
      thermostat.takeReading(payload);
      assert.equal(thermostat.temperature, degrees);
      assert.equal(rig.panel.namedValues.find('climate', 'thermostat').unit, unit || undefined);
    });
  }

  for (const unit of ['C', '℃', '°C']) {
    it(`takes its unit from an item in ${unit}, and converts before it judges`, () => {
      rig.menu({ items: [{ ...SET_POINT, unit }] });
      const thermostat = start({ ...ROOM, setPoint: 'setpoint' });
      thermostat.takeReading('68 °F');
      assert.deepEqual([thermostat.temperature, sent], [20, ['on']]);
    });
  }

  it('takes a set point, and does not pass on its echo', () => {
    const thermostat = start({ setPoint: 'setpoint' });
    assert.throws(() => thermostat.takeSetPoint(23), /exactly one/);
    rig.menu({ items: [SET_POINT] });
    thermostat.takeSetPoint(23);
    assert.equal(thermostat.setPoint, 23);
    thermostat.takeSetPoint(Buffer.from('22'));
    for (const bad of [[23], 'warm', 99])
      assert.throws(() => thermostat.takeSetPoint(bad), REFUSED);
    rig.panel.namedValues.find('number', 'setpoint').set = () => assert.fail('It was set again.');
    thermostat.takeSetPoint('22');
    assert.deepEqual([thermostat.setPoint, thermostat.temperature], [22, null]);
  });

  it('repeats its state at the first reading and at each interval, until it stops', () => {
    const thermostat = start({ repeatSeconds: 10 });
    thermostat.takeReading(25);
    thermostat.takeReading(24);
    rig.clock.advance(9999);
    assert.deepEqual(sent, [false]);
    start({ repeatSeconds: 10 });
    rig.clock.advance(1);
    thermostat.takeReading(18);
    rig.clock.advance(10_000);
    thermostat.stop();
    rig.clock.advance(60_000);
    assert.deepEqual(sent, [false, false, 'on', true, 'off']);
  });

  it('follows an edit of the interval, and repeats no on whose reading has gone stale', () => {
    start({ repeatSeconds: 500 }).takeReading(18);
    start({ repeatSeconds: 10, staleSeconds: 15 });
    rig.clock.advance(10_000);
    assert.deepEqual(sent, ['on', true]);
    start({ repeatSeconds: 1, staleSeconds: 15 });
    rig.clock.block(6000);
    rig.clock.advance(1);
    assert.deepEqual(sent.slice(2, 4), ['noReading', false]);
  });
});
