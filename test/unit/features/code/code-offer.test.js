const assert = require('node:assert/strict');
const { WallPanel } = require('../../../support/wall-panel');

describe('what a code entry offers', () => {
  it("is one event, with each verdict and the code's name, and never the digits", () => {
    const wall = new WallPanel();
    wall.code('family=4790', { attempts: 1 });
    const [{ values, ...offer }] = wall.panel.namedValues.offers;
    const [{ watch, ...described }] = values;
    const heard = [];
    watch((...told) => heard.push(told));
    wall.press(...'4790', 'ok', ...'4791', 'ok', ...'4790', 'ok');
    assert.deepEqual(offer, { owner: 'code', title: 'code', isOnlyOne: true });
    assert.deepEqual(described, {
      type: 'event',
      name: 'code',
      label: '',
      events: ['accepted', 'wrong', 'locked'],
    });
    assert.deepEqual(heard, [['accepted', { user: 'family' }], ['wrong'], ['locked']]);
  });
});
