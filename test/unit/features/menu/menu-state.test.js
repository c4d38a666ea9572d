const assert = require('node:assert/strict');
const { volatileMemory } = require('../../../../dist/lib/memory/memory');
const { FOUR_DIGITS, testGlass } = require('../../../support/glass');
const { WallPanel } = require('../../../support/wall-panel');

const HEAT = { topic: 'heat', label: 'HEAt', min: 5, max: 30, initial: 21 };
const MODE = { topic: 'run', type: 'choice', options: ['A', 'b', 'C'] };
const FAN = { topic: 'fan', label: 'FAn', type: 'switch' };
const DOOR = { topic: 'door', type: 'action' };
const ITEMS = [HEAT, MODE, FAN, DOOR];

const sentBy = ({ sent }) => sent.map(({ topic, payload }) => `${topic} ${payload}`);
const itemOf = (menu, { topic }) => menu.settings.items.find((item) => item.topic === topic);

function startValuesOf(menu) {
  menu.sent.length = 0;
  menu.sendStartValues();
  return sentBy(menu);
}

describe("a menu's Send at start", () => {
  it('sends every setting that has a value, and no action', () => {
    const menu = new WallPanel().menu({ items: ITEMS });
    assert.deepEqual(startValuesOf(menu), ['heat 21', 'run A', 'fan false']);
    menu.setTrueValue('heat', 'unavailable');
    menu.setTrueValue('fan', 'unavailable');
    assert.deepEqual(startValuesOf(menu), ['run A']);
    menu.setTrueValue('fan', true);
    assert.deepEqual(startValuesOf(menu), ['run A', 'fan true']);
  });

  it('skips an edit that awaits its echo', () => {
    const wall = new WallPanel();
    const menu = wall.menu({ items: [HEAT, FAN], confirmSeconds: 5 });
    wall.press('ok', 'ok', 'up', 'ok');
    menu.edit({});
    assert.deepEqual(startValuesOf(menu), ['fan false']);
    menu.setTrueValue('heat', 22);
    assert.deepEqual(startValuesOf(menu), ['heat 22', 'fan false']);
  });

  it('skips a value outside From and To', () => {
    const menu = new WallPanel().menu({ items: [HEAT] });
    const sent = [4.9, 5, 30, 30.1].flatMap((value) => {
      menu.setTrueValue('heat', value);
      return startValuesOf(menu);
    });
    assert.deepEqual(sent, ['heat 5', 'heat 30']);
  });
});

describe("a menu's memory", () => {
  let wall, disk, saveCount;
  beforeEach(() => {
    const memory = volatileMemory();
    disk = volatileMemory();
    saveCount = 0;
    const save = (key, value) => {
      saveCount++;
      memory.set(key, value);
      disk.set(key, value);
    };
    wall = new WallPanel({ memory: { ...memory, save } });
  });
  const restarted = (memory, items = ITEMS, id = undefined) =>
    startValuesOf(new WallPanel({ memory }).menu({ items }, id));
  const afterPowerCut = (items) => restarted(disk, items);

  it('has a value from the keys on the disk at once', () => {
    wall.menu({ items: [HEAT] });
    wall.press('up', 'ok');
    assert.deepEqual(afterPowerCut([HEAT]), ['heat 22']);
  });

  it('has a value from the keys on the disk as soon as its echo has come', () => {
    const menu = wall.menu({ items: [HEAT], confirmSeconds: 5 });
    wall.press('up', 'ok');
    menu.setTrueValue('heat', 22);
    assert.deepEqual(afterPowerCut([HEAT]), ['heat 22']);
  });

  for (const [item, on, off] of [
    [FAN, true, false],
    [{ topic: 'speed' }, 80, 0],
    [{ topic: 'mode', type: 'choice', options: ['heat', 'off'] }, 'heat', 'off'],
  ]) {
    it(`has a device's ${off} on the disk at once, and writes no repeat of it`, () => {
      const items = [{ ...item, initial: on }];
      const menu = wall.menu({ items });
      for (const value of [on, off]) menu.setTrueValue(item.topic, value);
      assert.deepEqual(afterPowerCut(items), [`${item.topic} ${off}`]);
      menu.setTrueValue(item.topic, off);
      assert.equal(saveCount, 1);
    });
  }

  it("spares the disk a device's other values, and keeps them through a restart", () => {
    const menu = wall.menu({ items: ITEMS });
    menu.setTrueValue('heat', 25);
    menu.setTrueValue('run', 'C');
    menu.setTrueValue('fan', true);
    menu.setTrueValue('door', 'anything');
    assert.deepEqual([restarted(wall.memory), saveCount], [['heat 25', 'run C', 'fan true'], 0]);
    assert.deepEqual(restarted(wall.memory, [HEAT], 'another menu'), ['heat 21']);
  });

  it('takes over the entry that 0.2 and 0.3 kept under its id', () => {
    wall.memory.set('menu menu', { heat: 25, removed: true });
    assert.deepEqual(restarted(wall.memory, [HEAT]), ['heat 25']);
    assert.deepEqual(
      wall.memory.keys().map((key) => [key, wall.memory.get(key)]),
      [['menu-values chip of menu', { heat: 25 }]],
    );
    assert.deepEqual(restarted(wall.memory, [HEAT]), ['heat 25']);
  });

  it('forgets the value of an item that is removed', () => {
    const menu = wall.menu({ items: ITEMS });
    menu.setTrueValue('fan', true);
    menu.edit({ items: [HEAT] });
    assert.deepEqual(restarted(wall.memory, [{ topic: 'fan', type: 'switch' }]), ['fan false']);
  });

  it('drops a value that no longer suits its item', () => {
    const menu = wall.menu({ items: ITEMS });
    menu.setTrueValue('heat', 25);
    menu.setTrueValue('run', 'C');
    menu.setTrueValue('fan', true);
    const items = [
      { topic: 'heat', type: 'switch' },
      { ...MODE, options: ['A', 'b'] },
      { topic: 'fan', type: 'action' },
    ];
    menu.edit({ items });
    assert.deepEqual(startValuesOf(menu), ['heat false', 'run A']);
    menu.setTrueValue('run', 'b');
    menu.edit({});
    assert.deepEqual(startValuesOf(menu), ['heat 21', 'run b', 'fan false']);
  });

  it('is emptied when Remember is unticked, and then stays empty', () => {
    const menu = wall.menu({ items: [HEAT] });
    menu.setTrueValue('heat', 25);
    menu.edit({});
    assert.deepEqual(restarted(wall.memory, [HEAT]), ['heat 25']);
    menu.edit({ remember: false });
    wall.press('up', 'ok');
    menu.setTrueValue('heat', 27);
    assert.deepEqual([sentBy(menu), restarted(wall.memory, [HEAT])], [['heat 26'], ['heat 21']]);
  });
});

describe('a menu that awaits an echo', () => {
  let wall, menu;
  beforeEach(() => {
    wall = new WallPanel();
    menu = wall.menu({ items: ITEMS, confirmSeconds: 5 });
  });
  const sendFan = () => menu.change(itemOf(menu, FAN), true);

  it('goes back to its list for the awaited value, and for no other', () => {
    wall.press('ok', 'ok', 'up', 'ok');
    const modes = [21, 22].map((value) => {
      menu.setTrueValue('heat', value);
      return menu.mode;
    });
    assert.deepEqual(
      [modes, wall.textsAfter(10000), menu.errors],
      [['sent', 'list'], ['HEAt'], []],
    );
  });

  it('opens on the item that failed, and says what did not come back', () => {
    const errors = [];
    menu.listener.onError = ({ message }, topic) => errors.push([topic, message]);
    sendFan();
    assert.deepEqual(wall.textsAfter(4999, 1, 1000), ['', 'Err', 'FAn']);
    assert.deepEqual(errors, [
      ['fan', 'true was sent for "fan", and did not come back within 5 s.'],
    ]);
  });

  it('waits afresh for a second value, and fails once', () => {
    menu.change(itemOf(menu, HEAT), 22);
    wall.clock.advance(3000);
    menu.change(itemOf(menu, HEAT), 23);
    assert.deepEqual(wall.textsAfter(4999, 1), ['', 'Err']);
    assert.deepEqual([menu.sent[1].previous, menu.errors], [22, ['NOT_CONFIRMED']]);
  });

  it('does not break into an edit with its error', () => {
    sendFan();
    wall.press('ok', 'ok', 'up');
    assert.deepEqual([wall.textsAfter(5000), menu.errors], [['22'], ['NOT_CONFIRMED']]);
  });

  it('does not break into another menu with its error', () => {
    sendFan();
    wall.menu({ items: [MODE, FAN], openKey: 'none' }, 'other').act('open');
    assert.deepEqual([wall.textsAfter(5000), menu.errors], [['run'], ['NOT_CONFIRMED']]);
  });

  for (const [what, action, errors] of [
    ['goes on waiting after an edit of other items', () => menu.edit({ items: [HEAT, FAN] }), 1],
    ['stops waiting for an item that is gone', () => menu.edit({ items: [HEAT, MODE] }), 0],
    ['stops waiting when it is stopped', () => menu.stop(), 0],
  ]) {
    it(what, () => {
      sendFan();
      action();
      wall.clock.advance(6000);
      assert.equal(menu.errors.length, errors);
    });
  }

  it('tells its followers of a true value, an edit and a failure', () => {
    let count = 0;
    menu.values.changed.listen(() => count++);
    menu.setTrueValue('heat', 22);
    menu.edit({});
    sendFan();
    wall.clock.advance(5000);
    assert.equal(count, 3);
  });
});

describe('working a menu', () => {
  let wall;
  beforeEach(() => {
    wall = new WallPanel();
  });
  const statesOn = (menu, ...actions) =>
    actions.map((action) => {
      menu.act(action);
      wall.clock.settle();
      return `${menu.mode} ${wall.text}`.trim();
    });

  it('opens a list on ok or open, and on no other action', () => {
    const menu = wall.menu({ items: ITEMS });
    assert.deepEqual(
      statesOn(menu, 'up', 'down', 'back', 'ok', 'down', 'ok', 'open', 'back', 'close', 'open'),
      [
        ...['closed', 'closed', 'closed', 'list HEAt', 'list run', 'edit A', 'edit A'],
        ...['list run', 'closed', 'list HEAt'],
      ],
    );
  });

  it('opens a set point on up, down or open, and on no other action', () => {
    const menu = wall.menu({ items: [HEAT] });
    assert.deepEqual(statesOn(menu, 'ok', 'back', 'down', 'close', 'open', 'ok'), [
      'closed',
      'closed',
      'edit 20',
      'closed',
      'edit 21',
      'closed',
    ]);
    assert.deepEqual(menu.sent, []);
  });

  it('does not run an action with the ok that opens the list', () => {
    const menu = wall.menu({ items: [DOOR, HEAT] });
    assert.deepEqual([statesOn(menu, 'ok'), menu.sent], [['list door'], []]);
  });

  it('runs a lone action on ok, once, and never by waiting', () => {
    const menu = wall.menu({ items: [DOOR] });
    wall.press('up');
    assert.deepEqual([wall.textsAfter(0, 20000), menu.sent], [['door', ''], []]);
    wall.press('up', 'ok', 'ok');
    assert.deepEqual(menu.sent, [{ topic: 'door', payload: true, event: 'change' }]);
  });

  it('opens on its own key, and leaves other keys to the flows', () => {
    wall.menu({ items: ITEMS, openKey: '5' });
    wall.press('5', '7');
    assert.deepEqual([wall.text, wall.keys], ['HEAt', ['down 7', 'up 7']]);
  });

  it('sends nothing for an item that was only looked at, although its true value has moved', () => {
    const menu = wall.menu({ items: ITEMS });
    wall.press('ok', 'ok');
    menu.setTrueValue('heat', 25);
    wall.press('ok');
    assert.deepEqual(menu.sent, []);
  });

  it('shows dashes for a value that is unavailable', () => {
    const menu = wall.menu({ items: [FAN] });
    menu.setTrueValue('fan', 'unavailable');
    assert.deepEqual(statesOn(menu, 'open', 'up'), ['edit ----', 'edit 0n']);
  });

  it('shows a unit', () => {
    assert.deepEqual(statesOn(wall.menu({ items: [{ ...HEAT, unit: 'C' }] }), 'up'), ['edit 22C']);
  });

  it('shows a label as it is written, and scrolls a long one after 600 ms', () => {
    const items = [{ topic: '12345' }, HEAT];
    wall.menu({ items }).act('open');
    assert.deepEqual(wall.textsAfter(599, 1), ['1234', '2345']);
  });

  it('closes a set point on ok while that awaits its echo', () => {
    const menu = wall.menu({ items: [HEAT], confirmSeconds: 5 });
    assert.deepEqual(statesOn(menu, 'up', 'ok', 'up', 'ok', 'ok'), [
      'edit 22',
      'sent 22',
      'edit 23',
      'sent 23',
      'closed',
    ]);
  });

  it('drops an edit when its items change', () => {
    const menu = wall.menu({ items: ITEMS });
    wall.press('ok', 'down', 'ok', 'up');
    menu.edit({ items: [HEAT] });
    assert.deepEqual([wall.textsAfter(0, 20000), menu.sent], [['', ''], []]);
  });

  it('repeats neither ok nor back', () => {
    const menu = wall.menu({ items: [DOOR, HEAT] });
    wall.press('ok');
    wall.hold('ok', 3000);
    wall.press('down', 'ok');
    wall.hold('back', 3000);
    assert.deepEqual([sentBy(menu), menu.mode], [['door true'], 'list']);
  });

  it('is not opened again by a key that was held while it closed', () => {
    const menu = wall.menu({ items: [HEAT] });
    wall.clock.after(300, () => menu.act('close'));
    wall.hold('up', 3000);
    assert.equal(menu.mode, 'closed');
  });

  it('does not time out under a finger', () => {
    const menu = wall.menu({ items: ITEMS, timeoutSeconds: 1 });
    wall.hold('ok', 3000);
    assert.deepEqual([menu.mode, wall.textsAfter(1000)], ['list', ['']]);
  });

  it('wakes the glass, except to close', () => {
    const menu = wall.menu({ items: ITEMS });
    wall.show(1);
    wall.act('standby');
    assert.deepEqual(statesOn(menu, 'close', 'open'), ['closed', 'list HEAt']);
  });

  it('tells the sidebar its time left, which starts again on open', () => {
    const menu = wall.menu({ items: ITEMS });
    const ends = [];
    const startMs = wall.clock.monotonicMs();
    menu.act('open');
    wall.layers.changed.listen(() => ends.push(wall.layers.entries()[0]));
    wall.clock.advance(1000);
    menu.act('open');
    assert.deepEqual(ends, [
      { kind: 'menu', owner: 'menu', text: 'HEAt', isShowing: true, endsAtMs: startMs + 16000 },
    ]);
  });

  it('gives way to another menu on its key', () => {
    const first = wall.menu({ items: ITEMS });
    wall.menu({ items: [MODE, FAN], openKey: '5' }, 'other');
    wall.press('ok', '5');
    assert.deepEqual([first.mode, wall.text], ['closed', 'run']);
  });

  it('leaves no picture, timer or key behind when it is stopped', () => {
    const menu = wall.menu({ items: [HEAT] });
    const modes = [];
    menu.changed.listen(() => modes.push(menu.mode));
    menu.act('up');
    menu.stop();
    wall.press('up');
    wall.clock.advance(20000);
    assert.deepEqual(
      [modes, menu.contents(), wall.keys, menu.sent],
      [['edit', 'closed'], [], ['down up', 'up up'], []],
    );
  });
});

describe('a menu with a field for its labels', () => {
  const glass = testGlass([...FOUR_DIGITS, ...FOUR_DIGITS]);
  glass.fields.top = { type: 'text', cells: glass.fields.main.cells.splice(4) };
  let wall;
  beforeEach(() => {
    wall = new WallPanel({ chip: { glass } });
  });
  const open = (properties) => {
    const menu = wall.menu({ items: ITEMS, field: 'main', labelField: 'top', ...properties });
    menu.act('open');
    wall.clock.settle();
    return menu;
  };
  const both = () => `${wall.read('top').trim()}=${wall.text}`;

  function blinksWithin(ms) {
    wall.clock.settle();
    const seen = wall.watch(() => wall.text);
    wall.clock.advance(ms);
    return seen.includes('');
  }

  it('shows each value beside its label, and follows the true one', () => {
    const menu = open();
    const seen = [both()];
    for (const action of [
      () => menu.setTrueValue('heat', 25),
      () => menu.change(itemOf(menu, HEAT), 26),
      () => menu.act('up'),
    ]) {
      action();
      wall.clock.settle();
      seen.push(both());
    }
    assert.deepEqual(seen, ['HEAt=21', 'HEAt=25', 'HEAt=26', 'door=']);
  });

  it('blinks a value in an edit, except just after a key, and never its label', () => {
    const menu = open();
    const labels = wall.watch(() => wall.read('top'));
    const inList = blinksWithin(1000);
    menu.act('ok');
    assert.deepEqual([inList, blinksWithin(699), blinksWithin(600)], [false, false, true]);
    assert.deepEqual(labels, ['HEAt']);
  });

  for (const [what, properties] of [
    ['a set point', { items: [HEAT] }],
    ['an edit with no label beside it', { labelField: '' }],
  ]) {
    it(`does not blink ${what}`, () => {
      const menu = open(properties);
      if (menu.mode === 'list') menu.act('ok');
      assert.equal(blinksWithin(1500), false);
    });
  }

  for (const [labelField, blinks] of [
    ['top', true],
    ['', false],
  ]) {
    it(`${blinks ? 'blinks a value' : 'does not blink a label'} in the list while an echo is awaited`, () => {
      const menu = open({ labelField, confirmSeconds: 5 });
      menu.change(itemOf(menu, HEAT), 26);
      assert.equal(blinksWithin(1000), blinks);
    });
  }

  for (const [labelField, allowed] of [
    ['main', /^Labels on .*another text field/],
    ['heat', /^Labels on .*a text field/],
  ]) {
    it(`cannot have them on "${labelField}"`, () =>
      assert.throws(() => open({ labelField }), { code: 'BAD_SETTING', message: allowed }));
  }
});

describe('a switch that is remembered as on', () => {
  const items = [
    { topic: 'pump', type: 'switch' },
    { topic: 'fan', type: 'switch' },
    { topic: 'level', initial: 5 },
  ];
  for (const isUpToDate of [true, false]) {
    it(`is sent at start as ${isUpToDate} if the memory is ${isUpToDate ? 'sound' : 'in doubt'}`, () => {
      const wall = new WallPanel();
      wall.memory.set('menu menu', { pump: true, fan: true, level: 7 });
      wall.memory.isUpToDate = () => isUpToDate;
      const menu = wall.menu({ items });
      menu.setTrueValue('fan', true);
      menu.edit({});
      menu.sendStartValues();
      assert.deepEqual(
        [menu.sent.map(({ payload }) => payload), wall.memory.get('menu-values chip of menu').pump],
        [[isUpToDate, true, 7], isUpToDate],
      );
    });
  }
});
