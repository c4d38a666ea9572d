const assert = require('node:assert/strict');
const { LateValues } = require('../../dist/nodes/runtime/value-source');

describe('values from a slow store', () => {
  it('are handed on in the order of their messages, failures too, before the node closes', () => {
    const [answers, taken] = [[], []];
    const values = new LateValues((_msg, answer) => answers.push(answer));
    for (const topic of 'abc') {
      values.request({ topic }, (valueOf) => {
        try {
          taken.push(`${topic} ${valueOf()}`);
        } catch (error) {
          taken.push(`${topic} ${error.code}`);
        }
      });
    }
    answers[2](null, 3);
    values.close(() => taken.push('closed'));
    answers[1](new Error('down'));
    assert.deepEqual(taken, []);
    answers[0](null, 1);
    assert.deepEqual(taken, ['a 1', 'b BAD_PAYLOAD', 'c 3', 'closed']);
  });
});
