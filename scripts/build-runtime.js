// Compiles lib/ and nodes/ into dist/, one module for each source file, and writes the entry points.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

/** In dist/, so that deleting that folder also makes tsc forget what it has compiled. */
const COMPILER_STATE = 'dist/.tsbuildinfo';
const COMPILED_ENDING = /\.(js|js\.map|d\.ts)$/;

/** An incremental tsc leaves behind what it once made from a source that has gone. */
function removeStaleFiles() {
  const files = fs.readdirSync('dist', { recursive: true });
  // Backwards, so that a folder comes after what it holds.
  for (const file of files.sort().reverse()) {
    const built = path.join('dist', file);
    const source = file.replace(COMPILED_ENDING, '.ts');
    if (built !== path.normalize(COMPILER_STATE) && !fs.existsSync(source))
      fs.rmSync(built, { recursive: true });
  }
}

function compile() {
  const options = ['--incremental', '--tsBuildInfoFile', COMPILER_STATE];
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...options], {
    stdio: ['ignore', 2, 2],
  });
  removeStaleFiles();
}

/**
 * Each export is spelt out, so that an ES module can import it by name. tsc's own index.js will
 * not do: its `__esModule` mark makes `import lcd from` undefined in a program compiled to CommonJS.
 */
function writeLibraryEntry(distFolder) {
  const names = Object.keys(require(path.resolve(distFolder, 'lib/index')));
  const lines = names.map((name) => `exports.${name} = library.${name};\n`);
  fs.writeFileSync(
    path.join(distFolder, 'index.js'),
    `const library = require('./lib/index');\n${lines.join('')}`,
  );
}

function writeNodesEntry(nodeFolders) {
  const files = [...nodeFolders.map((folder) => `${folder}/index`), 'manual/route'];
  const modules = files.map((file) => `  require('./${file}'),\n`);
  fs.writeFileSync(
    'dist/nodes/rohm-lcd.js',
    `module.exports = require('./register').registrarOf([\n${modules.join('')}]);\n`,
  );
}

module.exports = { compile, writeLibraryEntry, writeNodesEntry };
