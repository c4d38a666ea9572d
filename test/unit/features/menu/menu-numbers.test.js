const assert = require('node:assert/strict');
const { readItems, stepValue } = require('../../../../dist/lib/features/menu/items');
const { WallPanel } = require('../../../support/wall-panel');

describe("a menu's number on four digits", () => {
  function opened(item) {
    const wall = new WallPanel();
    const menu = wall.menu({ items: [{ max: 5000, ...item }] });
    menu.act('open');
    wall.clock.settle();
    return { wall, menu, shown: () => menu.contents()[0].rendering.text };
  }

  it('loses its unit before a decimal', () => {
    const { wall } = opened({ initial: 21, step: 0.5, unit: '°C' });
    const seen = [1, 2, 3].map(() => {
      wall.press('up');
      return wall.text;
    });
    assert.deepEqual(seen, ['21.5', '22.0', '22.5']);
  });

  for (const [item, text] of [
    [{ initial: 7.5, step: 0.5, unit: '°C' }, '7.5°C'],
    [{ initial: 21, step: 1, unit: '°C' }, '21°C'],
    [{ initial: 1000, min: 0.5, step: 1 }, '1000'],
  ]) {
    it(`shows ${text}, which fits`, () => assert.equal(opened(item).shown(), text));
  }

  it('scrolls if its decimals do not fit even then', () => {
    const { wall, shown } = opened({ initial: 1000.5, step: 0.5 });
    assert.deepEqual([shown(), wall.text], ['1000.5', '1000.']);
  });

  it('is dashes if not even its whole part fits', () => {
    assert.equal(opened({ initial: 20000, max: 20000, step: 0.5 }).wall.text, '----');
  });

  it('is dashes while it is unavailable', () => {
    const { wall, menu } = opened({ step: 0.5, unit: '°C' });
    menu.act('close');
    menu.setTrueValue('', null);
    menu.act('open');
    assert.deepEqual(wall.textsAfter(100), ['----']);
  });
});

describe("a menu's steps", () => {
  for (const [min, step, value, below, above] of [
    [7.2, 0.5, 22, 21.5, 22.5],
    [7.2, 0.5, 7.5, 7.2, 8],
    [7.2, 0.5, 8.2, 7.7, 8.7],
    [7.2, 0.5, 22.1, 21.7, 22.2],
    [0.05, 0.1, 0.3, 0.2, 0.4],
    [1, 2, 5, 3, 7],
    [-7.2, 0.5, -2, -2.5, -1.5],
  ]) {
    it(`from ${min} by ${step} lead from ${value} to ${below} and ${above}`, () => {
      const [item] = readItems([{ min, step }]);
      assert.deepEqual([stepValue(item, value, -1), stepValue(item, value, 1)], [below, above]);
    });
  }
});
