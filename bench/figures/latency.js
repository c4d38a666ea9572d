const { createHook, executionAsyncId } = require('node:async_hooks');
const { registry } = require('../../dist/nodes/runtime/deploy/registry');
const { panelFlow, whenDone, withNodeRed } = require('../support/node-red');
const { busOn, nullTransport } = require('../support/null-bus');
const { median, report } = require('../support/report');

let latchedMs;
registry.claimBus = () => busOn(nullTransport(() => (latchedMs = performance.now())));

withNodeRed(panelFlow(), async ({ node, panel }) => {
  async function microseconds(id, payload) {
    const done = whenDone(node(id), 1);
    const startMs = performance.now();
    node(`to-${id}`).send({ payload });
    const doneMs = await done;
    return 1000 * ((id === 'display' ? latchedMs : doneMs) - startMs);
  }
  const times = { display: [], change: [] };
  for (let payload = 0; payload < 10000; payload++)
    for (const id of ['display', 'change']) times[id].push(await microseconds(id, payload));

  // Follows the chain of callbacks from the message to the latch.
  const chains = new Map();
  const hook = createHook({
    init: (id, type) => chains.set(id, [...(chains.get(executionAsyncId()) ?? []), type]),
  }).enable();
  let chain;
  const stop = panel.chip.outputsChanged.listen(() => (chain = chains.get(executionAsyncId())));
  await microseconds('display', 1234);
  stop();
  hook.disable();
  const timers = chain.filter((type) => type === 'Timeout').length;
  report(
    'One message to its last latch',
    `${median(times.display).toFixed(1)} µs, ${timers} timers`,
    `Change node ${median(times.change).toFixed(1)} µs`,
    'No timer',
    timers === 0,
  );
});
