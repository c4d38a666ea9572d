const assert = require('node:assert/strict');
const { LAYOUTS } = require('../../../support/glass');
const { WallPanel } = require('../../../support/wall-panel');

const payloadsOf = ({ sent }) => sent.map(({ payload }) => payload);

describe('a set point', () => {
  let wall;
  beforeEach(() => {
    wall = new WallPanel();
  });
  const setPoint = (item, properties) =>
    wall.menu({
      items: [{ topic: 'heat', min: 5, max: 30, step: 0.5, initial: 21, ...item }],
      ...properties,
    });

  it('sends one message for eight presses, and closes', () => {
    const menu = setPoint();
    wall.press(...Array(8).fill('up'));
    assert.deepEqual([wall.textsAfter(1800), menu.sent], [['25.0'], []]);
    assert.deepEqual(wall.textsAfter(200), ['']);
    assert.deepEqual(menu.sent, [{ topic: 'heat', payload: 25, previous: 21, event: 'change' }]);
  });

  it("is not pulled back by the device's old value", () => {
    const menu = setPoint();
    wall.press('up');
    menu.setTrueValue('anything', '21');
    wall.press('up', 'ok');
    assert.deepEqual(payloadsOf(menu), [22]);
  });

  it('stops at its ends, with the key held too', () => {
    const menu = setPoint({ initial: 29 });
    wall.hold('up', 5000);
    assert.deepEqual([wall.text, menu.sent], ['30.0', []]);
    wall.press('ok');
    wall.hold('down', 20000);
    wall.press('ok');
    assert.deepEqual(payloadsOf(menu), [30, 5]);
  });

  it('makes 1 of ten steps of 0.1', () => {
    const menu = setPoint({ min: 0, initial: 0, step: 0.1 });
    for (let count = 0; count < 10; count++) wall.press('up', 'ok');
    assert.deepEqual(payloadsOf(menu), [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]);
  });

  it('sends nothing after back, or for a value that is as it was', () => {
    const menu = setPoint();
    wall.press('up', 'back', 'up', 'down', 'ok');
    wall.clock.advance(20000);
    assert.deepEqual(menu.sent, []);
  });

  it('starts from the last known value when that is unavailable, and refuses nonsense', () => {
    const menu = setPoint();
    menu.setTrueValue('', '18.5');
    menu.setTrueValue('', 'unavailable');
    assert.throws(() => menu.setTrueValue('', 'warm'), { code: 'BAD_PAYLOAD' });
    wall.press('up', 'ok');
    assert.deepEqual(menu.sent, [{ topic: 'heat', payload: 19, previous: null, event: 'change' }]);
  });

  it('blinks until its value comes back', () => {
    const menu = setPoint({}, { confirmSeconds: 5 });
    wall.press('up', 'ok');
    const seen = wall.watch(() => wall.text);
    wall.clock.advance(1000);
    assert.deepEqual(new Set(seen), new Set(['21.5', '']));
    menu.setTrueValue('', 21.5);
    assert.deepEqual([wall.textsAfter(0, 10000), menu.errors], [['', ''], []]);
  });

  it('shows Err and the true value if it does not', () => {
    const menu = setPoint({}, { confirmSeconds: 5 });
    wall.press('up', 'ok');
    assert.deepEqual(
      [wall.textsAfter(5000, 1000, 3000), menu.errors],
      [['Err', '21.0', ''], ['NOT_CONFIRMED']],
    );
  });

  it('carries an edit through a deploy, and its value through a restart', () => {
    const menu = setPoint();
    wall.press('up');
    menu.edit({ timeoutSeconds: 30 });
    wall.press('up', 'ok');
    const { memory } = wall;
    const starts = [true, false].flatMap((remember) => {
      wall = new WallPanel({ memory });
      const restarted = setPoint({}, { remember });
      restarted.sendStartValues();
      return restarted.sent;
    });
    assert.deepEqual(
      starts,
      [22, 21].map((payload) => ({ topic: 'heat', payload, event: 'start' })),
    );
  });

  it('is worked by actions on a chip with no keys', () => {
    wall = new WallPanel({ chip: { ...LAYOUTS[2].chip, keyNames: {} } });
    const menu = setPoint();
    menu.act('up');
    assert.deepEqual([wall.textsAfter(0, 2000), payloadsOf(menu)], [['21.5', ''], [21.5]]);
  });
});

describe('a menu of several items', () => {
  const items = [
    { topic: 'level', label: 'LEd', initial: 50 },
    { topic: 'mode', label: 'run', type: 'choice', options: ['A', 'b', 'C'] },
    { topic: 'fan', label: 'FAn', type: 'switch' },
    { topic: 'go', label: 'do', type: 'action' },
  ];
  let wall, menu;
  beforeEach(() => {
    wall = new WallPanel();
    menu = wall.menu({ items });
  });
  const textsOn = (...keys) =>
    keys.map((key) => {
      wall.press(key);
      return wall.text;
    });

  it('goes round its list, and leaves up and down alone while it is closed', () => {
    assert.deepEqual(textsOn('up', 'ok', 'up', 'down', 'down', 'back'), [
      '',
      'LEd',
      'do',
      'LEd',
      'run',
      '',
    ]);
    assert.deepEqual(wall.keys, ['down up', 'up up']);
  });

  it('edits each type of item, and opening one never changes it', () => {
    assert.deepEqual(textsOn('ok', 'ok', 'ok', 'ok', 'up', 'ok'), [
      'LEd',
      '50',
      'LEd',
      '50',
      '51',
      'LEd',
    ]);
    assert.deepEqual(textsOn('down', 'ok', 'down', 'ok'), ['run', 'A', 'C', 'run']);
    assert.deepEqual(textsOn('down', 'ok', 'up', 'ok', 'down', 'ok'), [
      'FAn',
      '0FF',
      '0n',
      'FAn',
      'do',
      'do',
    ]);
    assert.deepEqual(
      menu.sent.map(({ topic, payload }) => [topic, payload]),
      [
        ['level', 51],
        ['mode', 'C'],
        ['fan', true],
        ['go', true],
      ],
    );
  });

  it('closes by itself and drops the edit', () => {
    wall.press('ok', 'ok', 'up');
    assert.deepEqual([wall.textsAfter(14000, 1000), menu.sent], [['51', ''], []]);
  });

  it('does not let the key that opened it go on into an edit', () => {
    wall.hold('ok', 3000);
    assert.equal(wall.text, 'LEd');
  });

  it('refuses an unknown topic, bad items, and a key that another opens on', () => {
    assert.throws(() => menu.setTrueValue('pump', 1), {
      code: 'BAD_PAYLOAD',
      message: /level.*mode/,
    });
    for (const bad of [
      [],
      [{ min: 5, max: 1 }],
      [{ step: 0 }],
      [{ type: 'choice' }],
      [{ topic: 'a' }, { topic: 'a' }],
    ])
      assert.throws(() => wall.menu({ items: bad }), { code: 'BAD_SETTING' });
    assert.throws(() => wall.menu({ items: [{ topic: 'a' }, { topic: 'b' }] }, 'second'), {
      code: 'BAD_SETTING',
    });
  });
});
