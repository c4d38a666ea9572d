const { setImmediate: nextTurn } = require('node:timers/promises');
const { ChipPanel } = require('../../dist/lib/assembly/chip-panel');
const { planPanel } = require('../../dist/lib/assembly/plan');
const { homeOf } = require('../../test/support/rig');
const { bitBangedTransport, busOn } = require('../support/null-bus');
const { median, quantile, report } = require('../support/report');

async function main() {
  const bus = busOn(bitBangedTransport());
  const panels = [0, 1, 2, 3, 4, 5].map(
    (enablePin) => new ChipPanel(bus, planPanel({ enablePin, refreshSeconds: 0 }), homeOf()),
  );
  let writes = 0;
  for (const panel of panels) panel.chip.outputsChanged.listen(() => writes++);

  const [turnsMs, singlesMs] = [[], []];
  let mostWrites = 0;
  for (let round = 0; round < 200; round++) {
    for (const panel of panels) panel.act('refresh');
    for (let turn = 0; turn <= 4 * panels.length; turn++) {
      const startMs = performance.now();
      writes = 0;
      await nextTurn();
      if (writes > 0 && round >= 20) turnsMs.push(performance.now() - startMs);
      mostWrites = Math.max(mostWrites, writes);
    }
    const startMs = performance.now();
    panels[0].chip.connection.channel.write(new Uint8Array(20).fill(0x55));
    singlesMs.push(performance.now() - startMs);
  }
  for (const panel of panels) panel.close('hold');
  report(
    'Longest hold, six chips bit-banged',
    `${mostWrites} transaction: ${median(turnsMs).toFixed(2)} ms, 99% within ${quantile(turnsMs, 0.99).toFixed(2)} ms`,
    `One transaction, ${median(singlesMs).toFixed(2)} ms`,
    'One transaction',
    mostWrites === 1,
  );
}

main();
