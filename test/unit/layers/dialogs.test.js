const assert = require('node:assert/strict');
const { Trace } = require('../../../dist/lib/bus/trace');
const { Dialogs } = require('../../../dist/lib/layers/dialogs');

describe("a chip's dialogs", () => {
  let dialogs, log, isCovered;
  beforeEach(() => {
    [log, isCovered] = [[], false];
    dialogs = new Dialogs({ update: () => log.push('update') }, () => isCovered);
    dialogs.listChanged.listen(() => log.push('list'));
  });
  const told = () => log.splice(0);
  const dialogOf = (owner, properties) => ({
    kind: 'menu',
    owner,
    opensOn: (key) => key === owner,
    usesKey: (key) => key === 'ok',
    press(key, madeAtMs) {
      log.push(`${owner} ${key} ${madeAtMs}`);
      return ({ type }) => log.push(type);
    },
    contents: () => [],
    abandon: () => log.push(`${owner} abandoned`),
    ...properties,
  });

  it('know of a code entry that is there or expected', () => {
    const code = dialogOf('code', { kind: 'code' });
    dialogs.add(dialogOf('menu'));
    assert.deepEqual([dialogs.hasCodeEntry, told()], [false, ['list', 'update']]);
    const end = dialogs.expectCodes();
    assert.deepEqual([dialogs.hasCodeEntry, told()], [true, ['list']]);
    end();
    assert.deepEqual([dialogs.hasCodeEntry, told()], [false, ['list']]);
    dialogs.add(code);
    dialogs.show(code);
    assert.equal(dialogs.hasCodeEntry, true);
    told();
    dialogs.remove(code);
    assert.deepEqual(
      [dialogs.hasCodeEntry, dialogs.open, told()],
      [false, undefined, ['update', 'list']],
    );
  });

  it('have one open, which has its keys', () => {
    const [a, b] = [dialogOf('a'), dialogOf('b')];
    for (const each of [a, b]) dialogs.add(each);
    assert.deepEqual(
      [dialogs.userOfKey('ok'), dialogs.contents(), dialogs.entries()],
      [undefined, [], []],
    );
    told();
    for (const each of [a, a, b]) dialogs.show(each);
    dialogs.hide(a);
    assert.deepEqual(told(), ['update', 'update', 'a abandoned', 'update', 'update']);
    assert.deepEqual(
      [
        dialogs.userOfKey('ok'),
        dialogs.userOfKey('a'),
        ...['a', 'b', 'c'].map((key) => dialogs.openerOfKey(key)),
      ],
      [b, undefined, a, undefined, undefined],
    );
    const entry = { kind: 'menu', owner: 'b', text: '', isShowing: false, endsAtMs: undefined };
    assert.deepEqual(dialogs.entries(), [entry]);
    dialogs.setVisible(true);
    assert.deepEqual(dialogs.entries(), [{ ...entry, isShowing: true }]);
  });

  it('let another open only if the open one gives way', () => {
    const [a, b] = [dialogOf('a'), dialogOf('b')];
    dialogs.show(a);
    dialogs.press(b, 'up', 1);
    dialogs.press(a, 'up', 2);
    a.givesWay = true;
    dialogs.press(b, 'up', 3);
    assert.deepEqual(told(), ['update', 'a up 2', 'b up 3']);
  });

  it('work under an urgent notice only if that is safe', () => {
    const handler = dialogs.press(dialogOf('menu'), 'up', 1);
    handler({ type: 'held' });
    assert.deepEqual(told(), ['menu up 1', 'held']);
    isCovered = true;
    handler({ type: 'held' });
    handler({ type: 'up' });
    dialogs.press(dialogOf('menu'), 'up', 2);
    dialogs.press(dialogOf('code', { worksCovered: true }), '1', 3);
    assert.deepEqual(told(), ['up', 'code 1 3']);
  });

  it('close when a field of theirs goes', () => {
    dialogs.keepOnly(() => false);
    dialogs.show(dialogOf('a', { contents: () => [1, 2] }));
    dialogs.keepOnly(() => true);
    assert.deepEqual(told(), ['update']);
    dialogs.keepOnly((content) => content === 1);
    assert.deepEqual(told(), ['a abandoned']);
  });
});

describe('a trace', () => {
  it('forgets its key reads, and keeps the order of the rest', () => {
    const trace = new Trace();
    const add = (kind, at) => trace.add(kind, Uint8Array.of(at), at);
    for (let at = 0; at < 70; at++) add(at % 2 ? 'read' : 'write', at);
    trace.forgetReads();
    add('write', 70);
    assert.deepEqual(
      trace.list().map(({ epochMs }) => epochMs),
      Array.from({ length: 33 }, (_, index) => 6 + 2 * index),
    );
  });
});
