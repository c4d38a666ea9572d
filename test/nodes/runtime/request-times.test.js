const assert = require('node:assert/strict');
const { RequestTimes } = require('../../../dist/nodes/runtime/request-times');
const { ManualClock } = require('../../support/manual-clock');

describe("a request's time", () => {
  const message = { _msgid: 'door' };
  let clock, times;
  beforeEach(() => {
    clock = new ManualClock();
    times = new RequestTimes(clock);
    times.note('door', -30);
  });

  it('goes with its own message and with no other', () => {
    assert.deepEqual([times.of({ ...message }), times.of({ _msgid: 'lamp' })], [-30, undefined]);
  });

  it('is forgotten after a tenth of a second in which the process ran', () => {
    clock.advance(99);
    assert.equal(times.of(message), -30);
    clock.advance(1);
    assert.equal(times.of(message), undefined);
  });

  it('lasts through one stall after another', () => {
    for (const stallMs of [201, 3000]) {
      clock.block(stallMs);
      clock.advance(0);
      assert.equal(times.of(message), -30);
    }
    clock.block(200);
    clock.advance(0);
    assert.equal(times.of(message), undefined);
  });

  it('is that of the later request, where two come from one message', () => {
    clock.advance(60);
    times.note('door', 50);
    clock.advance(99);
    assert.equal(times.of(message), 50);
  });
});
