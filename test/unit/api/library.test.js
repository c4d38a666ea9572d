const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const library = require('../../..');
const { ROOT, linkPackage } = require('../../../scripts/user-folder');
const { LAYOUTS, readField } = require('../../support/glass');
const { becomes } = require('../../support/wait');

describe('the library', () => {
  it('exports only what it promises', () =>
    assert.deepEqual(Object.keys(library).sort(), [
      'LcdError',
      'importPinTable',
      'openBus',
      'presetGlass',
    ]));

  it('runs the script in its documentation, which ends by itself and loads no Node-RED', () => {
    const [, script] = /```js\n(.*?)```/s.exec(
      fs.readFileSync(path.join(ROOT, 'docs/library.md'), 'utf8'),
    );
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-library-'));
    linkPackage(folder);
    const spy = `const { close } = panel; panel.close = () => { console.log(panel.simulator.litSegments().length); close(); };
      process.on('exit', () => console.log(Object.keys(require.cache).some((file) => /node_modules.@?node-red/.test(file))));`;
    try {
      // "21.5" is 5 + 2 + 1 + 5 segments.
      assert.equal(
        execFileSync(process.execPath, ['-e', script + spy], {
          cwd: folder,
          encoding: 'utf8',
          timeout: 15000,
        }),
        'up was pressed\n13\nfalse\n',
      );
    } finally {
      fs.rmSync(folder, { recursive: true });
    }
  });

  it('tells a listener of a fault once', async () => {
    const panel = library
      .openBus({ transport: 'spi', spiBus: 9999 })
      .openPanel({ model: 'BU9798KV' });
    const faults = [];
    panel.onFault((fault) => faults.push(fault.code));
    for (const value of [true, false]) await assert.rejects(panel.show({ 'SEG0/COM0': value }));
    panel.close();
    assert.match(faults.join(), /^(NO_SPI|NO_NATIVE_MODULE)$/);
  });

  it('does all that the nodes do', async () => {
    const { chip } = LAYOUTS[1];
    const panel = library.openBus().openPanel(chip);
    const read = (field) => readField(chip.glass.fields[field], panel.simulator.litSegments());
    try {
      await Promise.all([panel.show(7, { zeroPad: true }), panel.show(true, { field: 'heat' })]);
      assert.deepEqual([read('main'), read('heat')], ['0007', true]);
      assert.equal(await panel.setPort('backlight', 50, { gamma: 2, transition: 0.05 }), 50);
      assert.deepEqual(
        [panel.simulator.ports().P1, await panel.setContrast('down')],
        [0.25, { step: 5, volts: 4.375, percent: 91 }],
      );
      await panel.action('clear');
      assert.equal(read('main'), '    ');
      await assert.rejects(
        panel.show(1, { field: 'nope' }),
        (error) => error instanceof library.LcdError && error.code === 'UNKNOWN_FIELD',
      );
      const events = [];
      panel.onKey(({ event, name }) => events.push(`${event} ${name}`), {
        events: ['hold'],
        holdMs: 50,
      });
      panel.simulator.press(18);
      await becomes(() => events, ['hold KD18']);
      assert.deepEqual([panel.fault, panel.simulator.violations()], [undefined, []]);
    } finally {
      panel.close();
    }
    await assert.rejects(panel.show('A LONG TEXT'), { code: 'CLOSED' });
  });
});
