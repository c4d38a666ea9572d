const assert = require('node:assert/strict');
const { volatileMemory } = require('../../../dist/lib/memory/memory');
const {
  Claims,
  clockClaim,
  keyClaim,
  keypadClaims,
  portClaim,
} = require('../../../dist/lib/panel/claims');

const [UP, DOWN, OK] = ['up', 'down', 'ok'].map(keyClaim);
const BOILER = portClaim({ name: 'boiler', spec: { name: 'P2' } });

describe('claims', () => {
  let memory, claims, awaitedIds, areStarting;
  const restart = () => (claims = new Claims(memory, 'holder chip '));
  beforeEach(() => {
    memory = volatileMemory();
    awaitedIds = [];
    areStarting = false;
    restart();
  });
  const rivals = { areStarting: () => areStarting, mayReturn: (id) => awaitedIds.includes(id) };

  function claimant(id, more = { rivals }) {
    const releases = [];
    return {
      id,
      ...more,
      onClose: (release) => releases.push(release),
      close: () => releases.splice(0).forEach((release) => release()),
    };
  }

  /** 'granted', or the holder that the refusal names. */
  function answerTo(who, wanted, how = 'take') {
    try {
      claims[how](typeof who === 'string' ? claimant(who) : who, wanted);
      return 'granted';
    } catch (error) {
      return error.details.clash.holderId;
    }
  }

  for (const [held, wanted, message, property, clash] of [
    [[UP], UP, /the key "up"/, 'openKey', { kind: 'key', subject: 'up' }],
    [keypadClaims(['1']), keyClaim('1'), /digit keys/, 'chip', { kind: 'digitKeys' }],
    [keypadClaims(['1']), keypadClaims(['2'])[0], /digit keys/, 'chip', { kind: 'digitKeys' }],
    [
      [clockClaim('main')],
      clockClaim('main'),
      /"main" has a clock/,
      'field',
      { kind: 'clock', subject: 'main' },
    ],
    [[BOILER], BOILER, /the port "boiler"/, 'port', { kind: 'port', subject: 'boiler' }],
  ]) {
    it(`give "${wanted.name}" to one feature at a time`, () => {
      const first = claimant('first');
      claims.take(first, held);
      assert.throws(() => claims.take(claimant('second'), [OK, wanted]), {
        code: 'BAD_SETTING',
        message,
        details: { property, clash: { ...clash, holderId: 'first' } },
      });
      assert.deepEqual(claims.held, held);
      first.close();
      assert.equal(answerTo('third', [OK, wanted]), 'granted');
    });
  }

  it('tell keys, fields and ports of one name apart', () => {
    const all = [keyClaim('P2'), keyClaim('keypad'), clockClaim('P2'), clockClaim('main'), BOILER];
    for (const claim of [...all, ...keypadClaims([])])
      assert.equal(answerTo(claim.name, [claim]), 'granted');
  });

  it('wait after a restart for the one that had a thing, as long as it may return', () => {
    answerTo('original', [UP]);
    restart();
    awaitedIds = ['original', undefined];
    assert.deepEqual([answerTo('copy', [UP]), answerTo('other', [OK])], ['original', 'granted']);
    assert.equal(answerTo('original', [UP]), 'granted');
    restart();
    awaitedIds = [];
    assert.deepEqual([answerTo('copy', [UP]), claims.lastHolderOf(UP)], ['granted', 'copy']);
  });

  it('count the holders that 0.3 stored', () => {
    memory.set('holder chip keypad', 'code');
    memory.set('holder chip P2', 'thermostat');
    awaitedIds = ['code', 'thermostat'];
    assert.deepEqual(
      [answerTo('copy', keypadClaims(['1'])), answerTo('copy', [BOILER])],
      ['code', 'thermostat'],
    );
  });

  it('let two features swap their keys, and one keep what it still asks for', () => {
    answerTo('a', [UP, OK]);
    answerTo('b', [DOWN]);
    memory.set('holder other key up', 'a');
    restart();
    awaitedIds = ['a', 'b'];
    const answers = [answerTo('a', [DOWN, OK]), answerTo('copy', [OK]), answerTo('b', [UP])];
    assert.deepEqual([...answers, answerTo('a', [DOWN, OK])], ['b', 'a', 'granted', 'granted']);
    assert.equal(memory.get('holder other key up'), 'a');
  });

  it('give a feature that cannot do its job only what the others have left', () => {
    answerTo('shut', [UP]);
    restart();
    areStarting = true;
    assert.equal(answerTo('shut', [UP], 'takeIfUnwanted'), undefined);
    areStarting = false;
    assert.equal(answerTo('shut', [UP], 'takeIfUnwanted'), 'granted');
    assert.deepEqual([answerTo('late', [UP]), memory.keys()], ['shut', []]);
  });

  it('go to the first that asks in a program, which stores nothing for them', () => {
    memory.set('holder chip key up', 'node');
    assert.equal(answerTo(claimant('first', {}), [UP, OK]), 'granted');
    assert.equal(answerTo(claimant('second', {}), [DOWN], 'takeIfUnwanted'), 'granted');
    assert.deepEqual(memory.keys(), ['holder chip key up']);
  });
});
