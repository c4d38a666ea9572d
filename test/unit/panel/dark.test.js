const assert = require('node:assert/strict');
const { WallPanel } = require('../../support/wall-panel');

const LED_KEY = {
  board: 'tm1638-led-key',
  model: '',
  glass: '',
  keyRows: '',
  keyNames: {},
  ports: [],
};
const LED_KEY_NUMBERS = { up: 3, ok: 4 };

function ledKey(chip) {
  const wall = new WallPanel({ chip: { ...LED_KEY, ...chip } });
  wall.hold = (name, downMs) => wall.tap(LED_KEY_NUMBERS[name], downMs);
  wall.clock.advance(100);
  return wall;
}
const lcd = (chip) => new WallPanel({ chip });
const idleAtZero = (port) => (wall) => {
  wall.light({ port, idleSeconds: 5, idleLevel: 0 }).send(100);
  return () => wall.clock.advance(5000);
};

for (const [what, start, prepare, wakes] of [
  [
    'in standby',
    (chip) => lcd({ standbySeconds: 5, ...chip }),
    (wall) => () => wall.clock.advance(5000),
    true,
  ],
  ['with its backlight idle at 0', lcd, idleAtZero('backlight'), true],
  ['with its LEDs idle at 0', ledKey, idleAtZero('brightness'), true],
  ['that is off', lcd, (wall) => () => wall.act('off'), false],
  ['with its LEDs at 0', ledKey, (wall) => () => wall.setPort('brightness', 0), false],
]) {
  describe(`a panel ${what}`, () => {
    it('moves no set point', () => {
      const wall = start();
      const menu = wall.menu();
      prepare(wall)();
      wall.press('up', 'up');
      wall.clock.advance(3000);
      assert.deepEqual(
        menu.sent.map(({ payload }) => payload),
        wakes ? [21.5] : [],
      );
    });

    it('answers no question', () => {
      const wall = start();
      const question = wall.display({ layer: 'notice', noticeSeconds: 0 });
      const darken = prepare(wall);
      question.send('OPEn');
      darken();
      wall.press('ok');
      assert.deepEqual(question.events, []);
    });

    for (const swallowWakeKey of [true, false]) {
      it(`${swallowWakeKey ? 'swallows' : 'passes on'} the first press, each time that it goes dark`, () => {
        const wall = start({ swallowWakeKey });
        const darken = prepare(wall);
        for (let round = 0; round < 2; round++) {
          darken();
          wall.press('up', 'ok');
          wall.act('on');
          if (wall.panel.chip.settings.board) wall.setPort('brightness', 100);
        }
        const heard = wall.keys.filter((each) => each.startsWith('down')).join();
        assert.equal(heard, swallowWakeKey ? 'down ok,down ok' : 'down up,down ok,down up,down ok');
      });
    }
  });
}

describe('an LCD whose backlight is simply off', () => {
  it('can be read, so its menu works', () => {
    const wall = lcd();
    const menu = wall.menu();
    wall.press('up', 'ok');
    assert.equal(menu.sent.length, 1);
  });
});

describe('a key that is held while the board is changed', () => {
  it('is lost, and not let go', () => {
    const wall = ledKey();
    wall.chip.keys.set(3, true);
    wall.clock.advance(100);
    wall.edit({ board: 'tm1638-qyf' });
    wall.clock.advance(100);
    assert.deepEqual(wall.keys.slice(0, 2), ['down up', 'lost up']);
  });
});
