const assert = require('node:assert/strict');
const { WallPanel } = require('../../../support/wall-panel');

describe('time spans', () => {
  let wall;
  beforeEach(() => {
    wall = new WallPanel({ now: '2026-01-01T12:00:00Z' });
  });
  const countdown = (properties) => wall.display({ format: 'countdown', ...properties });

  for (const [payload, text] of [
    [299, '4:59'],
    ['299', '4:59'],
    ['4:59', '4:59'],
    ['0:04:59.35', '4:59'],
    [5999, '99:59'],
    [7260, '2h01'],
    ['unavailable', '----'],
  ]) {
    it(`show ${JSON.stringify(payload)} as ${text}`, () => {
      assert.equal(wall.show(payload, { format: 'duration' }).trim(), text);
    });
  }

  it('count down with no message, rounding up, and ring once', () => {
    const node = countdown();
    node.send(3);
    assert.deepEqual(wall.textsAfter(0, 999, 1, 1999, 1), ['0:03', '0:03', '0:02', '0:01', '0:00']);
    node.send(0);
    wall.clock.advance(60000);
    assert.deepEqual(node.events, ['finished']);
  });

  it('run on through a deploy, and ring under a notice', () => {
    const node = countdown();
    node.send(10, { topic: 'egg' });
    wall.clock.advance(4000);
    node.edit({});
    wall.edit({ vdd: 4 });
    assert.equal(wall.text, '0:06');
    wall.display({ layer: 'notice', noticeSeconds: 0 }).send(1);
    assert.deepEqual([wall.textsAfter(6000), node.events], [['1'], ['egg finished']]);
  });

  it('pause, resume and cancel', () => {
    const node = countdown();
    node.send('1:00');
    const texts = ['pause', 'resume', 'cancel'].flatMap((action) => {
      node.act(action);
      return wall.textsAfter(10000);
    });
    wall.clock.advance(60000);
    assert.deepEqual([texts, node.events], [['1:00', '0:50', ''], []]);
  });

  it('ring once for an end time that is sent again, and not for one in the past', () => {
    const node = countdown();
    node.send('2026-01-01T11:00:00Z');
    for (let count = 0; count < 4; count++) {
      node.send('2026-01-01T12:00:20Z');
      wall.clock.advance(8000);
    }
    assert.deepEqual(node.events, ['finished']);
  });

  it("do not follow the host's clock when given in seconds", () => {
    countdown().send(100);
    wall.clock.epochAtStartMs += 3600000;
    assert.deepEqual(wall.textsAfter(10000), ['1:30']);
  });

  it('are skipped as a page while they do not run', () => {
    wall.display({ layer: 'page' }).send(1);
    const node = countdown({ layer: 'page', order: 1, pageSeconds: 0 });
    assert.deepEqual(wall.textsAfter(6000), ['1']);
    node.send(20);
    assert.deepEqual(wall.textsAfter(5000, 15000), ['0:15', '1']);
  });

  it('light the PM icon after noon', () => {
    const options = { format: 'time', hour12: true, timeZone: 'UTC', pmIcon: 'heat' };
    const looks = ['11:59', '12:00', '00:10'].map((time) => [
      wall.show(`2026-01-01T${time}:00Z`, options),
      wall.read('heat'),
    ]);
    assert.deepEqual(looks, [
      ['11:59', false],
      ['12:00', true],
      ['12:10', false],
    ]);
  });
});
