const assert = require('node:assert/strict');
const { isDeepStrictEqual } = require('node:util');
const { Feed } = require('../../../dist/nodes/sidebar/feed');
const { LAYOUTS } = require('../../support/glass');
const { Rig } = require('../../support/rig');
const { WallPanel } = require('../../support/wall-panel');

/** With an editor that fetches the view at each notice. `updates` has what it found changed. */
function fed(rig = new Rig(LAYOUTS[0].chip)) {
  const updates = [];
  let known;
  const fetch = () => {
    const view = feed.fetch();
    const changes = Object.entries(view).filter(
      ([key, value]) => !isDeepStrictEqual(value, known?.[key]),
    );
    known = view;
    return Object.fromEntries(changes);
  };
  const feed = new Feed(rig.panel, rig.clock, () => updates.push(fetch()));
  fetch();
  rig.clock.advance(100);
  updates.length = 0;
  return { rig, feed, fetch, updates };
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
    assert.deepEqual(updates.at(-1), { lit: feed.fetch().lit, layers: feed.fetch().layers });
  });

  it('gives one notice for a change, and none for a refresh', () => {
    const { rig, updates } = fed();
    rig.setPort('relay', true);
    rig.clock.advance(20000);
    assert.deepEqual(updates, [{ ports: { P1: 0, P2: 1 } }]);
  });

  it('corrects an editor that joined during a change which was then undone', () => {
    const { rig, fetch, updates } = fed();
    rig.show('');
    rig.clock.advance(100);
    updates.length = 0;
    rig.show(1);
    assert.equal(fetch().lit.length, 2);
    rig.show('');
    rig.clock.advance(100);
    assert.deepEqual(
      updates.map(({ lit, layers }) => [lit, layers[0].text]),
      [[[], '']],
    );
  });

  it("gives a menu's time left as soon as its key is let go", () => {
    const { rig, updates } = fed(new WallPanel());
    rig.menu({ items: [{ topic: 'a' }, { topic: 'b' }], timeoutSeconds: 15 });
    rig.hold('ok', 1000);
    const { leftMs } = updates.findLast(({ layers }) => layers).layers[0];
    assert.equal(Math.ceil(leftMs / 1000), 15);
  });

  it('builds no view while no editor fetches one, and reminds them every five seconds', () => {
    const rig = new Rig(LAYOUTS[0].chip);
    let [notices, views] = [0, 0];
    const feed = new Feed(rig.panel, rig.clock, () => notices++);
    const { layers } = rig.panel.screen;
    const entries = layers.entries.bind(layers);
    layers.entries = () => {
      views++;
      return entries();
    };
    for (let count = 0; count < 120; count++) {
      rig.show(count);
      rig.clock.advance(100);
    }
    assert.deepEqual({ notices, views }, { notices: 3, views: 0 });
    feed.fetch();
    rig.show('Hi');
    rig.clock.advance(100);
    assert.equal(notices, 4);
  });
});
