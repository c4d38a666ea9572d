const assert = require('node:assert/strict');
const { setTimeout: sleep } = require('node:timers/promises');

/** Repeats `check` until it stops throwing. The limit only ends a test that has failed. */
async function eventually(check, limitMs = 15000) {
  for (const endMs = Date.now() + limitMs; ; await sleep(15)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > endMs) throw error;
    }
  }
}

const becomes = (read, expected) =>
  eventually(async () => assert.deepEqual(await read(), expected));

module.exports = { becomes, eventually, sleep };
