const assert = require('node:assert/strict');
const { Feed } = require('../../dist/nodes/sidebar/feed');
const { LAYOUTS } = require('../support/glass');
const { Rig } = require('../support/rig');

function fed() {
  const rig = new Rig(LAYOUTS[0].chip);
  const updates = [];
  const feed = new Feed(rig.panel, rig.clock, (change) => updates.push(change));
  rig.clock.advance(100);
  updates.length = 0;
  return { rig, feed, updates };
}

describe("the sidebar's feed", () => {
  it('sends at most twenty updates a second, and ends on the last picture', () => {
    const { rig, feed, updates } = fed();
    for (let count = 0; count < 1000; count++) {
      rig.show(count);
      rig.clock.advance(1);
    }
    assert.ok(updates.length >= 15 && updates.length <= 20, `${updates.length} updates`);
    rig.clock.advance(100);
    assert.deepEqual(updates.at(-1), { lit: feed.snapshot().lit, layers: feed.snapshot().layers });
  });

  it('sends only what changed, and nothing for a refresh', () => {
    const { rig, updates } = fed();
    rig.setPort('relay', true);
    rig.clock.advance(20000);
    assert.deepEqual(updates, [{ ports: { P1: 0, P2: 1 } }]);
  });

  it('corrects an editor that joined during a change which was then undone', () => {
    const { rig, feed, updates } = fed();
    rig.show(1);
    assert.equal(feed.snapshot().lit.length, 2);
    rig.show('');
    rig.clock.advance(100);
    assert.deepEqual(
      updates.map(({ lit, layers }) => [lit, layers[0].text]),
      [[[], '']],
    );
  });
});
