// Joins the compiled modules into one file, because opening a hundred small ones is most of what
// loading the package would cost. The three entry points become stubs that ask that file.
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');

function writeBundle() {
  const files = fs.readdirSync('dist', { recursive: true }).filter((file) => file.endsWith('.js'));
  // Each module still runs only when it is first asked for.
  const loaders = files.map(
    (file) =>
      `'${file.replace(/\.js$/, '').replaceAll(path.sep, '/')}': () => require(${JSON.stringify(`./${file}`)})`,
  );
  esbuild.buildSync({
    stdin: {
      contents: `const loaders = { ${loaders.join(',\n')} };\nexports.load = (name) => loaders[name]();`,
      resolveDir: path.resolve('dist'),
    },
    outfile: 'dist/bundle.js',
    bundle: true,
    platform: 'node',
    packages: 'external',
    sourcemap: true,
    target: 'node20',
  });
}

function writeStub(name, code) {
  const bundle = path.posix.relative(path.posix.dirname(name), 'bundle');
  fs.writeFileSync(`dist/${name}.js`, `const { load } = require('${bundle}');\n${code}\n`);
  fs.rmSync(`dist/${name}.js.map`, { force: true });
}

function buildRuntime(nodeFolders) {
  writeBundle();
  // Spelt out, so that an ES module can import them by name.
  const exported = Object.keys(require('../dist/bundle').load('lib/index'));
  writeStub(
    'lib/index',
    exported.map((name) => `exports.${name} = load('lib/index').${name};`).join('\n'),
  );
  writeStub('nodes/sidebar/plugin', "module.exports = load('nodes/sidebar/plugin');");
  const nodes = nodeFolders.map((folder) => `load('nodes/${folder}/index')`).join(', ');
  writeStub('nodes/rohm-lcd', `module.exports = load('nodes/register').registrarOf([${nodes}]);`);
}

module.exports = { buildRuntime };
