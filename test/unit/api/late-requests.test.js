const assert = require('node:assert/strict');
const sinon = require('sinon');
const { openBus } = require('../../../dist/lib');
const { systemClock } = require('../../../dist/lib/base/system-clock');
const { LAYOUTS } = require('../../support/glass');

describe("a program that stalls on its way from a menu's action to a port", () => {
  let panel;
  beforeEach(() => (panel = openBus().openPanel(LAYOUTS[0].chip)));
  afterEach(() => {
    sinon.restore();
    panel.close();
  });

  function runAction(listener) {
    const menu = panel.menu({ items: [{ topic: 'door', type: 'action' }] }, listener);
    menu.action('open');
    menu.action('ok');
  }

  function stall() {
    const laterMs = systemClock.monotonicMs() + 2001;
    sinon.stub(systemClock, 'monotonicMs').returns(laterMs);
  }

  it('is refused in the listener', async () => {
    const light = panel.light({ port: 'relay' });
    const outcomes = await new Promise((resolve) =>
      runAction(() => {
        stall();
        resolve(Promise.allSettled([panel.setPort('relay', true), light.set(true)]));
      }),
    );
    assert.deepEqual(
      outcomes.map(({ reason }) => reason?.code),
      ['TOO_LATE', 'TOO_LATE'],
    );
  });

  it('is refused after awaiting the answer', async () => {
    await new Promise((resolve) => setImmediate(() => runAction(resolve)));
    await Promise.resolve();
    stall();
    await assert.rejects(panel.setPort('relay', true), { code: 'TOO_LATE' });
  });

  it('may switch it on for another reason in the very next callback', async () => {
    const level = await new Promise((resolve) => {
      setImmediate(() => runAction(stall));
      setImmediate(() => resolve(panel.setPort('relay', true)));
    });
    assert.equal(level, 100);
  });
});
