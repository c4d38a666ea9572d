const assert = require('node:assert/strict');
const { WallPanel } = require('../../../support/wall-panel');

const ITEMS = [
  { topic: 'heat', label: 'Heat', min: 5, max: 30.2, step: 0.5, initial: 21, unit: '°C' },
  { topic: 'mode', type: 'choice', options: ['eco', 'fast'] },
  { topic: 'fan', type: 'switch' },
  { topic: '', type: 'action' },
];

describe('what a menu offers', () => {
  let wall, menu, heat, mode, fan, action;
  beforeEach(() => {
    wall = new WallPanel();
    menu = wall.menu({ items: ITEMS });
    [heat, mode, fan, action] = wall.panel.namedValues.offers[0].values;
  });
  const sent = () => menu.sent.map(({ payload }) => payload);

  it('is a value for each item, named by its topic', () => {
    assert.deepEqual(
      [heat, mode, fan, action].map(({ type, name, label }) => [type, name, label]),
      [
        ['number', 'heat', 'Heat'],
        ['choice', 'mode', 'mode'],
        ['switch', 'fan', 'fan'],
        ['action', '', 'menu'],
      ],
    );
    assert.deepEqual(
      [heat.min, heat.max, heat.step, heat.unit, mode.options],
      [5, 30.2, 0.5, '°C', ['eco', 'fast']],
    );
  });

  it('reads as the device has reported it, and tells of each report', () => {
    const seen = [];
    heat.changed.listen(() => seen.push(heat.get()));
    for (const payload of [99, 'unavailable', 7]) menu.setTrueValue('heat', payload);
    assert.deepEqual([seen, mode.get(), fan.get()], [[99, null, 7], 'eco', false]);
  });

  it('sends a number on its steps, and within its ends', () => {
    for (const command of ['22.4', '30.2', '30.1', '5']) heat.set(command);
    menu.edit({ items: [{ topic: 'fine', min: 0.1, max: 0.38, step: 0.1 }] });
    const fine = wall.panel.namedValues.find('number', 'fine');
    for (const command of ['0.3', '0.37']) fine.set(command);
    assert.deepEqual(sent(), [22.5, 30.2, 30, 5, 0.3, 0.38]);
  });

  it('sends a choice, a switch, and an action that is not late', () => {
    mode.set('FAST');
    fan.set('ON');
    action.trigger(wall.clock.monotonicMs());
    action.trigger(wall.clock.monotonicMs() - 2001);
    assert.deepEqual([sent(), menu.errors], [['fast', true, true], ['TOO_LATE']]);
  });

  it('switches something on only by the on of a switch', () => {
    assert.deepEqual(
      [fan.switchesOn('ON'), fan.switchesOn('OFF'), heat.switchesOn('9'), mode.switchesOn('fast')],
      [true, false, false, false],
    );
  });

  it('refuses a command that names no value of its item', () => {
    for (const [value, command, message] of [
      [heat, '31', /The value of "heat"/],
      [heat, '4', /The value of "heat"/],
      [mode, 'slow', /The value of "mode"/],
      [fan, 'unknown', /The value of "fan".*one of its values/],
    ])
      assert.throws(() => value.set(command), { code: 'BAD_PAYLOAD', message });
    assert.deepEqual(sent(), []);
  });
});
