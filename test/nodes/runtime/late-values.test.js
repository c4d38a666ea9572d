const assert = require('node:assert/strict');
const { LateValues } = require('../../../dist/nodes/runtime/late-values');
const { ManualClock } = require('../../support/manual-clock');

describe('values from a slow store', () => {
  let clock, answers, taken, values;
  beforeEach(() => {
    clock = new ManualClock();
    answers = [];
    taken = [];
    values = new LateValues((_msg, answer) => answers.push(answer), clock);
  });
  function ask(topics) {
    for (const topic of topics) {
      values.request({ topic }, (valueOf) => {
        try {
          taken.push(`${topic} ${valueOf()}`);
        } catch (error) {
          taken.push(`${topic} ${error.code}`);
        }
      });
    }
  }

  it('are handed on in the order of their messages, failures too, before the node closes', () => {
    ask('abc');
    answers[2](null, 3);
    values.close(() => taken.push('closed'));
    answers[1](new Error('down'));
    assert.deepEqual(taken, []);
    answers[0](null, 1);
    assert.deepEqual(taken, ['a 1', 'b BAD_PAYLOAD', 'c 3', 'closed']);
    assert.equal(clock.timers.size, 0);
  });

  it('wait a second for a lost answer, which then counts for nothing', () => {
    ask('abc');
    answers[1](null, 'off');
    clock.advance(999);
    assert.deepEqual(taken, []);
    clock.advance(1);
    answers[0](null, 'on');
    answers[2](null, 3);
    assert.deepEqual(taken, ['a TOO_LATE', 'b off', 'c 3']);
  });

  it('are given up after half a minute each, so that none pile up', () => {
    ask('a');
    clock.advance(10000);
    ask('b');
    clock.advance(29999);
    assert.deepEqual(taken, ['a TOO_LATE']);
    clock.advance(1);
    assert.deepEqual([taken, clock.timers.size], [['a TOO_LATE', 'b TOO_LATE'], 0]);
  });

  it('hold up a deploy for two seconds at most', () => {
    ask('a');
    values.close(() => taken.push('closed'));
    clock.advance(2000);
    assert.deepEqual(taken, ['a CLOSED', 'closed']);
  });

  it('say when their message came', () => {
    clock.advance(5);
    values.request({}, (_valueOf, cameAtMs) => taken.push(cameAtMs));
    clock.advance(3000);
    answers[0](null, 1);
    assert.deepEqual(taken, [5]);
  });
});
