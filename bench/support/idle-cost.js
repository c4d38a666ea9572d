const { setTimeout: sleep } = require('node:timers/promises');
const { systemClock } = require('../../dist/lib/base/system-clock');
const { ChipPanel } = require('../../dist/lib/assembly/chip-panel');
const { planPanel } = require('../../dist/lib/assembly/plan');
const { ManualClock } = require('../../test/support/manual-clock');
const { homeOf } = require('../../test/support/rig');
const { busOn } = require('./null-bus');
const { cpuMs, describeRatios, median, report } = require('./report');

const ROUNDS = 18;
const WARM_UP_ROUNDS = 3;
/** V8 takes minutes to compile code that runs so seldom, and a panel idles for months. */
const RUN_IN_MS = 10 * 60_000;
const SETTLE_MS = 200;
const WINDOW_MS = 1500;

/** Returns how to stop it. */
function startTimer(periodMs) {
  const timer = setInterval(() => {}, periodMs);
  return () => clearInterval(timer);
}

/** Returns how to stop it. */
function startPanel(chip, transport) {
  const panel = new ChipPanel(busOn(transport), planPanel(chip), homeOf());
  return () => {
    if (panel.fault) throw panel.fault;
    return panel.close('hold');
  };
}

function runIn(chip, createTransport) {
  const clock = new ManualClock();
  const panel = new ChipPanel(busOn(createTransport(clock), clock), planPanel(chip), homeOf());
  clock.advance(RUN_IN_MS);
  panel.close('hold');
}

async function percentOfCore(stop) {
  await sleep(SETTLE_MS);
  const beforeMs = cpuMs();
  await sleep(WINDOW_MS);
  const usedMs = cpuMs() - beforeMs;
  await stop();
  return (100 * usedMs) / WINDOW_MS;
}

/** What waking up costs wanders with the machine's load, so the panel and a bare timer take turns. */
async function reportIdleCost({ figure, chip, createTransport, pollMs, mostRatio }) {
  const rounds = [];
  runIn(chip, createTransport);
  for (let round = 0; round < ROUNDS; round++) {
    const timer = await percentOfCore(startTimer(pollMs));
    const panel = await percentOfCore(startPanel(chip, createTransport(systemClock)));
    if (round >= WARM_UP_ROUNDS) rounds.push({ timer, panel });
  }
  const shareOf = (name) => `${median(rounds.map((round) => round[name])).toFixed(2)}%`;
  const ratios = rounds.map(({ timer, panel }) => panel / timer);
  report(
    figure,
    `${shareOf('panel')} of a core, ${describeRatios(ratios)}`,
    `A bare timer of ${pollMs} ms, ${shareOf('timer')}`,
    `${mostRatio}×`,
    median(ratios) <= mostRatio,
  );
}

module.exports = { reportIdleCost };
