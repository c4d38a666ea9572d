const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const vm = require('node:vm');
const { ROOT } = require('../../scripts/user-folder');
const { Editor } = require('../support/editor');
const { NodeRed } = require('../support/node-red');
const { installNodeRed5, npm } = require('../support/npm');
const { FLOW_NODES, NODES } = require('../support/properties');
const { thermostatWithKeys } = require('../support/thermostat-with-keys');
const { becomes } = require('../support/wait');

const manifest = require('../../package.json');

const TYPES = NODES.map((node) => `rohm-lcd-${node}`);

describe('the package', () => {
  let scratch, tarball, platforms, npm12Folder;

  function emptyFolder(name) {
    const folder = path.join(scratch, name.replace(/\W+/g, '-'));
    fs.mkdirSync(folder);
    fs.writeFileSync(path.join(folder, 'package.json'), '{ "private": true }');
    return folder;
  }

  before(() => {
    scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-package-'));
    npm(['pack', '--pack-destination', scratch], ROOT);
    tarball = path.join(scratch, fs.readdirSync(scratch)[0]);
    const nodeRed5 = installNodeRed5(emptyFolder('tools'));
    const newestNpm = emptyFolder('newest npm');
    npm(['install', '--ignore-scripts', 'npm@12'], newestNpm);
    npm12Folder = path.join(newestNpm, 'node_modules/.bin');
    const node22 = path.join(nodeRed5.node, '..', '..');
    platforms = {
      4: {},
      5: {
        ...nodeRed5,
        env: {
          PATH: `${node22}/bin${path.delimiter}${process.env.PATH}`,
          npm_config_nodedir: node22,
        },
      },
    };
  });
  after(() => fs.rmSync(scratch, { recursive: true }));

  async function runsThermostat(server, screenshot) {
    const editor = await Editor.open(server);
    const { page } = editor;
    try {
      await becomes(() => editor.read('setpoint'), '21.0');
      await page.locator('.rohm-sidebar').getByRole('button', { name: 'up', exact: true }).click();
      await becomes(() => editor.read('setpoint'), '21.5');
      for (const node of FLOW_NODES)
        assert.match(
          await (await server.request(`icons/${manifest.name}/rohm-lcd-${node}.svg`)).text(),
          /^<svg.*#fff/,
        );
      for (const type of TYPES)
        assert.match(
          await page.locator(`script[data-help-name="${type}"]`).textContent(),
          /<h3>Details/,
        );
      await editor.edit('thermostat-chip');
      await editor.click('Designer…');
      await editor.tray.getByText('Custom glyphs').waitFor();
      await editor.screenshot(screenshot);
    } finally {
      await editor.close();
    }
    // Telling a deploy from a stop rests on the runtime's events, which could differ by version.
    await server.pressUntil('thermostat-chip', 'lighter', async () =>
      assert.ok((await server.chip()).live.driveVolts < 5),
    );
    await server.deploy(thermostatWithKeys());
    assert.ok((await server.chip()).live.driveVolts < 5);
    assert.deepEqual(server.complaints, []);
    await server.json('flows/state', { state: 'stop' });
    await becomes(() => server.json('rohm-lcd/chips'), []);
  }

  for (const [major, nodeMajor] of [
    [4, 20],
    [5, 22],
  ]) {
    for (const [way, source, flags] of [
      ['the tarball', () => tarball, []],
      [
        'the tarball with no scripts',
        () => tarball,
        ['--omit=dev', '--engine-strict', '--ignore-scripts'],
      ],
      ['a git URL', () => `git+${pathToFileURL(ROOT)}`, []],
    ]) {
      it(`installs from ${way} and runs the thermostat, on Node-RED ${major} with Node ${nodeMajor}`, async () => {
        const userDir = emptyFolder(`${way} ${major}`);
        npm(['install', ...flags, source()], userDir, platforms[major].env);
        const settings = { runtimeState: { enabled: true } };
        const server = await NodeRed.start({
          ...platforms[major],
          userDir,
          settings,
          flows: thermostatWithKeys(),
        });
        try {
          assert.match(
            server.log,
            new RegExp(`Node-RED version: v${major}\\..*Node.js +version: v${nodeMajor}\\.`, 's'),
          );
          await runsThermostat(server, `node-red-${major}`);
        } finally {
          await server.stop();
        }
      });
    }
  }

  it('installs with npm 12, where the remedy in its error builds the native modules', () => {
    const { node, env } = platforms[5];
    const userDir = emptyFolder('npm 12');
    const npm12 = (command) =>
      npm(
        command.split(' '),
        userDir,
        { ...env, PATH: `${npm12Folder}${path.delimiter}${env.PATH}` },
        [],
      );
    const problemWith = (name) =>
      execFileSync(
        node,
        [
          '-e',
          `
      const { linuxHost, loadNative } = require('${manifest.name}/dist/lib/transport/host');
      try { loadNative(linuxHost, '${name}'); } catch (error) { console.log(error.message); }`,
        ],
        { cwd: userDir, encoding: 'utf8' },
      );
    assert.match(npm12('--version'), /^12\./);
    npm12(`install ${tarball}`);
    assert.equal(problemWith('koffi'), '');
    for (const name of ['spi-device', 'onoff']) {
      const [, ...commands] = /npm 12.*"npm (.*) && npm (.*)"/.exec(problemWith(name));
      commands.forEach(npm12);
      assert.equal(problemWith(name), '');
    }
  });

  it("meets the flow library's scorecard", () => {
    const packed = (file) =>
      execFileSync('tar', ['-xOf', tarball, `package/${file}`], { encoding: 'utf8' });
    assert.match(manifest.name, /^@[\w-]+\//);
    assert.deepEqual(
      [
        manifest.license,
        /^MIT License/.test(packed('LICENSE')),
        manifest.keywords.includes('node-red'),
      ],
      ['MIT', true, true],
    );
    assert.ok(manifest['node-red'].version && manifest.engines.node);
    assert.ok(
      Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }).length <= 6,
    );
    const examples = packed('examples');
    for (const node of FLOW_NODES) assert.ok(examples.includes(`"rohm-lcd-${node}"`), node);
    const page = packed(manifest['node-red'].nodes['rohm-lcd'].replace(/js$/, 'html'));
    assert.deepEqual(
      [
        ...page.matchAll(
          /<script type="text\/javascript">\s*RED\.nodes\.registerType\('([\w-]+)', \{/g,
        ),
      ].map((match) => match[1]),
      TYPES,
    );
  });

  it("has every node found by the flow library's own parser", () => {
    const folder = emptyFolder('parser');
    npm(['install', '--ignore-scripts', 'acorn', 'acorn-walk'], folder);
    const archive = path.join(folder, npm(['pack', 'node-red-dev'], folder).trim());
    const source = execFileSync('tar', ['-xOf', archive, 'package/src/libs/checknodes.js'], {
      encoding: 'utf8',
    });
    // The parser is not exported, and the other imports of its module are for the network.
    const requireParsers = (name) =>
      /^(acorn|fs$|util$)/.test(name) ? require(require.resolve(name, { paths: [folder] })) : {};
    const parse = vm.runInNewContext(`${source}\n;getNodeDefinitions`, {
      require: requireParsers,
      module: {},
    });
    const found = parse(path.join(ROOT, 'dist/nodes/rohm-lcd.html'));
    assert.deepEqual(Object.keys(found), TYPES);
    const { category, inputs, icon, defaults } = found['rohm-lcd-display'];
    assert.deepEqual(
      [category, inputs, icon, 'decimals' in defaults],
      ['LCD', 1, 'rohm-lcd-display.svg', true],
    );
  });

  it('has types that a strict TypeScript program can use', () => {
    const folder = emptyFolder('typed');
    npm(['install', '--ignore-scripts', tarball], folder);
    fs.writeFileSync(
      path.join(folder, 'use.mts'),
      `import { importPinTable, openBus } from '${manifest.name}';
      const { glass } = importPinTable('', { model: 'BU9798KV' });
      const level: number = await openBus().openPanel({ glass }).setPort('LED1', 'on');`,
    );
    const tsc = [
      require.resolve('typescript/bin/tsc'),
      '--strict',
      '--noEmit',
      '--module',
      'node16',
      '--target',
      'es2022',
      'use.mts',
    ];
    assert.equal(execFileSync(process.execPath, tsc, { cwd: folder, encoding: 'utf8' }), '');
  });
});
