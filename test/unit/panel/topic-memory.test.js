const assert = require('node:assert/strict');
const { volatileMemory } = require('../../../dist/lib/memory/memory');
const { TopicMemory } = require('../../../dist/lib/panel/topic-memory');

describe('the values of topics', () => {
  let memory, leftIds;
  beforeEach(() => {
    memory = volatileMemory();
    leftIds = [];
  });

  function open(id, { chip = 'chip', kind = 'values', formerId } = {}) {
    const predecessors = {
      hasLeft: (other) => leftIds.includes(other),
      isDisabled: (other) => other === 'disabled',
      wasOwnId: (other) => other === formerId,
    };
    return new TopicMemory({ id: chip, memory }, kind, { id, predecessors });
  }
  const store = (id, values, more) => open(id, more).replace(new Map(Object.entries(values)));
  const inherited = (id, topics, more) =>
    Object.fromEntries(open(id, more).inherit(topics, 'in doubt'));
  const entries = () => Object.fromEntries(memory.keys().map((key) => [key, memory.get(key)]));

  it('are stored under their chip, and saved when asked', () => {
    const saved = [];
    memory.save = (...given) => saved.push(given);
    const topics = open('hall');
    topics.replace(new Map([['heat', null]]));
    topics.set(['fan'], true);
    const entry = { heat: null, fan: true };
    assert.deepEqual([entries(), saved], [{ 'values chip of hall': entry }, []]);
    topics.save();
    assert.deepEqual(saved, [['values chip of hall', entry]]);
  });

  it('are not cleared on the way when they are replaced, which would cost a write at each deploy', () => {
    const { set } = memory;
    const told = [];
    memory.set = (key, value) => {
      told.push(value);
      set(key, value);
    };
    store('hall', { heat: 18 });
    store('hall', { heat: 18 });
    assert.deepEqual(told, [{ heat: 18 }, { heat: 18 }]);
  });

  it('are none if their entry is damaged', () => {
    memory.set('values chip of hall', 'text');
    assert.equal(open('hall').own().size, 0);
  });

  it('stay apart for two features that run side by side', () => {
    store('hall', { heat: 18 });
    assert.deepEqual([open('shed').own(), inherited('shed', ['heat'])], [undefined, {}]);
    store('shed', { heat: 5 });
    assert.deepEqual([open('hall').own().get('heat'), open('shed').own().get('heat')], [18, 5]);
  });

  it('pass from a feature that has left, each topic once', () => {
    store('cut', { heat: 18, fan: null, pump: true });
    leftIds = ['cut'];
    assert.deepEqual(inherited('pasted', ['heat', 'fan', 'new']), { heat: 18, fan: null });
    assert.deepEqual(inherited('second', ['heat', 'pump']), { pump: true });
    assert.deepEqual(entries(), {});
  });

  it('are only copied from a feature that is disabled', () => {
    store('disabled', { heat: 5 });
    leftIds = ['disabled'];
    assert.deepEqual(inherited('new', ['heat']), { heat: 5 });
    assert.deepEqual(entries(), { 'values chip of disabled': { heat: 5 } });
  });

  it('stay where they are if they may not pass, unless the feature is known to be the same', () => {
    store('old', { heat: 5, pump: true });
    leftIds = ['old'];
    const take = (more) => [
      ...open('new', more).inherit(['heat', 'pump'], null, (_, value) => value !== true),
    ];
    assert.deepEqual(take(), [['heat', 5]]);
    assert.deepEqual(take({ formerId: 'old' }), [['pump', true]]);
  });

  it('do not pass to another chip, another kind of feature, or in a program', () => {
    store('cut', { heat: 18 });
    leftIds = ['cut'];
    assert.deepEqual(inherited('pasted', ['heat'], { chip: 'chop' }), {});
    assert.equal(open('cut', { kind: 'others' }).own(), undefined);
    const inProgram = new TopicMemory({ id: 'chip', memory }, 'values', { id: 'pasted' });
    assert.equal(inProgram.inherit(['heat'], null).size, 0);
  });

  it('are in doubt for both successors if two features left different ones', () => {
    store('a', { heat: 18, fan: true });
    store('b', { heat: 5, fan: true });
    leftIds = ['a', 'b'];
    const inDoubt = { heat: 'in doubt', fan: true };
    const successors = ['c', 'd', 'e'].map((id) => inherited(id, ['heat', 'fan']));
    assert.deepEqual(successors, [inDoubt, inDoubt, {}]);
  });

  it('follow a feature whose former id is known', () => {
    store('a', { heat: 18 });
    store('b', { heat: 5 });
    leftIds = ['a', 'b'];
    assert.deepEqual(inherited('room-b', ['heat'], { formerId: 'b' }), { heat: 5 });
    assert.deepEqual(inherited('room-a', ['heat'], { formerId: 'a' }), { heat: 18 });
  });

  it('go along with a feature that moves to another chip', () => {
    store('hall', { heat: 18 });
    const moved = open('hall', { chip: 'other' });
    moved.replace(moved.own());
    assert.deepEqual(entries(), { 'values other of hall': { heat: 18 } });
  });
});
