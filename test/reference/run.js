// Runs the tests of this folder against a folder of outside references, which is not part of the project.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const folder = path.resolve(process.env.INIT_CWD ?? '.', process.argv[2] ?? '');
if (!fs.existsSync(path.join(folder, 'frames.json'))) {
  console.error(
    'Usage: npm run test:reference -- FOLDER\nFOLDER holds frames.json, boards.json and head-unit.vcd, and has the folder "glasses" beside it.',
  );
  process.exit(2);
}
const env = { ...process.env, REFERENCE_FOLDER: folder };
process.exit(
  spawnSync(process.execPath, [require.resolve('mocha/bin/mocha.js'), __dirname], {
    stdio: 'inherit',
    env,
  }).status ?? 1,
);
