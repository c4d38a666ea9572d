const assert = require('node:assert/strict');
const { WallPanel } = require('../../support/wall-panel');

describe('notices', () => {
  let wall;
  beforeEach(() => {
    wall = new WallPanel();
    wall.show(0);
  });
  const notice = (properties) => wall.display({ layer: 'notice', ...properties });

  it('do not pile up on one topic, and keep their place', () => {
    const node = notice();
    for (let count = 1; count <= 100; count++) {
      node.send(count, { topic: 'a' });
      if (count === 1) node.send('b', { topic: 'b' });
    }
    assert.deepEqual(wall.textsAfter(4999, 1, 5000), ['100', 'b', '0']);
    assert.deepEqual(node.events, [...Array(99).fill('a withdrawn'), 'a expired', 'b expired']);
  });

  it('need one press, however often an alarm was sent', () => {
    const alarm = notice({ noticeSeconds: 0, events: ['ok'] });
    for (let count = 0; count < 5; count++) alarm.send('HELP');
    wall.press('ok');
    assert.deepEqual([wall.text, alarm.events], ['0', ['ok']]);
  });

  it("are withdrawn without touching another sender's", () => {
    const [first, second] = [notice(), notice()];
    first.send(1, { topic: 'door' });
    second.send(2, { topic: 'door' });
    first.send(3, { topic: 'bell' });
    first.act('withdraw', { topic: 'door' });
    assert.deepEqual([wall.textsAfter(0, 5000), first.events], [['2', '3'], ['door withdrawn']]);
  });

  it('use up the key that dismisses them, and no other', () => {
    const menu = wall.menu({ items: [{ topic: 'A' }, { topic: 'b' }] });
    const node = notice();
    node.send(1);
    wall.press('5', 'ok');
    assert.deepEqual(
      [wall.text, menu.mode, wall.keys, node.events],
      ['0', 'closed', ['down 5', 'up 5'], ['ok']],
    );
  });

  it('do not get a key that is still held from the one before', () => {
    const node = notice({ noticeSeconds: 0 });
    node.send(1, { topic: 'a' });
    node.send(2, { topic: 'b' });
    wall.hold('back', 3000);
    assert.deepEqual([wall.text, node.events, wall.keys], ['2', ['a back'], []]);
  });

  it('count only their time on the glass', () => {
    notice().send(1);
    wall.clock.advance(3000);
    notice({ priority: 'urgent' }).send(2, { showFor: 60 });
    assert.deepEqual(wall.textsAfter(59999, 1, 1999, 1), ['2', '1', '1', '0']);
  });

  it('are covered by a menu, unless they are urgent', () => {
    const menu = wall.menu({ commitSeconds: 10 });
    notice().send(1);
    wall.press('up');
    const covered = wall.text;
    notice({ priority: 'urgent' }).send(2);
    wall.press('up');
    assert.deepEqual([covered, ...wall.textsAfter(0, 5000, 5000)], ['21.5', '2', '21.5', '1']);
    assert.deepEqual(
      menu.sent.map(({ payload }) => payload),
      [21.5],
    );
  });

  it('refuse a seventeenth in line, unless it is urgent', () => {
    const [normal, urgent] = [notice(), notice({ priority: 'urgent' })];
    for (let topic = 0; topic <= 16; topic++) normal.send(topic, { topic });
    assert.throws(() => normal.send(17, { topic: 17 }), { code: 'TOO_MANY_NOTICES' });
    urgent.send('HELP');
    assert.deepEqual([wall.text, normal.events], ['HELP', ['0 withdrawn']]);
  });

  it('let a long text finish its pass', () => {
    const seen = wall.watch(() => wall.text);
    notice({ noticeSeconds: 1 }).send('H12345');
    wall.clock.advance(10000);
    assert.deepEqual(seen, ['0', 'H123', '1234', '2345', '345', '45', '5', '0']);
  });

  it('wake the glass from standby', () => {
    wall.act('standby');
    notice().send(1);
    assert.equal(wall.text, '1');
  });

  it('end as withdrawn on clear, and when their node goes', () => {
    const [first, second] = [notice(), notice()];
    first.send(1);
    second.send(2);
    first.stop();
    wall.act('clear');
    assert.deepEqual([first.events, second.events], [['withdrawn'], ['withdrawn']]);
  });

  it('stay as they are after a bad message', () => {
    const node = notice();
    node.send(1);
    for (const [payload, msg] of [
      [[2], {}],
      [2, { showFor: 'long' }],
      [2, { topic: {} }],
    ])
      assert.throws(() => node.send(payload, msg), { code: 'BAD_PAYLOAD' });
    assert.deepEqual([wall.text, node.events], ['1', []]);
  });
});
