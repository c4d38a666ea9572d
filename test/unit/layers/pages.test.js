const assert = require('node:assert/strict');
const { LAYOUTS } = require('../../support/glass');
const { Rig } = require('../../support/rig');
const { WallPanel } = require('../../support/wall-panel');

describe('pages', () => {
  let wall;
  beforeEach(() => {
    wall = new WallPanel();
  });
  const page = (properties) => wall.display({ layer: 'page', ...properties });
  function pagesWith(...propertyLists) {
    const pages = propertyLists.map((properties, y) => page({ y, ...properties }));
    pages.forEach((each, index) => each.send(index + 1));
    return pages;
  }

  for (const { chip } of LAYOUTS) {
    it(`take turns over the ordinary value on a ${chip.model}`, () => {
      const rig = new Rig(chip);
      rig.show(9);
      const pages = [1, 2].map((order) => rig.display({ layer: 'page', order }));
      const seen = rig.watch(() => rig.read().trim());
      pages.forEach((each, index) => each.send(index + 1));
      rig.clock.advance(10000);
      pages.toReversed().forEach((each) => each.stop());
      assert.deepEqual(seen, ['9', '1', '2', '1', '9']);
    });
  }

  it('go by order and then by place, never by which value came first', () => {
    const [third, second, first] = [
      { order: 1, tieBreak: 0 },
      { tieBreak: 80 },
      { tieBreak: 40 },
    ].map(page);
    third.send(3);
    second.send(2);
    first.send(1);
    assert.deepEqual(wall.textsAfter(5000, 5000, 5000, 5000), ['1', '2', '3', '1']);
  });

  it('go stale even when there is only one', () => {
    pagesWith({ staleSeconds: 60 });
    assert.deepEqual(wall.textsAfter(59999, 1), ['1', '----']);
  });

  it('give the next its own time when one is removed', () => {
    const [first] = pagesWith({ pageSeconds: 60 }, { pageSeconds: 2 }, {});
    wall.clock.advance(1500);
    first.stop();
    assert.deepEqual(wall.textsAfter(0, 1999, 1), ['2', '2', '3']);
  });

  it('let a long text finish one pass, however often it changes, and then turn', () => {
    const [first] = pagesWith({ pageSeconds: 1 }, {});
    const seen = wall.watch(() => wall.text);
    for (let ms = 0; ms < 4000; ms += 100) {
      first.send(`H12345${ms % 7}`);
      wall.clock.advance(100);
    }
    assert.deepEqual(seen, ['1', 'H123', '1234', '2345', '3450', '450', '50', '0', '2']);
  });

  it('are not turned by a value, and a hidden one writes nothing', () => {
    const [first, second] = pagesWith({}, {});
    wall.clock.advance(4000);
    assert.deepEqual(
      wall.writesOf(() => second.send(7)),
      [],
    );
    first.send(6);
    assert.deepEqual(wall.textsAfter(999, 1), ['6', '7']);
  });

  it('show the label first, and light their icons only in their turn', () => {
    pagesWith({ label: 'Hot', icons: ['heat'] }, {});
    const looks = [0, 1000, 4999, 1].map((ms) => [...wall.textsAfter(ms), wall.read('heat')]);
    assert.deepEqual(looks, [
      ['Hot', true],
      ['1', true],
      ['1', true],
      ['2', false],
    ]);
  });

  it('obey next, previous, show and hide, and skip one with no value', () => {
    const [first, second, third] = pagesWith({ pageSeconds: 0 }, {}, {});
    page({ tieBreak: 0.5 });
    const seen = wall.watch(() => wall.text);
    wall.clock.advance(60000);
    wall.press('next');
    first.act('previous');
    third.act('show');
    second.act('hide');
    first.act('next');
    first.act('next');
    second.send(8);
    first.act('previous');
    assert.deepEqual([seen, wall.keys], [['1', '2', '1', '3', '1', '3', '8'], []]);
  });

  it('keep their value and their turn through an edit, and are emptied by clear', () => {
    const [, second] = pagesWith({}, {});
    wall.clock.advance(5000);
    second.edit({ unit: '°' });
    assert.equal(wall.text, '2°');
    wall.act('clear');
    assert.deepEqual(wall.textsAfter(0, 5000), ['', '']);
  });

  it('leave no timer running for a clock that is not in its turn', () => {
    page({ pageSeconds: 0 }).send(1);
    page({ order: 1, format: 'clock', timeZone: 'UTC' });
    const timerCount = wall.clock.timers.size;
    assert.equal(timerCount, new WallPanel().clock.timers.size);
    wall.clock.advance(120000);
    wall.press('next');
    assert.equal(wall.text.replace(':', ''), '1202');
  });
});
