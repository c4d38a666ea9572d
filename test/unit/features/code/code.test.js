const assert = require('node:assert/strict');
const { openBus } = require('../../../../dist/lib');
const { KeyFeed } = require('../../../../dist/lib/features/keys/key-feed');
const { readGestureSettings } = require('../../../../dist/lib/features/keys/options');
const { WALL_CHIP, WallPanel } = require('../../../support/wall-panel');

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

  function startAfresh(codes, properties) {
    wall = new WallPanel();
    code = wall.code(codes, properties);
  }
  const events = () => code.results.map(({ event }) => event);
  /** Holds back what is on its way to the flow, as a deploy does. Returns the function that lets it go. */
  function holdRequests() {
    const { surface } = wall.layers;
    const send = surface.requests.send.bind(surface.requests);
    const held = [];
    surface.requests.send = (request) => held.push(request);
    return () => held.splice(0).forEach(send);
  }

  it('refuses an entry that it may not pass on, or that is too long', () => {
    startAfresh('', { mayPassOn: () => false });
    assert.deepEqual([enter('1'), wall.text], ['wrong', 'Err']);
    startAfresh('');
    assert.deepEqual([enter('1'.repeat(32)), enter('1'.repeat(33))], ['entered', 'wrong']);
    assert.deepEqual(wall.memory.keys(), []);
  });

  it('notes at once that it has codes', () => {
    assert.deepEqual(wall.memory.keys(), ['code code']);
  });

  it('counts afresh after a right code', () => {
    assert.equal(['1', '2', '0123', '3', '4', '0123'].map(enter).at(-1), 'right');
  });

  for (const [codes, event] of [
    ['1', 'right'],
    ['', 'entered'],
  ]) {
    it(`turns a late "${event}" into a timeout`, () => {
      startAfresh(codes);
      const release = holdRequests();
      for (const waitMs of [1000, 2000]) {
        code.begin({ topic: 'arm' });
        wall.press('1', 'ok');
        wall.clock.advance(waitMs);
        release();
      }
      assert.deepEqual(
        [events(), code.results[1].topic, code.latestEvent],
        [[event, 'timeout'], 'arm', 'timeout'],
      );
    });
  }

  it('holds back digits if it was shut while they waited, but not a right code', () => {
    for (const [codes, event] of [
      ['', 'wrong'],
      ['1', 'right'],
    ]) {
      let mayPassOn = true;
      startAfresh(codes, { mayPassOn: () => mayPassOn });
      const release = holdRequests();
      wall.press('1', 'ok');
      mayPassOn = false;
      release();
      assert.deepEqual(events(), [event]);
    }
  });

  it('with a length needs no enter key, but takes it for a shorter code', () => {
    startAfresh('a=123, b=45', { length: 3 });
    wall.press(...'12');
    assert.deepEqual(events(), []);
    wall.press(...'3', ...'124', ...'45', 'ok');
    assert.deepEqual(events(), ['right', 'wrong', 'right']);
  });

  it('keeps its digits for a second request, and times the first one out', () => {
    wall.press('0');
    code.begin({ topic: 'first' });
    wall.press('1');
    code.begin({ topic: 'second' });
    enter('23');
    assert.deepEqual(code.results, [
      { topic: 'first', event: 'timeout' },
      { topic: 'second', event: 'right', user: 'family' },
    ]);
  });

  it('asks, ignores an empty entry, and gives a request up at the second clear', () => {
    code.begin({ topic: 'arm' });
    wall.press('ok');
    assert.deepEqual(
      [wall.text, code.isOpen, code.givesWay, code.fieldName],
      ['C0dE', true, false, 'main'],
    );
    wall.press('1', 'back');
    assert.deepEqual([wall.text, events()], ['C0dE', []]);
    wall.press('back', '1', 'back');
    assert.deepEqual([wall.text, code.isOpen, code.givesWay], ['', false, true]);
    assert.deepEqual(code.results, [{ topic: 'arm', event: 'timeout' }]);
  });

  it('shows a verdict for a moment, in which ok is a free key', () => {
    enter('1');
    assert.deepEqual(
      [wall.layers.ownerOfKey('ok'), ...wall.textsAfter(1000, 500)],
      [undefined, 'Err', ''],
    );
    assert.deepEqual(events(), ['wrong']);
  });

  it('reports no timeout when it is closed during a verdict', () => {
    enter('1');
    code.abandon();
    wall.clock.settle();
    assert.deepEqual([wall.text, events()], ['', ['wrong']]);
  });

  it('says that it is locked, to a key and to a request', () => {
    ['1', '2', '3'].forEach(enter);
    assert.deepEqual(wall.textsAfter(0, 2000), ['L0C', '']);
    code.begin({ topic: 'arm' });
    assert.deepEqual(code.results.at(-1), { topic: 'arm', event: 'locked' });
    wall.press('1');
    assert.equal(wall.text, 'L0C');
  });

  it('waits for ever with no time limit, also after a verdict', () => {
    startAfresh('1', { timeoutSeconds: 0 });
    enter('2');
    wall.press(...'12345');
    assert.deepEqual([wall.textsAfter(60000), code.endsAtMs], [['----'], undefined]);
  });

  it('uses only its own keys, and tells of each step', () => {
    const steps = [];
    code.changed.listen(() => steps.push([code.isOpen, code.latestEvent].join()));
    wall.press('up', '1', 'up');
    assert.deepEqual(wall.layers.ownerOfKey('2'), { kind: 'code', owner: 'code' });
    assert.equal(wall.layers.ownerOfKey('up'), undefined);
    assert.ok(code.endsAtMs > wall.clock.monotonicMs() + 9000);
    wall.clock.advance(10000);
    assert.deepEqual(steps, ['true,', 'false,', 'false,timeout']);
  });

  it('has ok and back under an urgent notice, but only while it has digits', () => {
    const answers = [];
    wall.show('HELP');
    wall.layers.notices.post({
      owner: 'alarm',
      topic: '',
      isUrgent: true,
      contents: [wall.layers.contentOn('main')],
      leftMs: Infinity,
      isAnswerable: () => true,
      onEnd: (event) => answers.push(event),
    });
    wall.press('9', 'back');
    assert.deepEqual([enter('0123'), answers], ['right', []]);
    code.begin({});
    wall.press('ok');
    assert.deepEqual(answers, ['ok']);
  });

  it('ends its entry, frees its keys and stops its lock when it is stopped', () => {
    ['1', '2', '3'].forEach(enter);
    wall.press('1');
    code.stop();
    const stored = wall.memory.get('code code');
    wall.clock.advance(60000);
    assert.deepEqual([events().at(-1), wall.layers.ownerOfKey('1')], ['timeout', undefined]);
    assert.deepEqual(wall.memory.get('code code'), stored);
  });

  it('keeps digits from every listener while it is only expected', () => {
    const heard = [];
    wall = new WallPanel();
    wall.layers.dialogs.expectCodes();
    for (const signal of ['free', 'all'])
      wall.panel.keys[signal].listen(({ key }) => heard.push(`${signal} ${key.name}`));
    wall.press('9', 'ok');
    assert.deepEqual([...new Set(heard)], ['all *', 'free ok', 'all ok']);
  });

  it('in the library throws if its codes are missing', () => {
    const panel = openBus().openPanel(WALL_CHIP);
    try {
      assert.throws(() => panel.code({ check: 'codes' }), /set to check codes/);
      panel.code({ id: 'door', codes: '1' }).remove();
      assert.throws(() => panel.code({ id: 'door', codes: '' }), /has had some/);
      panel.code({ id: 'door', check: 'flow', length: 4 });
    } finally {
      panel.close();
    }
  });

  it('masks its digits for a listener that hears all, and keeps them out of the memory and the layers', () => {
    const [heard, stored] = [[], []];
    wall.memory.save = (...entry) => stored.push(entry);
    new KeyFeed(
      wall.panel.keys,
      readGestureSettings({ hears: 'all' }, wall.panel.keys.list),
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

describe('a keypad with a length', () => {
  it('keeps the spare ok after a wrong code from an urgent question', () => {
    const wall = new WallPanel();
    wall.code('47', { length: 2 });
    const question = wall.display({ layer: 'notice', priority: 'urgent', noticeSeconds: 0 });
    wall.press('4');
    question.send('OPEn');
    wall.press('8', 'ok');
    assert.deepEqual(question.events, []);
    wall.clock.advance(1500);
    wall.press('ok');
    assert.deepEqual(question.events, ['ok']);
  });
});
