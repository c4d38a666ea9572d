const assert = require('node:assert/strict');
const { KeyFeed } = require('../../dist/lib/keys/key-feed');
const { readGestureOptions } = require('../../dist/lib/keys/gesture-options');
const { WallPanel } = require('../support/wall-panel');

describe('a code entry', () => {
  let wall, code;
  beforeEach(() => {
    wall = new WallPanel();
    code = wall.code('family=0123, cleaner=7788');
  });
  function enter(digits) {
    wall.press(...digits, 'ok');
    return code.results.at(-1).event;
  }
  function restart({ now, properties } = {}) {
    wall = new WallPanel({ memory: wall.memory, now });
    code = wall.code('0123', properties);
  }

  it('shows a dash for each digit, and names the code', () => {
    wall.press('7', '7', '8');
    assert.equal(wall.text, '---');
    enter('8');
    assert.deepEqual(
      [code.results, wall.text, wall.keys],
      [[{ event: 'right', user: 'cleaner' }], '', []],
    );
  });

  for (const digits of ['123', '990123', '01230', '012', `0123${'0'.repeat(40)}`]) {
    it(`refuses ${digits.slice(0, 8)} for 0123`, () => {
      assert.deepEqual([enter(digits), wall.text, enter('0123')], ['wrong', 'Err', 'right']);
    });
  }

  it('drops half a code, and does not count that as an attempt', () => {
    for (let count = 0; count < 4; count++) {
      wall.press('0', '1');
      wall.clock.advance(10000);
    }
    assert.deepEqual(
      code.results.map(({ event }) => event),
      Array(4).fill('timeout'),
    );
    assert.deepEqual([wall.text, enter('23'), enter('0123')], ['', 'wrong', 'right']);
  });

  it('locks after three, even for the right code, until the time is over', () => {
    assert.deepEqual(['1', '2', '3', '0123'].map(enter), ['wrong', 'wrong', 'wrong', 'locked']);
    wall.clock.advance(29000);
    assert.equal(enter('0123'), 'right');
  });

  it('keeps its count and its lock through restarts, an edit and a change of the clock', () => {
    enter('1');
    enter('2');
    restart();
    enter('3');
    restart({ now: '1970-01-01T00:00:00Z', properties: { lockSeconds: 1 } });
    wall.clock.epochAtStartMs += 1e13;
    wall.clock.advance(20000);
    assert.equal(enter('0123'), 'locked');
    wall.clock.advance(10000);
    assert.equal(enter('0123'), 'right');
  });

  it('sends a request on with its result', () => {
    code.begin({ topic: 'arm' });
    wall.press('9', 'back');
    enter('0123');
    assert.deepEqual(code.results, [{ topic: 'arm', event: 'right', user: 'family' }]);
  });

  it('passes the digits on as text when it has no codes', () => {
    wall = new WallPanel();
    code = wall.code('');
    enter('007');
    assert.deepEqual(code.results, [{ event: 'entered', digits: '007' }]);
  });

  it('masks its digits for a listener that hears all, and keeps them out of the memory and the layers', () => {
    const [heard, stored] = [[], []];
    wall.memory.save = (...entry) => stored.push(entry);
    new KeyFeed(
      wall.panel.keys,
      readGestureOptions({ hears: 'all' }, wall.panel.settings.keys),
      wall.clock,
      ({ name, key }) => heard.push([name, key?.number]),
    );
    wall.press('9', '8');
    assert.deepEqual(
      wall.layers.entries().map(({ text }) => text),
      ['--'],
    );
    wall.press('ok');
    assert.deepEqual(heard, [
      ['*', undefined],
      ['*', undefined],
      ['ok', 28],
    ]);
    assert.deepEqual(stored, [['code code', { failures: 1 }]]);
  });

  it('refuses bad codes without quoting them, and says when digit keys are missing', () => {
    for (const codes of ['98x7', 987, 'a=987, b=987', ' , '])
      assert.throws(
        () => wall.code(codes),
        (error) => error.code === 'BAD_SETTING' && !/98/.test(error.message),
      );
    assert.throws(() => new WallPanel({ chip: { keyNames: {} } }).code('1'), /no digit keys/);
  });
});
