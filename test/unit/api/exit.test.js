const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { ROOT } = require('../../../scripts/user-folder');

/** Runs a program that starts a long pulse and then does `ending`. It prints each level of the strike. */
function run(ending, setUp = '') {
  const script = `
    const { PinLevelChip } = require('./dist/lib/protocols/serial/pin-level-chip');
    const { setPin } = PinLevelChip.prototype;
    let last = 0;
    PinLevelChip.prototype.setPin = function (...args) {
      setPin.apply(this, args);
      const level = args[0] === 'enablePin' ? this.outputs().ports.P1 ?? 0 : last;
      if (level !== last) require('node:fs').writeSync(1, String(level));
      last = level;
    };
    ${setUp}
    const panel = require('.').openBus().openPanel({ keyRows: 1, ports: [{ port: 'P1', mode: 'gpo' }] });
    panel.setPort('P1', true, { pulse: 60 }).then(() => { ${ending} });`;
  const { stdout, status, signal } = spawnSync(process.execPath, ['-e', script], {
    cwd: ROOT,
    encoding: 'utf8',
    timeout: 15000,
    killSignal: 'SIGKILL',
  });
  return [stdout, signal ?? status];
}

describe('a program that ends in mid-pulse switches the port off, and ends as it would have', () => {
  const raise = (signal) => `process.kill(process.pid, '${signal}');`;
  const raisesAgainIfAlone = `const own = () => {
      if (process.listenerCount('SIGINT') === 1) { process.off('SIGINT', own); ${raise('SIGINT')} }
    };
    process.on('SIGINT', own);`;

  for (const [how, ending, setUp, outcome] of [
    ['process.exit()', 'process.exit(3);', '', 3],
    ['Ctrl-C', raise('SIGINT'), '', 'SIGINT'],
    ['SIGTERM', raise('SIGTERM'), '', 'SIGTERM'],
    [
      'a throwing listener',
      "panel.onKey(() => { throw new Error('oops'); }); panel.simulator.press(26);",
      '',
      1,
    ],
    [
      'its own handler for Ctrl-C',
      raise('SIGINT'),
      "process.once('SIGINT', () => setTimeout(() => process.exit(7), 50));",
      7,
    ],
    ['a handler that raises the signal again', raise('SIGINT'), raisesAgainIfAlone, 'SIGINT'],
  ]) {
    it(`by ${how}`, () => assert.deepEqual(run(ending, setUp), ['10', outcome]));
  }

  it('and listens to no signal once the pulse is over', () => {
    const ending =
      "panel.setPort('P1', false).then(() => setTimeout(() => process.exit(process.listenerCount('SIGINT')), 50));";
    assert.deepEqual(run(ending), ['10', 0]);
  });
});

describe('a program with a memory file', () => {
  const runWith = (memoryFile) =>
    spawnSync(
      process.execPath,
      [
        '-e',
        `const { openBus } = require(${JSON.stringify(require.resolve('../../..'))});
        const panel = openBus({ memoryFile: process.argv[1] }).openPanel({ refreshSeconds: 0 });
        panel.rememberContrast();
        panel.setContrast(0);`,
        memoryFile,
      ],
      { timeout: 15000 },
    );

  it('has its last change written as it ends, and ends although the file cannot be written', () => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-exit-'));
    const statuses = ['memory.json', 'missing/memory.json'].map(
      (name) => runWith(path.join(folder, name)).status,
    );
    const { values } = JSON.parse(fs.readFileSync(path.join(folder, 'memory.json')));
    fs.rmSync(folder, { recursive: true });
    assert.deepEqual([statuses, Object.values(values)], [[0, 0], [0]]);
  });
});
