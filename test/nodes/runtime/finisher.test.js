const assert = require('node:assert/strict');
const { Finisher } = require('../../../dist/nodes/runtime/finisher');

describe('messages that wait for a write', () => {
  it('are each done once, in order and with their own outcome, while more keep coming', () => {
    const [waiters, told] = [[], []];
    const screen = { flush: (waiter) => waiters.push(waiter) };
    const reportQuietly = (error, { payload }) =>
      error === 'quiet' && told.push(`${payload} quiet`);
    const finisher = new Finisher({}, reportQuietly);
    const send = (payload) =>
      finisher.finishAfterWrite(screen, { payload }, (error) => told.push(`${payload} ${error}`));
    const write = (error) => waiters.shift()(error);
    send(1);
    send(2);
    write('ok');
    send(3);
    write('failed');
    send(4);
    write('quiet');
    write('ok');
    send(5);
    write('ok');
    assert.deepEqual(told, ['1 ok', '2 failed', '3 quiet', '4 ok', '5 ok']);
  });
});
