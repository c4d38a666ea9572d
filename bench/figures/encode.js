const path = require('node:path');
const { presetGlass } = require('../..');
const { attachDisplay } = require('../../dist/lib/features/display/attach');
const { ChipPanel } = require('../../dist/lib/assembly/chip-panel');
const { planPanel } = require('../../dist/lib/assembly/plan');
const { familiesWith } = require('../../test/support/models');
const { homeOf, hostOn } = require('../../test/support/rig');
const { BOARD_PARTS } = require('../support/boards');
const { busOn, nullTransport } = require('../support/null-bus');
const { inFreshProcess, report } = require('../support/report');

const CALLS = 200000;
const VALUES = {
  whole: Array.from({ length: 9000 }, (_, index) => 1000 + ((index * 7919) % 9000)),
  decimal: Array.from({ length: 9000 }, (_, index) => (1000 + ((index * 7919) % 9000)) / 100),
};

/** `name` is a model, or one of the parts that come on boards. */
function ours(name) {
  const chip = BOARD_PARTS[name] ?? { model: name, glass: presetGlass('plain-4', { model: name }) };
  const panel = new ChipPanel(
    busOn(nullTransport()),
    planPanel({ ...chip, keyRows: 0, refreshSeconds: 0 }),
    homeOf(),
  );
  const display = attachDisplay(hostOn(panel, 'bench'));
  const message = {};
  return (value) => {
    display.show('main', value, message);
    panel.chip.connection.driver.flushNow();
  };
}

function johnnyFive() {
  const five = require('johnny-five');
  const io = new (require('mock-firmata').Firmata)();
  Object.assign(io, { i2cConfig() {}, i2cWrite() {} });
  const board = new five.Board({ io, repl: false, debug: false, sigint: false });
  io.emit('connect');
  io.emit('ready');
  // Its quickest controller: the default one shifts each bit out through the mock.
  const digits = new five.Led.Digits({ controller: 'HT16K33', board });
  return (value) => digits.print(value);
}

function thingsSdk() {
  // It ships as ES modules for a bundler.
  const entryPoints = [
    path.join(path.dirname(require.resolve('@thingssdk/ht16k33')), 'espruino.js'),
  ];
  const [{ text }] = require('esbuild').buildSync({
    entryPoints,
    bundle: true,
    format: 'cjs',
    write: false,
  }).outputFiles;
  const bundled = { exports: {} };
  new Function('module', text)(bundled);
  const display = bundled.exports.connect7SegmentDisplay({
    i2cInterface: { setup() {}, writeTo() {} },
  });
  return (value) => display.render(value);
}

function microsecondsPerCall(show, values) {
  const rounds = Array.from({ length: 25 }, () => {
    const startMs = performance.now();
    for (let call = 0; call < CALLS; call++) show(values[call % values.length]);
    return (1000 * (performance.now() - startMs)) / CALLS;
  });
  // Whatever else the machine does can only add time.
  return Math.min(...rounds);
}

const [subject, kind] = process.argv.slice(2);
if (subject) {
  console.log(
    microsecondsPerCall({ johnnyFive, thingsSdk }[subject]?.() ?? ours(subject), VALUES[kind]),
  );
  // johnny-five's board keeps timers running.
  process.exit();
}
for (const [values, example] of [
  ['whole', '1234'],
  ['decimal', '12.34'],
]) {
  const [five, things] = ['johnnyFive', 'thingsSdk'].map((peer) =>
    inFreshProcess(__filename, peer, values),
  );
  for (const model of familiesWith(({ contrast }) => contrast)) {
    const own = inFreshProcess(__filename, model, values);
    report(
      `A value like ${example} to frames, ${model}`,
      `${own.toFixed(2)} µs`,
      `johnny-five ${five.toFixed(2)} µs, ht16k33 ${things.toFixed(2)} µs`,
      'Under johnny-five',
      own < five,
    );
  }
}
