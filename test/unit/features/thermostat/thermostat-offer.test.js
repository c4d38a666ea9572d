const assert = require('node:assert/strict');
const { attachThermostat } = require('../../../../dist/lib/features/thermostat/attach');
const { hostOn } = require('../../../support/rig');
const { WallPanel } = require('../../../support/wall-panel');

describe('what a thermostat offers', () => {
  function start(properties) {
    const wall = new WallPanel();
    const thermostat = attachThermostat(
      hostOn(wall.panel, 'boiler'),
      { setPoint: 21, port: 'relay', minCycleSeconds: 0, staleSeconds: 60, ...properties },
      { onChange: () => {}, onError: () => {} },
    );
    wall.clock.settle();
    return { wall, thermostat, climate: wall.panel.namedValues.find('climate', 'thermostat') };
  }

  it('is a climate that says what it does, and has no temperature from a dead sensor', () => {
    const { wall, thermostat, climate } = start();
    const steps = [
      [() => thermostat.takeReading(25), ['heat', 'idle', 25, 21]],
      [() => thermostat.takeReading(19), ['heat', 'heating', 19, 21]],
      [() => climate.mode.set('off'), ['off', 'off', 19, 21]],
      [() => climate.mode.set('heat'), ['heat', 'heating', 19, 21]],
      [() => wall.clock.advance(60_000), ['heat', 'off', null, 21]],
    ];
    for (const [step, [mode, action, temperature, setPoint]] of steps) {
      step();
      assert.deepEqual(climate.get(), { mode, action, temperature, setPoint });
    }
    assert.deepEqual([wall.panel.namedValues.offers[0].title, climate.label], ['thermostat', '']);
  });

  it('takes only its own modes, of which all but off switch something on', () => {
    const { thermostat, climate } = start({ mode: 'cool' });
    thermostat.takeReading(30);
    assert.deepEqual(climate.modes, ['off', 'cool']);
    assert.deepEqual(climate.modes.map(climate.mode.switchesOn), [false, true]);
    assert.throws(() => climate.mode.set('heat'), { code: 'BAD_PAYLOAD', message: /mode/ });
    assert.equal(climate.get().action, 'cooling');
  });

  it('names the number that holds its set point, and has none while that is missing', () => {
    const { climate } = start({ setPoint: 'target' });
    assert.deepEqual([climate.setPointSource, climate.get().setPoint], ['target', null]);
  });
});
