const assert = require('node:assert/strict');
const { WallPanel } = require('../../../support/wall-panel');

const MINUTES = { topic: 'minutes', min: 0, max: 99, initial: 3 };
const FAN = { topic: 'fan', type: 'switch', initial: true };
const payloadsOf = ({ sent }) => sent.map(({ payload }) => payload);

describe('a menu with Send again', () => {
  let wall;
  beforeEach(() => {
    wall = new WallPanel();
  });
  const timer = (properties) => wall.menu({ items: [MINUTES], resend: true, ...properties });
  const lateMs = () => wall.clock.monotonicMs() - 2001;

  it('sends a new time once on ok, and the same time on each further ok', () => {
    const menu = timer();
    wall.press('up', 'ok');
    wall.clock.advance(20000);
    wall.press('ok');
    assert.deepEqual(menu.sent, [
      { topic: 'minutes', payload: 4, previous: 3, event: 'change' },
      { topic: 'minutes', payload: 4, previous: 4, event: 'change' },
    ]);
    assert.equal(menu.mode, 'closed');
  });

  it('sends an edit that ends where it began on ok, but not by waiting or on back', () => {
    const menu = timer();
    wall.press('up', 'down');
    wall.clock.advance(20000);
    wall.press('up', 'down', 'back');
    menu.act('back');
    assert.deepEqual(menu.sent, []);
    wall.press('up', 'down', 'ok');
    assert.deepEqual([payloadsOf(menu), menu.mode], [[3], 'closed']);
  });

  it('sends once for a held ok', () => {
    const menu = timer();
    wall.hold('ok', 3000);
    assert.deepEqual(payloadsOf(menu), [3]);
  });

  it('is off by default, and leaves a bare ok to others', () => {
    const menu = wall.menu({ items: [MINUTES] });
    wall.press('ok', 'up', 'down', 'ok');
    menu.act('ok');
    assert.deepEqual([menu.sent, wall.layers.ownerOfKey('ok')], [[], undefined]);
  });

  it("sends a list's item on the ok that ends its edit, as the device has it by then", () => {
    const menu = timer({ items: [FAN, MINUTES] });
    wall.press('ok', 'ok');
    assert.deepEqual(menu.sent, []);
    menu.setTrueValue('fan', false);
    wall.press('ok');
    assert.deepEqual(payloadsOf(menu), [false]);
  });

  it('sends neither an unavailable value nor an action on a bare ok', () => {
    const menu = timer();
    menu.setTrueValue('', 'unavailable');
    wall.press('ok');
    menu.edit({ items: [{ topic: 'door', type: 'action' }] });
    wall.press('ok');
    assert.deepEqual(menu.sent, []);
  });

  it('leaves an ok to the notice that it answers', () => {
    const menu = timer();
    wall.display({ layer: 'notice', noticeSeconds: 0 }).send('End');
    menu.act('ok');
    wall.press('ok');
    assert.deepEqual([menu.sent, wall.text], [[], '']);
    wall.press('ok');
    assert.deepEqual(payloadsOf(menu), [3]);
  });

  for (const [what, darken] of [
    ['that is off', () => wall.act('off')],
    ['in standby', () => wall.act('standby')],
  ]) {
    it(`sends nothing for the ok key on a panel ${what}`, () => {
      const menu = timer();
      darken();
      wall.press('ok');
      assert.deepEqual(menu.sent, []);
    });

    it(`sends nothing for the action ok on a panel ${what}`, () => {
      const menu = timer();
      darken();
      menu.act('ok');
      assert.deepEqual(menu.sent, []);
    });
  }

  it('sends nothing for the ok key that wakes the backlight', () => {
    const menu = timer();
    wall.light({ idleSeconds: 5, idleLevel: 0 }).send(100);
    wall.clock.advance(6000);
    wall.press('ok', 'ok');
    assert.deepEqual(payloadsOf(menu), [3]);
  });

  it('sends nothing for the action ok that wakes the backlight', () => {
    const menu = timer();
    wall.light({ idleSeconds: 5, idleLevel: 0 }).send(100);
    wall.clock.advance(6000);
    menu.act('ok');
    assert.deepEqual(menu.sent, []);
    menu.act('ok');
    assert.deepEqual(payloadsOf(menu), [3]);
  });

  it('sends for the action ok while the backlight is only dimmed', () => {
    const menu = timer();
    wall.light({ idleSeconds: 5, idleLevel: 20 }).send(100);
    wall.clock.advance(6000);
    menu.act('ok');
    assert.deepEqual(payloadsOf(menu), [3]);
  });

  it('drops a late repeat, but neither a late change nor a late off', () => {
    const menu = timer();
    menu.act('ok', lateMs());
    wall.press('up', 'down');
    menu.act('ok', lateMs());
    assert.deepEqual([menu.sent, menu.errors], [[], ['TOO_LATE', 'TOO_LATE']]);
    wall.press('down', 'down', 'down');
    menu.act('ok', lateMs());
    menu.act('ok', lateMs());
    assert.deepEqual([payloadsOf(menu), menu.errors.length], [[0, 0], 2]);
  });

  it('awaits no echo of a repeat', () => {
    const menu = timer({ confirmSeconds: 5 });
    wall.press('ok');
    wall.clock.advance(10000);
    assert.deepEqual([payloadsOf(menu), menu.errors], [[3], []]);
  });

  it('cannot share ok with a list', () => {
    timer();
    assert.throws(() => wall.menu({ items: [FAN, MINUTES] }, 'list'), { code: 'BAD_SETTING' });
  });
});
