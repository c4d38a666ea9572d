// Installs and builds whatever is missing or out of date, so that a fresh clone needs only Node.js and npm.
const { execFileSync, execSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

process.chdir(path.join(__dirname, '..'));

const changedMs = (file) => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const withContents = (folder) => [
  folder,
  ...fs.readdirSync(folder, { recursive: true }).map((file) => path.join(folder, file)),
];

const isInstalled =
  changedMs('node_modules/.package-lock.json') >= changedMs('package-lock.json') &&
  fs.existsSync('node_modules/node-red');
// The npm that started this script: Node-RED brings another into node_modules, which the install is about to empty.
const npm = process.env.npm_execpath
  ? `"${process.execPath}" "${process.env.npm_execpath}"`
  : 'npm';
if (!isInstalled) execSync(`${npm} ci --include=dev --no-audit --no-fund`, { stdio: 'inherit' });

const sources = [...['lib', 'nodes', 'icons', 'scripts'].flatMap(withContents), 'tsconfig.json'];
if (Math.max(...sources.map(changedMs)) > changedMs('dist/nodes/sidebar/plugin.html')) {
  execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
}
