const assert = require('node:assert/strict');
const {
  matchingCode,
  readAllCodes,
  readCodes,
} = require('../../../../dist/lib/features/code/list');
const {
  missingCodesError,
  readCodeSettings,
} = require('../../../../dist/lib/features/code/options');

const keysNamed = (...names) => names.map((name, index) => ({ name, number: index + 1 }));
const KEYS = keysNamed(...'0123456789', 'ok', 'back', 'A');
const pairs = (codes) => codes.map(({ user, digits }) => `${user}:${digits}`).join(' ');

function assertRefused(action, property, wording) {
  assert.throws(action, (error) => {
    assert.deepEqual([error.code, error.details.property], ['BAD_SETTING', property]);
    assert.match(error.message, wording);
    assert.doesNotMatch(error.message.replace('keys 0 to 9', ''), /9/);
    return true;
  });
}

describe('a list of codes', () => {
  for (const [text, expected] of [
    ['', ''],
    ['0123', ':0123'],
    ['0123,7788', ':0123 :7788'],
    ['12, 34', ':12 :34'],
    ['a=0123, 7788', 'a:0123 :7788'],
    ['a=1,b=2', 'a:1 b:2'],
    ['1,b=2', ':1 b:2'],
    [' flat 12 = 07 ;5\n6, ,', 'flat 12:07 :5 :6'],
    ['room101=5, 1st floor=6, flat 12 left=7', 'room101:5 1st floor:6 flat 12 left:7'],
    ['Room 1204=4711', 'Room 1204:4711'],
    ['guest2024=4711', 'guest2024:4711'],
    ['1204 north=4711', '1204 north:4711'],
    ['anna=1234,5678', 'anna:1234 :5678'],
    ['a=123, 456', 'a:123 :456'],
    ['1,2,34', ':1 :2 :34'],
    ['a=4711,101=4712', 'a:4711 101:4712'],
    ['$am=1', '$am:1'],
    ['1'.repeat(32), `:${'1'.repeat(32)}`],
  ])
    it(`reads ${JSON.stringify(text)}`, () => assert.equal(pairs(readCodes(text)), expected));

  for (const [text, wording] of [
    ['family=4,790', /comma may be splitting.*Write the codes like/],
    ['4,790', /comma/],
    ['9999,790', /comma/],
    ['family=4,790 ; b=2', /comma/],
    ['1,234,567', /comma/],
    ['a=1; b=2, c=4,790', /comma/],
    ['a=1, b=9x', /Code 2 is not/],
    ['x9', /Code 1 is not/],
    ['a=9 b=99', /Code 1 is not/],
    ['a=', /Code 1 is not/],
    ['9'.repeat(33), /1 to 32 digits/],
    [99, /must be text/],
    [' , ', /only blanks/],
    ['${CODES}', /variable/],
  ])
    it(`refuses ${text}, and quotes no digit`, () =>
      assertRefused(() => readCodes(text), 'codes', wording));

  it('takes users off and on by name', () => {
    const changes = { added: [{ user: 'c', digits: '2' }], removed: ['b'] };
    assert.equal(pairs(readAllCodes('a=1, b=2, b=3', changes)), 'a:1 c:2');
  });

  it('refuses an added user with no code, with a code for a name, or with the code of another', () => {
    const add = (user, digits) => () =>
      readAllCodes('a=9', { added: [{ user, digits }], removed: [] });
    assertRefused(add('guest', undefined), 'addedUsers', /for guest/);
    assertRefused(add('', 9), 'addedUsers', /with no name/);
    for (const name of [
      '9999',
      '0913 cleaner',
      '9 b',
      '12 b',
      'family 123 cleaner',
      'cleaner 9 9 9',
      'a 9  9',
    ])
      assertRefused(add(name, '1'), 'addedUsers', /name of added user 1 /);
    for (const name of ['room101', '1st floor', 'flat 12 left'])
      assert.equal(add(name, '1')()[1].user, name);
    assertRefused(add('guest', '9'), 'codes', /the same/);
  });

  it('matches only a whole code', () => {
    const longest = '1'.repeat(32);
    const codes = readCodes(`a=12, b=${longest}`);
    assert.deepEqual(
      ['12', '1', '120', '22', longest, `${longest}1`].map(
        (typed) => matchingCode(codes, typed)?.user,
      ),
      ['a', undefined, undefined, undefined, 'b', undefined],
    );
  });
});

describe("a keypad's options", () => {
  it('have defaults, with check unset', () => {
    assert.deepEqual(readCodeSettings({}, '', KEYS), {
      check: undefined,
      length: 0,
      codes: [],
      digitKeys: [...'0123456789'],
      enterKey: 'ok',
      clearKey: 'back',
      timeoutSeconds: 10,
      attempts: 3,
      lockSeconds: 30,
    });
    assert.deepEqual(readCodeSettings({}, '1', undefined).digitKeys, []);
  });

  for (const [stored, codes, keys, property, wording] of [
    [{ check: 'none' }, '', KEYS, 'check', /"codes", "flow"/],
    [{ length: 33 }, '', KEYS, 'length', /32/],
    [{ length: 1.5 }, '', KEYS, 'length', /whole/],
    [{ length: 2 }, '99; 999', KEYS, 'length', /more digits/],
    [{ attempts: 1.5 }, '', KEYS, 'attempts', /whole/],
    [{ enterKey: '1' }, '', KEYS, 'enterKey', /no digit/],
    [{ clearKey: '1' }, '', KEYS, 'clearKey', /neither/],
    [{ clearKey: 'ok' }, '', KEYS, 'clearKey', /neither/],
    [{}, '', keysNamed('ok'), 'chip', /no digit keys/],
    [{}, '1; 19', keysNamed('1', 'ok'), 'codes', /no key/],
  ])
    it(`refuse ${JSON.stringify([stored, codes])}`, () =>
      assertRefused(() => readCodeSettings(stored, codes, keys), property, wording));

  it('need an enter key unless every code has the length', () => {
    const read = (length, codes) => readCodeSettings({ length }, codes, keysNamed('1', '2'));
    const noEnterKey = (error) => error.details.property === 'enterKey';
    assert.equal(read('2', '11; 12').length, 2);
    assert.throws(() => read(2, '11; 2'), noEnterKey);
    assert.throws(() => read(0, '11'), noEnterKey);
  });

  it('leave the codes unread when the flow checks', () => {
    assert.deepEqual(readCodeSettings({ check: 'flow' }, 'x', KEYS).codes, []);
  });

  it('say when codes are missing', () => {
    const errorOf = (check, codes, hasHadCodes) =>
      missingCodesError(readCodeSettings({ check }, codes, KEYS), hasHadCodes);
    assert.match(
      errorOf('codes', '', false).message,
      /set to check codes, so every entry is refused/,
    );
    assert.match(errorOf(undefined, '', true).message, /has had some/);
    assert.deepEqual(
      [errorOf(undefined, '', false), errorOf('flow', '', true), errorOf('codes', '1', true)],
      [undefined, undefined, undefined],
    );
  });
});
