const { setImmediate: nextTurn } = require('node:timers/promises');
const { Panel } = require('../../dist/lib/panel/panel');
const { planPanel } = require('../../dist/lib/panel/plan');
const { BitBangShifter } = require('../../dist/lib/transport/bit-bang');
const { Pins } = require('../../dist/lib/transport/gpio/pins');
const { HardwareTransport } = require('../../dist/lib/transport/hardware');
const { linuxHost } = require('../../dist/lib/transport/host');
const { homeOf } = require('../../test/support/rig');
const { busOn } = require('../support/null-bus');
const { median, quantile, report } = require('../support/report');

async function main() {
  // Lines that cost nothing, so what is timed is the driver keeping to 1 MHz.
  const pins = new Pins(() => ({
    label: 'null',
    lineCount: 16,
    output: () => ({ write() {}, close() {} }),
  }));
  const bus = busOn(
    new HardwareTransport(
      linuxHost,
      new BitBangShifter(linuxHost, pins.output(14, 'SCL', 0), pins.output(15, 'SDI', 0)),
      pins,
    ),
  );
  const panels = [0, 1, 2, 3, 4, 5].map(
    (enablePin) => new Panel(bus, planPanel({ enablePin, refreshSeconds: 0 }), homeOf()),
  );
  let writes = 0;
  for (const panel of panels) panel.outputsChanged.listen(() => writes++);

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
    panels[0].connection.channel.write(new Uint8Array(20).fill(0x55));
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
