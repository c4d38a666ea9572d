const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { presetGlass } = require('../../dist');
const { HT1621_6DIGIT } = require('../../dist/lib/boards/ht1621-6digit');
const { ROOT } = require('../../scripts/user-folder');

describe('loading the package', () => {
  it('leaves out the importer and the code that talks to Home Assistant', () => {
    const program = `require('./dist/nodes/rohm-lcd'); require('./dist');
      console.log(Object.keys(require.cache).join('\\n'))`;
    const loaded = execFileSync(process.execPath, ['-e', program], { cwd: ROOT, encoding: 'utf8' });
    assert.match(loaded, /thermostat/);
    assert.doesNotMatch(loaded, /glass.import|papaparse|home-assistant.connection.broker/);
  });

  it('gives the HT1621 module the glass of its preset, with no importer', () => {
    assert.deepEqual(
      HT1621_6DIGIT.settings().glass,
      presetGlass('ht1621-6digit-battery', { model: 'HT1621', commons: 4 }),
    );
  });
});
