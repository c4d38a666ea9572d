const { setImmediate: nextTurn } = require('node:timers/promises');
const { ChipPanel } = require('../../dist/lib/assembly/chip-panel');
const { planPanel } = require('../../dist/lib/assembly/plan');
const { homeOf } = require('../../test/support/rig');
const { BOARD_PARTS } = require('../support/boards');
const { bitBangedTransport, blockingI2cTransport, busOn } = require('../support/null-bus');
const { median, quantile, report } = require('../support/report');

/** A Raspberry Pi's speed as it comes. */
const I2C_HZ = 100_000;
const TARGET_MS = 2.5;
const ROUNDS = 200;
const WARM_UP_ROUNDS = 20;
/** More than any start-up has transactions. */
const TURNS_PER_ROUND = 8;

function timeOf(action) {
  const startMs = performance.now();
  action();
  return performance.now() - startMs;
}

/** A reset is the most that is ever sent at once. Key reads go on meanwhile. */
async function longestTurnOfReset(panel) {
  let longestMs = 0;
  panel.chip.connection.driver.reset();
  for (let turn = 0; turn < TURNS_PER_ROUND; turn++) {
    const startMs = performance.now();
    await nextTurn();
    longestMs = Math.max(longestMs, performance.now() - startMs);
  }
  return longestMs;
}

async function measure(name, chip) {
  const isI2c = planPanel(chip).settings.i2cAddress !== undefined;
  const bus = busOn(isI2c ? blockingI2cTransport(I2C_HZ) : bitBangedTransport());
  const plan = planPanel({ ...chip, enablePin: isI2c ? '' : 0, refreshSeconds: 0 });
  const panel = new ChipPanel(bus, plan, homeOf());
  const turnsMs = [];
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++)
    turnsMs.push(await longestTurnOfReset(panel));
  turnsMs.splice(0, WARM_UP_ROUNDS);

  const { channel } = panel.chip.connection;
  const [{ bytes }] = channel.trace
    .list()
    .sort((one, other) => other.bytes.length - one.bytes.length);
  const singlesMs = turnsMs.map(() => timeOf(() => channel.write(bytes)));
  const speedHz = isI2c ? I2C_HZ : channel.timing.speedHz;
  if (panel.fault) throw panel.fault;
  panel.close('hold');
  const tailMs = quantile(turnsMs, 0.95);
  report(
    `Longest hold, ${name} at ${speedHz / 1000} kHz`,
    `${median(turnsMs).toFixed(2)} ms; 95% within ${tailMs.toFixed(2)}`,
    `One transaction, ${median(singlesMs).toFixed(2)} ms`,
    `Under ${TARGET_MS} ms`,
    tailMs < TARGET_MS,
  );
}

async function main() {
  for (const [name, chip] of Object.entries(BOARD_PARTS)) await measure(name, chip);
}

main();
