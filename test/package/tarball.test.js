const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const os = require('node:os');
const path = require('node:path');
const { name: PACKAGE } = require('../../package.json');
const { ROOT } = require('../../scripts/user-folder');
const { FLOW_NODES, NODES } = require('../support/properties');
const { npm } = require('../support/npm');

const MAX_TARBALL_BYTES = 1_000_000;
const RELEASED_EXPORTS = ['LcdError', 'importPinTable', 'openBus', 'presetGlass'];

describe('the tarball', () => {
  let scratch, tarball, installed, requireAsUser;
  const read = (file) => fs.readFileSync(path.join(installed, file), 'utf8');

  before(() => {
    scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-tarball-'));
    npm(['pack', '--pack-destination', scratch], ROOT);
    tarball = path.join(scratch, fs.readdirSync(scratch)[0]);
    installed = path.join(scratch, 'node_modules', PACKAGE);
    fs.mkdirSync(installed, { recursive: true });
    execFileSync('tar', ['-xf', tarball, '-C', installed, '--strip-components=1']);
    fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(installed, 'node_modules'));
    requireAsUser = createRequire(path.join(scratch, 'program.js'));
  });
  after(() => fs.rmSync(scratch, { recursive: true }));

  it('is under 1 MB', () => {
    const { size } = fs.statSync(tarball);
    assert.ok(size < MAX_TARBALL_BYTES, `${size} bytes`);
  });

  it('has every page and picture that its README refers to', () => {
    const targets = [...read('README.md').matchAll(/\]\(([^)#]+)/g)].map(([, file]) => file);
    assert.ok(targets.includes('docs/images/demo.png'));
    assert.deepEqual(
      targets.filter((file) => !fs.existsSync(path.join(installed, file))),
      [],
    );
  });

  it("has each node's help and icon, and the help needs no picture", () => {
    const help = read('dist/nodes/locales/en-US/rohm-lcd.html');
    for (const node of NODES) assert.ok(help.includes(`data-help-name="rohm-lcd-${node}"`), node);
    for (const node of FLOW_NODES)
      assert.match(read(`dist/nodes/icons/rohm-lcd-${node}.svg`), /^<svg/);
    assert.doesNotMatch(help, /<img/);
  });

  it('has one LcdError class, by whichever path it is asked for', () => {
    const { LcdError } = requireAsUser(PACKAGE);
    for (const file of ['lib', 'lib/index', 'lib/index.js', 'lib/base/errors'])
      assert.equal(requireAsUser(`${PACKAGE}/dist/${file}`).LcdError, LcdError, file);
  });

  it('lets a program reach its manifest, its nodes and its examples', () => {
    assert.equal(requireAsUser(`${PACKAGE}/package.json`).name, PACKAGE);
    assert.equal(typeof requireAsUser(`${PACKAGE}/dist/nodes/rohm-lcd.js`), 'function');
    assert.ok(Array.isArray(requireAsUser(`${PACKAGE}/examples/display.json`)));
  });

  it('can be imported by name and as a whole', () => {
    const names = RELEASED_EXPORTS.join();
    const program = `import lcd, { ${names} } from '${PACKAGE}';
      console.log([${names}, lcd.openBus].every((each) => typeof each === 'function'));`;
    const output = execFileSync(process.execPath, ['--input-type=module', '-e', program], {
      cwd: scratch,
      encoding: 'utf8',
    });
    assert.equal(output, 'true\n');
    // With this mark, a default import that is compiled to CommonJS would be undefined.
    assert.equal(requireAsUser(PACKAGE).__esModule, undefined);
  });
});
