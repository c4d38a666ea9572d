// Measures each figure beside its baseline, one process per figure. Usage: npm run bench [-- figure…]
const { execFileSync, execSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const FIGURES = [
  'encode',
  'burst',
  'completed',
  'latency',
  'traffic',
  'keys',
  'hold',
  'idle',
  'heap',
  'scale',
  'layers',
  'broker',
  'import',
  'load',
  'board-traffic',
  'board-encode',
  'board-keys',
  'board-idle',
  'board-hold',
];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : FIGURES;
const unknown = chosen.find((name) => !FIGURES.includes(name));
if (unknown) {
  console.error(`There is no figure "${unknown}". Allowed: ${FIGURES.join(', ')}.`);
  process.exit(2);
}
if (!fs.existsSync(path.join(__dirname, 'node_modules')))
  execSync('npm ci --ignore-scripts --omit=optional', { cwd: __dirname, stdio: ['ignore', 2, 2] });

console.log(`Node.js ${process.version}, ${os.cpus().length} × ${os.cpus()[0].model.trim()}\n`);
console.log('| Figure | Measured | Baseline | Target | Met |\n| --- | --- | --- | --- | --- |');
for (const name of chosen)
  execFileSync(process.execPath, ['--expose-gc', path.join(__dirname, 'figures', `${name}.js`)], {
    stdio: 'inherit',
  });
