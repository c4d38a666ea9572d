const assert = require('node:assert/strict');
const { WallPanel } = require('../../support/wall-panel');

describe('standby after idle time', () => {
  let wall;
  function start(chip) {
    wall = new WallPanel({ chip: { standbySeconds: 10, ...chip } });
    wall.show(8);
  }

  it('comes ten seconds after the last notice, and a notice ends it', () => {
    start();
    const notice = wall.display({ layer: 'notice', noticeSeconds: 1 });
    wall.clock.advance(5000);
    notice.send(1);
    assert.deepEqual(wall.textsAfter(9999, 1), ['8', '']);
    notice.send(1);
    assert.deepEqual(wall.textsAfter(0, 1000, 9000), ['1', '8', '']);
  });

  it('does not come while the glass is off or testing, and a key or a notice ends neither', () => {
    start({ swallowWakeKey: true });
    wall.act('test');
    assert.deepEqual(wall.textsAfter(20000), [wall.text]);
    wall.act('off');
    wall.clock.advance(20000);
    wall.press('up');
    wall.display({ layer: 'notice' }).send(1);
    assert.equal(wall.text, '');
  });

  it('runs on through an edit, and starts afresh with a new time', () => {
    start();
    wall.clock.advance(9000);
    wall.edit({ name: 'hall' });
    assert.deepEqual(wall.textsAfter(1000), ['']);
    wall.edit({ name: 'porch' });
    assert.equal(wall.text, '');
    wall.edit({ standbySeconds: 0 });
    assert.deepEqual(wall.textsAfter(60000), ['8']);
    wall.edit({ standbySeconds: 2 });
    assert.deepEqual(wall.textsAfter(1999, 1), ['8', '']);
  });

  it('is not confused with one that a message asked for', () => {
    start({ standbySeconds: 0, swallowWakeKey: true });
    wall.act('standby');
    wall.press('up');
    wall.edit({ standbySeconds: 5 });
    assert.equal(wall.text, '');
    wall.act('off');
    wall.edit({ standbySeconds: 6 });
    assert.equal(wall.text, '');
  });

  it('swallows only the press that wakes it', () => {
    start({ swallowWakeKey: true });
    wall.clock.advance(10000);
    wall.press('up', 'down');
    assert.deepEqual([wall.text, wall.keys], ['8', ['down down', 'up down']]);
  });

  it('leaves no timer behind a closed panel', () => {
    start();
    wall.panel.close('hold');
    assert.equal(wall.clock.timers.size, 0);
  });
});
