const assert = require('node:assert/strict');
const {
  isInsideInstance,
  isInstanceOf,
  storedNodesBehind,
} = require('../../../dist/nodes/shared/subflow-ids');

describe('the running id of a node in a subflow', () => {
  const STORED_IDS = ['floor', 'room', 'room-1', 'set-point'];
  const find = (id) => STORED_IDS.find((each) => each === id);

  for (const [runningId, expected] of [
    ['room-1', ['room-1']],
    ['room-1-set-point', ['room-1', 'set-point']],
    ['floor-room-set-point', ['floor', 'room', 'set-point']],
    ['gone-set-point', []],
    ['room-gone', []],
  ]) {
    it(`"${runningId}" stands for [${expected}]`, () =>
      assert.deepEqual(storedNodesBehind(runningId, find), expected));
  }

  it('ends with its stored id, and begins with that of its instance', () => {
    const ids = ['menu', 'room-menu', 'submenu', 'menu-room', 'rooms-menu'];
    assert.deepEqual(
      ids.filter((id) => isInstanceOf(id, 'menu')),
      ['menu', 'room-menu', 'rooms-menu'],
    );
    assert.deepEqual(
      ids.filter((id) => isInsideInstance(id, 'room')),
      ['room-menu'],
    );
  });
});
